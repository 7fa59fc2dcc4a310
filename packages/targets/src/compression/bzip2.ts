import libraries from '#libraries';
import { hasMark } from '../support/bytes.js';
import { blamingTheData, damaged, tooLarge } from './faults.js';

export function isBzip2(bytes: Uint8Array): boolean {
  // "BZh" alone could begin a label. A block or the end follows the level.
  return hasMark(bytes, 'BZh') && ['1AY&SY', '\x17rE8P\x90'].some((it) => hasMark(bytes, it, 4));
}

/** bzip2 states no size, so the room doubles until the limit. */
export function bunzip2(packed: Uint8Array, limit: number): Uint8Array {
  let at = 0;
  // The library's own stream would take a file that is cut off for a whole one.
  const input = {
    readByte(): number {
      if (at === packed.length) throw damaged('bzip2');
      return packed[at++];
    },
    read(buffer: Uint8Array, offset: number, length: number): number {
      for (let k = 0; k < length; k++) buffer[offset + k] = input.readByte();
      return length;
    },
  };
  let bytes = new Uint8Array(Math.min(limit, 8 * packed.length));
  let size = 0;
  const output = {
    writeByte(byte: number): void {
      if (size === bytes.length) {
        if (size === limit) throw tooLarge('bzip2', limit);
        const larger = new Uint8Array(Math.min(limit, 2 * size));
        larger.set(bytes);
        bytes = larger;
      }
      bytes[size++] = byte;
    },
  };
  const { decode } = libraries.bzip2();
  const last = packed.findLastIndex((byte) => byte !== 0);
  // Parallel compressors write several streams in a row.
  while (at <= last) blamingTheData('bzip2', () => decode(input, output));
  return bytes.subarray(0, size);
}
