import {
  checkedLogProb,
  requireInteger,
  stateAt,
  track,
  type Spins,
  type Target,
} from '@cubewalk/core';

/** Beyond this a state's number no longer fits the bit operations, and the sum takes hours. */
const MAX_SITES = 30;
/** A block starts from `logProb` itself, which keeps the flip gains' rounding from building up. */
const BLOCK_SITES = 8;
const HUGE_GAIN = 1e4;

/** The most free variables that are enumerated unasked. */
export const MAX_ENUMERATED = 20;
const TRIAL_MILLISECONDS = 30;

/** The model is small enough to visit all its states, and quick enough for any time limit. */
export function isEnumerable(target: Target, timeLimit?: number): boolean {
  const { dimension } = target;
  if (dimension > MAX_ENUMERATED) return false;
  if (timeLimit === undefined) return true;
  const state = track(target, new Int8Array(dimension).fill(1));
  const began = performance.now();
  for (let visited = 0; visited < 2 ** dimension;) {
    for (let site = 0; site < dimension; site++, visited++) {
      state.flipGain(site);
      state.flip(site);
      target.isFeasible?.(state.spins);
    }
    const spent = performance.now() - began;
    if (spent > TRIAL_MILLISECONDS) return (spent / visited) * 2 ** dimension < 1000 * timeLimit;
  }
  return true;
}

/** Exact sums over the feasible states. With none, `logZ` is −∞ and the rest is missing. */
export interface Enumeration {
  readonly logZ: number;
  readonly feasibleStates: number;
  /** For each site, the probability of +1. */
  readonly marginals?: Float64Array;
  /** A state of highest probability. */
  readonly mode?: Spins;
}

/** Visits all 2^d states, one flip apart, in O(d) memory. An infeasible state counts as p = 0. */
export function enumerate(target: Target): Enumeration {
  const d = target.dimension;
  requireInteger('The number of free variables to enumerate', d, 1, MAX_SITES);
  const blockSize = 2 ** Math.min(d, BLOCK_SITES);
  const sums = new WeightSums(d);
  const x = new Int8Array(d);
  for (let first = 0; first < 2 ** d; first += blockSize) {
    let logProb = checkedLogProb(target, stateAt(first, x));
    const tracker = track(target, x);
    for (let k = 1; ; k++) {
      if (target.isFeasible?.(x) ?? true) sums.add(x, logProb);
      if (k === blockSize) break;
      // The Gray code: step k flips the site of k's lowest set bit.
      const site = 31 - Math.clz32(k & -k);
      const gain = tracker.flipGain(site);
      tracker.flip(site);
      // A huge gain, such as a penalty, would swallow the digits of the states that follow.
      logProb = Math.abs(gain) < HUGE_GAIN ? logProb + gain : checkedLogProb(target, x);
    }
  }
  return sums.result();
}

/** Sums of p, relative to the highest p so far, so that none overflows. */
class WeightSums {
  private highest = -Infinity;
  private total = 0;
  private count = 0;
  private readonly whereUp: Float64Array;
  private readonly mode: Spins;

  constructor(dimension: number) {
    this.whereUp = new Float64Array(dimension);
    this.mode = new Int8Array(dimension);
  }

  add(x: Spins, logProb: number): void {
    const { whereUp } = this;
    if (logProb > this.highest) {
      const shrink = Math.exp(this.highest - logProb);
      this.total *= shrink;
      for (let i = 0; i < x.length; i++) whereUp[i] *= shrink;
      this.highest = logProb;
      this.mode.set(x);
    }
    const weight = Math.exp(logProb - this.highest);
    this.total += weight;
    for (let i = 0; i < x.length; i++) if (x[i] > 0) whereUp[i] += weight;
    this.count++;
  }

  result(): Enumeration {
    const { highest, total, count, mode } = this;
    if (count === 0) return { logZ: -Infinity, feasibleStates: 0 };
    const marginals = this.whereUp.map((weight) => weight / total);
    return { logZ: highest + Math.log(total), feasibleStates: count, marginals, mode };
  }
}
