// Every transform that the diagnostics need (ranks, folding, tail indicators) is a function of a
// draw's value. So the distinct values are sorted once, and each transform is a table over them.
import type { Centred } from '../moments.js';
import { countAtMost, type Loops } from './loops.js';
import { plainLoops } from './plain-loops.js';
import { wasmLoops } from './wasm-loops.js';

/** Its arrays last until the next one is made. */
export class Levels {
  /** The distinct values, ascending. */
  readonly values: Float64Array;
  /** The two halves of each chain, as positions in `values`. An odd chain loses its middle draw. */
  readonly halves: Int32Array[];
  private readonly scratch: Float64Array[];

  constructor(
    chains: readonly Float64Array[],
    private readonly loops: Loops = wasmLoops(chains) ?? plainLoops(chains),
  ) {
    const { length } = chains[0];
    const half = length >> 1;
    const { values, counts, positions, scratch } = loops;
    this.values = values;
    this.halves = chains.flatMap((_, chain) => [
      positions.subarray(chain * length, chain * length + half),
      positions.subarray((chain + 1) * length - half, (chain + 1) * length),
    ]);
    this.scratch = this.halves.map((_, k) => scratch.subarray(k * half, (k + 1) * half));
    if (length % 2 === 1) chains.forEach((_, chain) => counts[positions[chain * length + half]]--);
  }

  /** Interpolates between the order statistics, as R and NumPy do by default. */
  quantile(p: number): number {
    const { values, atMost } = this.loops;
    const place = (atMost[atMost.length - 1] - 1) * p;
    const [low, high] = [Math.floor(place), Math.ceil(place)].map(
      (rank) => values[countAtMost(atMost, rank)],
    );
    const weight = place - Math.floor(place);
    return low === high ? low : (1 - weight) * low + weight * high;
  }

  /** The half chains of the values themselves. The next split overwrites them. */
  split(): Centred {
    return this.fill((half, out) => this.loops.lookUp(this.values, half, out));
  }

  /** The same, with 1 for each draw that is at most the limit and 0 for the rest. */
  splitAt(limit: number): Centred {
    const end = countAtMost(this.values, limit);
    return this.fill((half, out) => this.loops.markBelow(end, half, out));
  }

  /**
   * The same, with the normal score of each draw's rank by its distance from `centre`. Ties share
   * their mean rank. From the lowest value, that is the plain rank.
   */
  splitRanks(centre = this.values[0]): Centred {
    const total = this.halves.length * this.halves[0].length;
    const scores = this.loops.normalScores(centre, countAtMost(this.values, centre), total);
    return this.fill((half, out) => this.loops.lookUp(scores, half, out));
  }

  private fill(sumOf: (half: Int32Array, out: Float64Array) => number): Centred {
    const { halves, scratch: chains } = this;
    return { chains, centres: halves.map((half, k) => sumOf(half, chains[k]) / half.length) };
  }
}
