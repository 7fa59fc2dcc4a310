// One graph, and the means to write it in binary formats. files/ has it as the real tools write it.
import { readFileSync } from 'node:fs';
import { deflateRawSync, gzipSync } from 'node:zlib';

export const EDGES = [
  [3, 4, 2],
  [0, 1, 1.5],
  [1, 2, -2],
  [2, 3, 0.25],
  [0, 3, 3],
  [1, 4, -1],
  [4, 5, 0.5],
  [2, 5, 1],
];

export const FOLDER = new URL('files/', import.meta.url);
export const fixture = (name) => readFileSync(new URL(name, FOLDER));
export const lines = (form, edges = EDGES) => edges.map((edge) => `${form(...edge)}\n`).join('');

const ARRAYS = { '<f8': Float64Array, '<i4': Int32Array, '<i8': BigInt64Array, '|S3': Uint8Array };

export function npy(shape, values, type = '<f8') {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(' ')}), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    Buffer.from((ARRAYS[type] ?? Uint8Array).from(values).buffer),
  ]);
}

function packed(widths, ...values) {
  return Buffer.concat(
    [...widths].map((width, k) =>
      Buffer.from(Uint32Array.of(values[k]).buffer).subarray(0, +width),
    ),
  );
}

/** `claim` is the size that the archive states for each member, in place of the true one. */
export function zip(members, { claim = undefined, flags = 0 } = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [key, content] of Object.entries(members)) {
    const [name, plain] = [Buffer.from(key), Buffer.from(content)];
    const data = deflateRawSync(plain);
    const checksum = gzipSync(plain).subarray(-8).readUInt32LE();
    const sizes = [data.length, claim ?? plain.length, name.length, 0];
    const common = packed('222444422', 20, flags, 8, 0, checksum, ...sizes);
    bodies.push(Buffer.from('PK\x03\x04'), common, name, data);
    directory.push(
      Buffer.from('PK\x01\x02\x14\0'),
      common,
      packed('22244', 0, 0, 0, 0, offset),
      name,
    );
    offset += 30 + name.length + data.length;
  }
  const [count, size] = [Object.keys(members).length, Buffer.concat(directory).length];
  const end = [Buffer.from('PK\x05\x06'), packed('422442', 0, count, count, size, offset, 0)];
  return Buffer.concat([...bodies, ...directory, ...end]);
}

export const npz = (arrays) =>
  zip(Object.fromEntries(Object.entries(arrays).map(([key, bytes]) => [`${key}.npy`, bytes])));

/** The arrays of a 3×3 matrix with the entries (0, 1) = 2 and (1, 2) = 3, in each of SciPy's layouts. */
export const SPARSE = Object.fromEntries(
  Object.entries({
    csr: {
      data: npy([2], [2, 3]),
      indices: npy([2], [1, 2], '<i4'),
      indptr: npy([4], [0, 1, 2, 2], '<i4'),
    },
    bsr: {
      data: npy([2, 1, 1], [2, 3]),
      indices: npy([2], [1, 2], '<i4'),
      indptr: npy([4], [0, 1, 2, 2], '<i4'),
    },
    coo: { data: npy([2], [2, 3]), coords: npy([2, 2], [0, 1, 1, 2], '<i4') },
    dia: { data: npy([1, 3], [9, 2, 3]), offsets: npy([1], [1], '<i4') },
  }).map(([layout, arrays]) => [
    layout,
    { ...arrays, format: npy([], Buffer.from(layout), '|S3'), shape: npy([2], [3, 3], '<i4') },
  ]),
);
