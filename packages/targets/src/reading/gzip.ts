import { InputError, LIMITS } from '@cubewalk/core';
import libraries from '#libraries';

/** Real models shrink about fivefold. Beyond a size that does no harm, far more means a bomb. */
const HARMLESS_BYTES = 2 ** 28;
const HIGHEST_RATIO = 200;
/** Inflates to 16 MiB at most, so that the limit is checked often enough. */
const SLICE_BYTES = 2 ** 14;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function gunzip(packed: Uint8Array): Uint8Array {
  if (packed.length < 18) throw damaged();
  const limit = Math.min(LIMITS.fileBytes, Math.max(HARMLESS_BYTES, HIGHEST_RATIO * packed.length));
  // The closing size is that of the last member, modulo 2³². So it only suggests a buffer.
  const claimed = wordAt(packed, packed.length - 4);
  if (claimed > limit) {
    // Deflate cannot exceed 1032 to 1: such a claim is the chance end of a file that was cut off.
    throw claimed > 1032 * packed.length ? damaged() : tooLarge(limit);
  }
  let bytes = new Uint8Array(claimed);
  const size = inflateInto(bytes, packed, limit);
  if (size > bytes.length) inflateInto((bytes = new Uint8Array(size)), packed, limit);
  return bytes;
}

/** Gives the full size. What does not fit into `out` is counted and forgotten. */
function inflateInto(out: Uint8Array, packed: Uint8Array, limit: number): number {
  const table = checksumTable();
  let size = 0;
  let checksum = -1;
  const stream = new (libraries.fflate().Gunzip)((chunk) => {
    if (size + chunk.length > limit) throw tooLarge(limit);
    if (size + chunk.length <= out.length) {
      out.set(chunk, size);
      checksum = extendChecksum(checksum, chunk, table);
    }
    size += chunk.length;
  });
  // fflate leaves the checksum alone, and a damaged file could pass for another model.
  const closeMember = (end: number): void => {
    if (size <= out.length && ~checksum >>> 0 !== wordAt(packed, end - 8)) throw damaged();
    checksum = -1;
  };
  stream.onmember = closeMember;
  try {
    for (let at = 0; at < packed.length; at += SLICE_BYTES) {
      stream.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
    }
  } catch (error) {
    throw InputError.is(error) ? error : damaged();
  }
  closeMember(packed.length);
  if (size < out.length) throw damaged();
  return size;
}

function wordAt(bytes: Uint8Array, at: number): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, true);
}

/** For CRC-32, a byte at a time. */
function checksumTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
}

function extendChecksum(checksum: number, bytes: Uint8Array, table: Int32Array): number {
  for (let i = 0; i < bytes.length; i++)
    checksum = table[(checksum ^ bytes[i]) & 0xff] ^ (checksum >>> 8);
  return checksum;
}

function damaged(): InputError {
  return new InputError('The gzip data is damaged or cut off. Fetch or compress the file again.');
}

function tooLarge(limit: number): InputError {
  return new InputError(
    `The gzip data inflates to more than ${Math.round(limit / 2 ** 20)} MiB, the limit for a ` +
      'file of this size, or is cut off. Check it with gzip -t; a plain file may have 2 GiB.',
  );
}
