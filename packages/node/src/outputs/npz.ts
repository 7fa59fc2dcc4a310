// NumPy's .npz: a zip of .npy files, here without compression. It is written as a stream, and with
// zip64 fields where a size needs them, which fflate cannot do.
import * as zlib from 'node:zlib';
import { npyBytes, type NpyArray } from './npy.js';

/** A field that holds this has its value in a zip64 record. */
const IN_ZIP64 = 0xffffffff;
const VERSION = { plain: 20, zip64: 45 };
const UTF8_NAMES = 0x800;
/** 1 January 1980, so that equal runs give equal files. */
const DATE = 0x21;

type Field = readonly [bytes: 2 | 4 | 8, value: number];

/** From a size or an offset of `limit` on, zip64 is used. */
export function* npzBytes(
  arrays: readonly (readonly [name: string, array: NpyArray])[],
  limit = IN_ZIP64,
): Generator<Uint8Array> {
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [key, array] of arrays) {
    // The header comes first, and needs the size and the checksum.
    let [size, crc] = [0, 0];
    for (const piece of npyBytes(array)) {
      if (piece.length > 0) [size, crc] = [size + piece.length, zlib.crc32(piece, crc)];
    }
    const name = Buffer.from(`${key}.npy`);
    const isLarge = Math.max(size, offset) >= limit;
    const short = (value: number): Field => [4, isLarge ? IN_ZIP64 : value];
    const extra = (...values: number[]): Buffer =>
      isLarge
        ? record([2, 1], [2, 8 * values.length], ...values.map((value): Field => [8, value]))
        : record();
    const version: Field = [2, isLarge ? VERSION.zip64 : VERSION.plain];
    const described = ({ length }: Buffer): Buffer =>
      Buffer.concat([
        record(version, [2, UTF8_NAMES], [2, 0], [2, 0], [2, DATE]),
        record([4, crc], short(size), short(size), [2, name.length], [2, length]),
      ]);
    const [near, far] = [extra(size, size), extra(size, size, offset)];
    const header = Buffer.concat([record([4, 0x04034b50]), described(near), name, near]);
    const place = record([2, 0], [2, 0], [2, 0], [4, 0], short(offset));
    directory.push(record([4, 0x02014b50], version), described(far), place, name, far);
    yield header;
    yield* npyBytes(array);
    offset += header.length + size;
  }
  const listing = Buffer.concat(directory);
  yield listing;
  yield* endRecords(arrays.length, listing.length, offset, limit);
}

function* endRecords(count: number, size: number, start: number, limit: number): Generator<Buffer> {
  const isLarge = start >= limit || count >= 0xffff;
  if (isLarge) {
    yield record([4, 0x06064b50], [8, 44], [2, VERSION.zip64], [2, VERSION.zip64], [8, 0]);
    yield record([8, count], [8, count], [8, size], [8, start]);
    yield record([4, 0x07064b50], [4, 0], [8, start + size], [4, 1]);
  }
  const entries: Field = [2, Math.min(count, 0xffff)];
  yield record([4, 0x06054b50], [4, 0], entries, entries);
  yield record([4, size], [4, isLarge ? IN_ZIP64 : start], [2, 0]);
}

function record(...fields: Field[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [size]) => sum + size, 0));
  let at = 0;
  for (const [size, value] of fields)
    at =
      size === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, size);
  return bytes;
}
