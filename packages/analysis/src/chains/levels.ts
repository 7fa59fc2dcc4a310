// Every transform that the diagnostics need (ranks, folding, tail indicators) is a function of a
// draw's value. So the distinct values are sorted once, and each transform is a table over them.
import type { Centred } from './moments.js';
import { normalQuantiles } from './normal-quantile.js';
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
  private readonly table: Float64Array;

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
    this.table = new Float64Array(values.length);
    const counts = (this.countsInHalves = differences(atMost));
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
  split(table: Float64Array): Centred {
    const { halves, scratch: chains } = this;
    const sums = new Float64Array(halves.length);
    for (let k = 0; k < halves.length; k += 2) lookUp(table, halves, chains, sums, k);
    const centres = Array.from(sums, (sum) => sum / halves[0].length);
    return { chains, centres };
  }

  /** The same, with 1 for each draw that is at most the limit and 0 for the rest. */
  splitAt(limit: number): Centred {
    const { halves, scratch: chains } = this;
    const levels = countAtMost(this.values, limit);
    return {
      chains,
      centres: halves.map((half, k) => markBelow(levels, half, chains[k]) / half.length),
    };
  }

  /**
   * The normal score of each level's rank by its distance from `centre`. Ties share their mean
   * rank. From the lowest value, that is the plain rank. The next call overwrites them.
   */
  normalScores(centre = this.values[0]): Float64Array {
    const { values, countsInHalves: counts } = this;
    const total = this.halves.length * this.halves[0].length;
    return normalQuantiles(rankShares(values, counts, centre, total, this.table));
  }
}

/** Blom's (rank − ⅜) / (total + ¼), by merging the values below the centre with those above. */
function rankShares(
  values: Float64Array,
  counts: Int32Array,
  centre: number,
  total: number,
  shares: Float64Array,
): Float64Array {
  let down = countAtMost(values, centre) - 1;
  let up = down + 1;
  for (let nearer = 0; down >= 0 || up < values.length;) {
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

/** The distinct values, with near-ties merged into their lowest, and each draw's place among them. */
function levelsOf(chains: readonly Float64Array[]): {
  values: Float64Array;
  atMost: Int32Array;
  positions: Int32Array;
} {
  const { values, counts, entries } = joinRepeats(chains);
  const origins = sortWithOrigins(values);
  const [atMost, levelOf] = [new Int32Array(values.length), new Int32Array(values.length)];
  const levels = 1 + mergeTies(values, origins, counts, atMost, levelOf);
  return {
    values: values.subarray(0, levels),
    atMost: atMost.subarray(0, levels),
    positions: renumber(entries, levelOf),
  };
}

/** Moves the distinct values to the front, and gives the last one's place. */
function mergeTies(
  values: Float64Array,
  origins: Int32Array,
  counts: Int32Array,
  atMost: Int32Array,
  levelOf: Int32Array,
): number {
  const tolerance = TIE * Math.max(-values[0], values[values.length - 1]);
  let level = 0;
  for (let rank = 0, draws = 0; rank < values.length; rank++) {
    if (values[rank] - values[level] > tolerance) values[++level] = values[rank];
    atMost[level] = draws += counts[origins[rank]];
    levelOf[origins[rank]] = level;
  }
  return level;
}

function differences(sums: Int32Array): Int32Array {
  const counts = sums.slice();
  for (let k = 1; k < counts.length; k++) counts[k] -= sums[k - 1];
  return counts;
}

function renumber(entries: Int32Array, numbers: Int32Array): Int32Array {
  for (let draw = 0; draw < entries.length; draw++) entries[draw] = numbers[entries[draw]];
  return entries;
}

/** Fills halves k and k + 1, whose sums do not wait for each other. Nothing follows the loop: see sort.ts. */
function lookUp(
  table: Float64Array,
  halves: readonly Int32Array[],
  out: readonly Float64Array[],
  sums: Float64Array,
  k: number,
): void {
  const [earlyLevels, lateLevels, early, late] = [halves[k], halves[k + 1], out[k], out[k + 1]];
  let earlySum = 0;
  let lateSum = 0;
  for (let draw = 0; draw < early.length; draw++) {
    sums[k] = earlySum += early[draw] = table[earlyLevels[draw]];
    sums[k + 1] = lateSum += late[draw] = table[lateLevels[draw]];
  }
}

function markBelow(end: number, levels: Int32Array, out: Float64Array): number {
  let count = 0;
  for (let draw = 0; draw < out.length; draw++) count += out[draw] = (levels[draw] - end) >>> 31;
  return count;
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
