// Every transform that the diagnostics need (ranks, folding, tail indicators) is a function of a
// draw's value. So the distinct values are sorted once, and each transform is a table over them.
import { normalQuantile } from './normal-quantile.js';
import { joinRepeats } from './repeats.js';
import { sortWithOrigins } from './sort.js';

/** Relative to the largest value. Closer values differ only by the rounding of a sum. */
const TIE = 1e-12;

export class Levels {
  /** The distinct values, ascending. */
  readonly values: Float64Array;
  /** For each value, the draws that are at most that. */
  private readonly atMost: Int32Array;
  /** The two halves of each chain, as positions in `values`. An odd chain loses its middle draw. */
  private readonly halves: Int32Array[];
  private readonly countsInHalves: Int32Array;
  private readonly scratch: Float64Array[];

  constructor(chains: readonly Float64Array[]) {
    const { length } = chains[0];
    const half = length >> 1;
    const { values, atMost, positions } = levelsOf(chains);
    this.values = values;
    this.atMost = atMost;
    this.halves = chains.flatMap((_, chain) => [
      positions.subarray(chain * length, chain * length + half),
      positions.subarray((chain + 1) * length - half, (chain + 1) * length),
    ]);
    this.scratch = this.halves.map(() => new Float64Array(half));
    const counts = (this.countsInHalves = atMost.slice());
    for (let level = 1; level < counts.length; level++) counts[level] -= atMost[level - 1];
    if (length % 2 === 1) chains.forEach((_, chain) => counts[positions[chain * length + half]]--);
  }

  /** Interpolates between the order statistics, as R and NumPy do by default. */
  quantile(p: number): number {
    const { values, atMost } = this;
    const place = (atMost[atMost.length - 1] - 1) * p;
    const [low, high] = [Math.floor(place), Math.ceil(place)].map(
      (rank) => values[countAtMost(atMost, rank)],
    );
    const weight = place - Math.floor(place);
    return low === high ? low : (1 - weight) * low + weight * high;
  }

  /** The half chains, with each draw replaced by its level's entry. The next call overwrites them. */
  split(table: Float64Array): Float64Array[] {
    return this.scratch.map((draws, index) => lookUp(table, this.halves[index], draws));
  }

  /**
   * The normal score of each level's rank by its distance from `centre`. Ties share their mean
   * rank. From the lowest value, that is the plain rank.
   */
  normalScores(centre = this.values[0]): Float64Array {
    const { values, countsInHalves: counts } = this;
    const total = this.halves.length * this.halves[0].length;
    const scores = new Float64Array(values.length);
    let down = countAtMost(values, centre) - 1;
    let up = down + 1;
    for (let nearer = 0; down >= 0 || up < values.length;) {
      const below = down >= 0 ? centre - values[down] : Infinity;
      const above = up < values.length ? values[up] - centre : Infinity;
      const tied = (below <= above ? counts[down] : 0) + (above <= below ? counts[up] : 0);
      const score = normalQuantile((nearer + (tied + 1) / 2 - 3 / 8) / (total + 1 / 4));
      if (below <= above) scores[down--] = score;
      if (above <= below) scores[up++] = score;
      nearer += tied;
    }
    return scores;
  }
}

/** The distinct values, with near-ties merged into their lowest, and each draw's place among them. */
function levelsOf(chains: readonly Float64Array[]): {
  values: Float64Array;
  atMost: Int32Array;
  positions: Int32Array;
} {
  const { values, counts, entries } = joinRepeats(chains);
  const origins = sortWithOrigins(values);
  const tolerance = TIE * Math.max(-values[0], values[values.length - 1]);
  const [atMost, levelOf] = [new Int32Array(values.length), new Int32Array(values.length)];
  let level = 0;
  for (let rank = 0, draws = 0; rank < values.length; rank++) {
    if (values[rank] - values[level] > tolerance) values[++level] = values[rank];
    atMost[level] = draws += counts[origins[rank]];
    levelOf[origins[rank]] = level;
  }
  return {
    values: values.subarray(0, level + 1),
    atMost: atMost.subarray(0, level + 1),
    positions: renumber(entries, levelOf),
  };
}

function renumber(entries: Int32Array, numbers: Int32Array): Int32Array {
  for (let draw = 0; draw < entries.length; draw++) entries[draw] = numbers[entries[draw]];
  return entries;
}

function lookUp(table: Float64Array, levels: Int32Array, out: Float64Array): Float64Array {
  for (let draw = 0; draw < out.length; draw++) out[draw] = table[levels[draw]];
  return out;
}

function countAtMost(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
