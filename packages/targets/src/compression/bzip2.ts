import libraries from '#libraries';
import { hasMark } from '../support/bytes.js';
import { blamingTheData, damaged, tooLarge } from './faults.js';

const BLOCK_BYTES_PER_LEVEL = 100_000;
const HIGHEST_LEVEL = 9;

export function isBzip2(bytes: Uint8Array): boolean {
  // "BZh" alone could begin a label. A block or the end follows the level.
  return hasMark(bytes, 'BZh') && ['1AY&SY', '\x17rE8P\x90'].some((it) => hasMark(bytes, it, 4));
}

/** bzip2 states no size, so the room doubles until the limit. */
export function bunzip2(packed: Uint8Array, limit: number): Uint8Array {
  const { bitsOf, decoder } = libraries.bzip2();
  const unread = [packed];
  const bits = bitsOf(() => {
    const next = unread.pop();
    if (!next) throw damaged('bzip2');
    return next;
  });
  let bytes = new Uint8Array(Math.min(limit, 8 * packed.length));
  let size = 0;
  function write(byte: number): void {
    if (size === bytes.length) {
      if (size === limit) throw tooLarge('bzip2', limit);
      const larger = new Uint8Array(Math.min(limit, 2 * size));
      larger.set(bytes);
      bytes = larger;
    }
    bytes[size++] = byte;
  }
  const scratch = new Int32Array(HIGHEST_LEVEL * BLOCK_BYTES_PER_LEVEL);
  function decodeStream(): void {
    const blockSize = decoder.header(bits) * BLOCK_BYTES_PER_LEVEL;
    let checksum: number | null = 0;
    while (checksum !== null)
      checksum = decoder.decompress(bits, write, scratch, blockSize, checksum);
  }
  const last = packed.findLastIndex((byte) => byte !== 0);
  // Parallel compressors write several streams in a row.
  while (bits.bytesRead <= last) blamingTheData('bzip2', decodeStream);
  return bytes.subarray(0, size);
}
