import libraries from '#libraries';
import { hasMark, viewOf } from '../support/bytes.js';
import { crc32 } from './checksum.js';
import { blamingTheData, damaged, tooLarge } from './faults.js';

/** Inflates to 16 MiB at most, so that the limit is checked often enough. */
const SLICE_BYTES = 2 ** 14;
/** An empty member ends in this many zero bytes, and no other in more. */
const MAX_CLOSING_ZEROS = 10;

export function isGzip(bytes: Uint8Array): boolean {
  return hasMark(bytes, '\x1f\x8b');
}

export function gunzip(packed: Uint8Array, limit: number): Uint8Array {
  if (packed.length < 18) throw damaged('gzip');
  // The closing size is that of the last member, modulo 2³². So it only suggests a buffer.
  const claimed = viewOf(packed).getUint32(packed.length - 4, true);
  if (claimed > limit) {
    // Deflate cannot exceed 1032 to 1: such a claim is the chance end of a file that was cut off.
    throw claimed > 1032 * packed.length ? damaged('gzip') : tooLarge('gzip', limit);
  }
  return blamingTheData('gzip', () => {
    let bytes = new Uint8Array(claimed);
    const size = inflateInto(bytes, packed, limit);
    if (size > bytes.length) inflateInto((bytes = new Uint8Array(size)), packed, limit);
    return bytes;
  });
}

/** Hands deflated data to one of fflate's streams. */
export function pushInSlices(
  stream: { push(slice: Uint8Array, isLast: boolean): void },
  packed: Uint8Array,
): void {
  for (let at = 0; at < packed.length; at += SLICE_BYTES) {
    stream.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
  }
}

/** Gives the full size. What does not fit into `out` is counted and forgotten. */
function inflateInto(out: Uint8Array, packed: Uint8Array, limit: number): number {
  const view = viewOf(packed);
  let [size, memberStart, checksum] = [0, 0, 0];
  const stream = new (libraries.fflate().Gunzip)((chunk) => {
    if (size + chunk.length > limit) throw tooLarge('gzip', limit);
    if (size + chunk.length <= out.length) {
      out.set(chunk, size);
      checksum = crc32(chunk, checksum);
    }
    size += chunk.length;
  });
  const closesAt = (end: number): boolean =>
    size > out.length ||
    (view.getUint32(end - 8, true) === checksum &&
      view.getUint32(end - 4, true) === size - memberStart);
  stream.onmember = (end) => {
    if (!closesAt(end)) throw damaged('gzip');
    [memberStart, checksum] = [size, 0];
  };
  // Tapes and some downloads pad with zeros, of which fflate would take four for a header.
  const zerosFrom = packed.findLastIndex((byte) => byte !== 0) + 1;
  pushInSlices(stream, packed.subarray(0, zerosFrom + 3));
  const ends = Array.from({ length: MAX_CLOSING_ZEROS + 1 }, (_, zeros) => zerosFrom + zeros);
  if (size < out.length || !ends.some((end) => end <= packed.length && closesAt(end)))
    throw damaged('gzip');
  return size;
}
