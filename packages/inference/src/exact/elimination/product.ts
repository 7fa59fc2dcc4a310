// The product of a bucket's tables, one block at a time, so that it is never stored.
import { tableOffsets } from '@cubewalk/core/internal';
import { entriesOf, type Bucket } from './plan.js';
import type { Potential } from './potential.js';

/** A block and its offsets stay in the processor's nearest caches. */
const BLOCK_ENTRIES = 1024;

/** How far a table's entry moves with each of the sites in `over`. */
function stridesIn(
  sites: readonly number[],
  over: readonly number[],
  sizes: readonly number[],
): number[] {
  return over.map((site) => {
    const place = sites.indexOf(site);
    return place < 0 ? 0 : entriesOf(sites.slice(place + 1), sizes);
  });
}

/** The entry of a table over `sites` for each joint value of the sites in `over`. */
export function offsetsIn(
  sites: readonly number[],
  over: readonly number[],
  sizes: readonly number[],
): Int32Array {
  const steps = stridesIn(sites, over, sizes).map((stride, k) => {
    const list: number[] = [];
    for (let value = 0; value < sizes[over[k]]; value++) list.push(value * stride);
    return list;
  });
  return tableOffsets(steps);
}

export class Product {
  /** The present block: a row for each value of the bucket's site, and a column for each entry passed on. */
  readonly terms: Float64Array;
  readonly columns: number;
  readonly blocks: number;
  private readonly offsets: Int32Array[];
  /** For each input, where each block starts. */
  private readonly starts: Int32Array[];

  constructor(
    { site, separator }: Bucket,
    private readonly inputs: readonly Potential[],
    sizes: readonly number[],
    private readonly isLog: boolean,
  ) {
    let split = Math.max(0, separator.length - 1);
    while (split > 0 && sizes[site] * entriesOf(separator.slice(split - 1), sizes) <= BLOCK_ENTRIES)
      split--;
    const [outer, inner] = [separator.slice(0, split), separator.slice(split)];
    this.columns = entriesOf(inner, sizes);
    this.blocks = entriesOf(outer, sizes);
    this.terms = new Float64Array(sizes[site] * this.columns);
    this.offsets = inputs.map(({ sites }) => offsetsIn(sites, [site, ...inner], sizes));
    this.starts = inputs.map(({ sites }) => offsetsIn(sites, outer, sizes));
  }

  compute(block: number): void {
    const { terms, inputs, offsets, starts, isLog } = this;
    terms.fill(isLog ? 0 : 1);
    for (let k = 0; k < inputs.length; k++)
      (isLog ? add : multiply)(terms, inputs[k].values, starts[k][block], offsets[k]);
  }

  /** Adds each term to its entry in `out`, which is laid out like that input. */
  spread(block: number, input: number, out: Float64Array): void {
    const [{ terms }, offsets, start] = [this, this.offsets[input], this.starts[input][block]];
    for (let k = 0; k < terms.length; k++) out[start + offsets[k]] += terms[k];
  }

  /** These three reduce each column into `out`, from `at` on. */
  sum(out: Float64Array, at: number): void {
    const { terms, columns } = this;
    for (let k = 0; k < columns; k++) out[at + k] = terms[k];
    for (let row = columns; row < terms.length; row += columns)
      for (let k = 0; k < columns; k++) out[at + k] += terms[row + k];
  }

  max(out: Float64Array, at: number): void {
    const { terms, columns } = this;
    for (let k = 0; k < columns; k++) out[at + k] = terms[k];
    for (let row = columns; row < terms.length; row += columns)
      for (let k = 0; k < columns; k++)
        if (terms[row + k] > out[at + k]) out[at + k] = terms[row + k];
  }

  /** Turns logs into weights, as shares of their column's largest, which goes to `out`. */
  exponentiate(out: Float64Array, at: number): void {
    const { terms, columns } = this;
    this.max(out, at);
    for (let row = 0; row < terms.length; row += columns) {
      for (let k = 0; k < columns; k++) {
        const term = terms[row + k];
        terms[row + k] =
          term === -Infinity ? 0 : term === out[at + k] ? 1 : Math.exp(term - out[at + k]);
      }
    }
  }

  /** Multiplies each column by its factor, and adds each row's sum to `totals`. */
  weigh(factors: Float64Array, totals: Float64Array): void {
    const { terms, columns } = this;
    for (let value = 0, row = 0; row < terms.length; value++, row += columns) {
      let total = 0;
      for (let k = 0; k < columns; k++) total += terms[row + k] *= factors[k];
      totals[value] += total;
    }
  }
}

function multiply(
  terms: Float64Array,
  values: Float64Array,
  start: number,
  offsets: Int32Array,
): void {
  for (let k = 0; k < terms.length; k++) terms[k] *= values[start + offsets[k]];
}

function add(terms: Float64Array, values: Float64Array, start: number, offsets: Int32Array): void {
  for (let k = 0; k < terms.length; k++) terms[k] += values[start + offsets[k]];
}
