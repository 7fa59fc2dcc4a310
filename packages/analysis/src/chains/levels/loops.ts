/** Relative to the largest value. Closer values differ only by the rounding of a sum. */
export const TIE = 1e-12;

/** The draws of some chains as places among their distinct values, and the long loops over those. */
export interface Loops {
  /** The distinct values, ascending, with near-ties merged into their lowest. */
  readonly values: Float64Array;
  /** For each value, the draws that are at most that, and those that are just that. */
  readonly atMost: Int32Array;
  readonly counts: Int32Array;
  /** Each draw's place among the values, chain after chain. */
  readonly positions: Int32Array;
  /** Room for a number for each draw. */
  readonly scratch: Float64Array;
  /**
   * Φ⁻¹ of Blom's (rank − ⅜) / (total + ¼), where the `counts` rank by their values' distance from the
   * centre. The first `below` values are at most that. The next call overwrites the result.
   */
  normalScores(centre: number, below: number, total: number): Float64Array;
  /** Fills a part of `scratch` from the table, by a part of `positions`, and gives its sum. */
  lookUp(table: Float64Array, positions: Int32Array, out: Float64Array): number;
  /** The same, with 1 for the positions before `end` and 0 for the rest. */
  markBelow(end: number, positions: Int32Array, out: Float64Array): number;
}

export function countAtMost(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
