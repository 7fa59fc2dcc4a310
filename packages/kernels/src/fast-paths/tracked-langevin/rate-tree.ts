// Lay the sites end to end, each as long as its rate −log(1 − p), and drop a Poisson process on that
// line. A site is hit with probability p, independently of the others. A tree of sums finds the site
// under each point. Its lengths are rounded up to integers, so that the sums cannot drift, and
// a point that falls in what was added does not count.
import type { Random } from '@cubewalk/core';
import { SURE_RATE } from '../support/langevin-rule.js';

const BITS = 3;

export class RateTree {
  readonly rates: Float64Array;
  /** The levels one after the other: the sites' own lengths first, and the total last. */
  private readonly sums: Float64Array;
  private readonly starts: Int32Array;
  private readonly scale: number;

  constructor(sites: number) {
    const starts = [0, sites];
    for (let nodes = sites; nodes > 1;) {
      nodes = ((nodes - 1) >> BITS) + 1;
      starts.push(starts[starts.length - 1] + nodes);
    }
    this.rates = new Float64Array(sites);
    this.sums = new Float64Array(starts.pop() as number);
    this.starts = Int32Array.from(starts);
    this.scale = 2 ** Math.floor(52 - Math.log2(SURE_RATE * sites));
  }

  set(site: number, rate: number): void {
    const { sums, starts } = this;
    this.rates[site] = rate;
    const change = Math.ceil((rate < SURE_RATE ? rate : SURE_RATE) * this.scale) - sums[site];
    for (let level = 0; level < starts.length; level++, site >>= BITS) {
      sums[starts[level] + site] += change;
    }
  }

  /** Lists the sites that flip in `out`, from `count` on, and gives the list's new length. */
  drawFlips(random: Random, out: Int32Array, count: number): number {
    const { sums, starts, scale } = this;
    const total = sums[sums.length - 1];
    // The next point lies `ahead` beyond the integer `passed`.
    for (let passed = 0, ahead; (ahead = random.exponential() * scale) < total - passed;) {
      const whole = Math.floor(ahead);
      let left = (passed += whole);
      let site = 0;
      for (let level = starts.length - 2; level >= 0; level--) {
        const start = starts[level];
        for (site <<= BITS; left >= sums[start + site]; site++) left -= sums[start + site];
      }
      if (left + (ahead - whole) < this.rates[site] * scale) out[count++] = site;
      passed += sums[site] - left;
    }
    return count;
  }
}
