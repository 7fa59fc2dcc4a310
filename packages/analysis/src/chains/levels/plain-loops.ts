// For few draws, and wherever WebAssembly cannot serve.
import { concatenate } from '@cubewalk/core/internal';
import { countAtMost, TIE, type Loops } from './loops.js';
import { normalQuantiles } from './normal-quantile.js';

export function plainLoops(chains: readonly Float64Array[]): Loops {
  const draws = concatenate(Float64Array, chains);
  const { values, atMost } = mergeTies(draws.slice().sort());
  const counts = atMost.map((count, level) => count - (level && atMost[level - 1]));
  const positions = new Int32Array(draws.length).map((_, k) => countAtMost(values, draws[k]) - 1);
  const table = new Float64Array(values.length);
  return {
    values,
    atMost,
    counts,
    positions,
    scratch: draws,
    normalScores: (centre, below, total) =>
      normalQuantiles(rankShares(values, counts, centre, below, total, table)),
    lookUp,
    markBelow,
  };
}

/** Moves the distinct values to the front. */
function mergeTies(sorted: Float64Array): Pick<Loops, 'values' | 'atMost'> {
  const tolerance = TIE * Math.max(-sorted[0], sorted[sorted.length - 1]);
  const atMost = new Int32Array(sorted.length);
  let level = 0;
  for (let rank = 0; rank < sorted.length; rank++) {
    if (sorted[rank] - sorted[level] > tolerance) sorted[++level] = sorted[rank];
    atMost[level] = rank + 1;
  }
  return { values: sorted.subarray(0, level + 1), atMost: atMost.subarray(0, level + 1) };
}

/** Merges the values below the centre with those above. Ties share their mean rank. */
function rankShares(
  values: Float64Array,
  counts: Int32Array,
  centre: number,
  below: number,
  total: number,
  shares: Float64Array,
): Float64Array {
  for (let down = below - 1, up = below, nearer = 0; down >= 0 || up < values.length;) {
    const gap =
      down < 0 ? 1 : up === values.length ? -1 : centre - values[down] - (values[up] - centre);
    const tied = (gap <= 0 ? counts[down] : 0) + (gap >= 0 ? counts[up] : 0);
    const share = (nearer + (tied + 1) / 2 - 3 / 8) / (total + 1 / 4);
    if (gap <= 0) shares[down--] = share;
    if (gap >= 0) shares[up++] = share;
    nearer += tied;
  }
  return shares;
}

function lookUp(table: Float64Array, positions: Int32Array, out: Float64Array): number {
  let sum = 0;
  for (let draw = 0; draw < out.length; draw++) sum += out[draw] = table[positions[draw]];
  return sum;
}

function markBelow(end: number, positions: Int32Array, out: Float64Array): number {
  let count = 0;
  for (let draw = 0; draw < out.length; draw++) count += out[draw] = (positions[draw] - end) >>> 31;
  return count;
}
