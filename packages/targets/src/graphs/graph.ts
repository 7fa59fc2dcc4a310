import type { Vartype } from '@cubewalk/core';
import { List } from '../support/list.js';
import { requireTerms } from '../support/parameters.js';

/** A graph or a matrix as its file has it, before `--problem` gives it a meaning. */
export interface Graph {
  /** What the file held, such as "an edge list of 5 edges". */
  readonly summary: string;
  /**
   * What it means if a pair occurs twice. A matrix has its mirror image, and a list may have a
   * parallel edge. In a set, an edge is there or not.
   */
  readonly kind: 'matrix' | 'list' | 'set';
  readonly entries: Entries;
  readonly labels?: readonly string[];
  /** One number for each vertex, from beside the matrix, and the words for where they stood. */
  readonly fields?: { readonly name: string; readonly values: Float64Array };
  /** What the file says of the variables' values. */
  readonly vartype?: Vartype;
}

/** Takes weights by row and column, as `PairwiseBuilder` and `Entries` do. */
export interface TermSink {
  addTerm(i: number, j: number, weight: number): void;
}

/** The entries that are not 0, each in the direction in which it was written. */
export class Entries implements TermSink {
  readonly rows = new List(Int32Array);
  readonly columns = new List(Int32Array);
  readonly weights = new List(Float64Array);
  /** Entries of 0 off the diagonal. */
  zeros = 0;

  /** The number of vertices grows with the entries. */
  constructor(public size = 0) {}

  addTerm(i: number, j: number, weight: number): void {
    this.size = Math.max(this.size, i + 1, j + 1);
    if (weight === 0) return void (this.zeros += Number(i !== j));
    requireTerms(this.weights.length + 1);
    this.rows.push(i);
    this.columns.push(j);
    this.weights.push(weight);
  }

  renumber(newIndex: (vertex: number) => number): void {
    for (const list of [this.rows, this.columns]) {
      const vertices = list.view();
      for (let k = 0; k < vertices.length; k++) vertices[k] = newIndex(vertices[k]);
    }
  }
}

/** Two vertices, i ≤ j, with the sum and the number of their entries (i, j), and of those (j, i). */
export interface Pair {
  i: number;
  j: number;
  upper: number;
  lower: number;
  uppers: number;
  lowers: number;
}

/** Sorts the entries in linear time, and gives a function that visits each pair once. */
export function pairsOf(entries: Entries): (visit: (pair: Readonly<Pair>) => void) => void {
  const { size } = entries;
  const [rows, columns, weights] = [entries.rows, entries.columns, entries.weights].map((list) =>
    list.view(),
  );
  const lowOf = (k: number): number => Math.min(rows[k], columns[k]);
  const highOf = (k: number): number => Math.max(rows[k], columns[k]);
  const order = sortedBy(
    lowOf,
    size,
    sortedBy(
      highOf,
      size,
      new Int32Array(rows.length).map((_, k) => k),
    ),
  );
  return (visit) => {
    const pair: Pair = { i: 0, j: 0, upper: 0, lower: 0, uppers: 0, lowers: 0 };
    for (let at = 0; at < order.length;) {
      pair.i = lowOf(order[at]);
      pair.j = highOf(order[at]);
      pair.upper = pair.lower = pair.uppers = pair.lowers = 0;
      for (
        ;
        at < order.length && lowOf(order[at]) === pair.i && highOf(order[at]) === pair.j;
        at++
      ) {
        const k = order[at];
        if (rows[k] === pair.i) {
          pair.upper += weights[k];
          pair.uppers++;
        } else {
          pair.lower += weights[k];
          pair.lowers++;
        }
      }
      visit(pair);
    }
  };
}

/** A stable counting sort, for keys below `size`. */
function sortedBy(keyOf: (item: number) => number, size: number, items: Int32Array): Int32Array {
  const next = new Int32Array(size + 1);
  for (let k = 0; k < items.length; k++) next[keyOf(items[k]) + 1]++;
  for (let key = 0; key < size; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) sorted[next[keyOf(items[k])]++] = items[k];
  return sorted;
}

export function vertexName({ labels }: Graph, vertex: number): string {
  return labels?.[vertex] ?? String(vertex);
}
