// The arrays that scipy.sparse.save_npz writes, for each of its five layouts.
import { LIMITS } from '@cubewalk/core';
import { Entries } from '../../graphs/graph.js';
import { quote } from '../../support/wording.js';
import type { NumpyArray } from './array.js';

export interface Arrays {
  has(key: string): boolean;
  /** Fails if there is no such array. */
  take(key: string): NumpyArray;
}

type Layout = (arrays: Arrays, entries: Entries) => void;

const LAYOUTS = new Map<string, Layout>([
  ['csr', compressed],
  // The rows of the transpose, which is the same graph.
  ['csc', compressed],
  ['bsr', compressed],
  ['coo', coordinates],
  ['dia', diagonals],
]);

export function readSparse(arrays: Arrays): { entries: Entries; layout: string } {
  const format = arrays.take('format');
  const layout = format.word();
  const read = LAYOUTS.get(layout);
  if (!read)
    throw format.error(`must be one of ${[...LAYOUTS.keys()].join(', ')}, but is ${quote(layout)}`);
  const shape = arrays.take('shape').withShape(2);
  const [rows, columns] = [0, 1].map(shape.integerReader(1, LIMITS.variables));
  if (rows !== columns) throw shape.error(`must be square, but is ${rows}×${columns}`);
  if (arrays.has('_is_array')) arrays.take('_is_array');
  const entries = new Entries(rows);
  read(arrays, entries);
  return { entries, layout };
}

/** Rows of blocks, which outside bsr are single numbers. */
function compressed(arrays: Arrays, entries: Entries): void {
  const data = arrays.take('data');
  const [count, height = 1, width = 1] = data.shape;
  if (
    ![1, 3].includes(data.shape.length) ||
    entries.size % height !== 0 ||
    entries.size % width !== 0
  )
    throw data.error(`has the shape ${data.shapeText}, which does not fit the matrix`);
  const rows = entries.size / height;
  const pointers = arrays.take('indptr').withShape(rows + 1);
  const startOf = pointers.integerReader(0, count);
  const columnOf = arrays
    .take('indices')
    .withShape(count)
    .integerReader(0, entries.size / width - 1);
  const valueAt = data.reader();
  const disorder = (): Error => pointers.error(`must rise from 0 to ${count}`);
  if (startOf(0) !== 0 || startOf(rows) !== count) throw disorder();
  for (let row = 0, k = 0; row < rows; row++) {
    const end = startOf(row + 1);
    if (end < k) throw disorder();
    for (; k < end; k++) {
      const left = width * columnOf(k);
      for (let i = 0; i < height; i++) {
        for (let j = 0; j < width; j++)
          entries.addTerm(height * row + i, left + j, valueAt((k * height + i) * width + j));
      }
    }
  }
}

function coordinates(arrays: Arrays, entries: Entries): void {
  const data = arrays.take('data').withShape(undefined);
  const { length } = data;
  const indices = (key: string, ...shape: number[]): ((index: number) => number) =>
    arrays
      .take(key)
      .withShape(...shape)
      .integerReader(0, entries.size - 1);
  const both = arrays.has('coords') ? indices('coords', 2, length) : undefined;
  const rowOf = both ?? indices('row', length);
  const columnOf = both ? (k: number): number => both(length + k) : indices('col', length);
  const valueAt = data.reader();
  for (let k = 0; k < length; k++) entries.addTerm(rowOf(k), columnOf(k), valueAt(k));
}

/** Each diagonal is stored by column, and what falls outside the matrix is padding. */
function diagonals(arrays: Arrays, entries: Entries): void {
  const data = arrays.take('data').withShape(undefined, undefined);
  const [count, width] = data.shape;
  const offsetOf = arrays
    .take('offsets')
    .withShape(count)
    .integerReader(-(2 ** 31), 2 ** 31);
  const [valueAt, { size }] = [data.reader(), entries];
  for (let k = 0; k < count; k++) {
    const offset = offsetOf(k);
    for (let j = Math.max(0, offset); j < Math.min(width, size, size + offset); j++)
      entries.addTerm(j - offset, j, valueAt(k * width + j));
  }
}
