import {
  checkedLogProb,
  hasCheapUpdates,
  InputError,
  ownBatch,
  stateSpace,
  trackValues,
  type Spins,
  type StateSpace,
  type Target,
} from '@cubewalk/core';
import { visitStates } from '@cubewalk/core/internal';

/** As a power of 2: the most states that are enumerated unasked. */
export const MAX_ENUMERATED = 20;
/** Beyond 2 to this power, a state's number no longer fits the bit operations, and the sum takes hours. */
const MAX_BITS = 30;
/** A block starts from `logProb` itself, which keeps the gains' rounding from building up. */
const BLOCK_STATES = 256;
const HUGE_GAIN = 1e4;
const TRIAL_MILLISECONDS = 30;

/** The model is small enough to visit all its states, and quick enough for any time limit. */
export function isEnumerable(target: Target, timeLimit?: number): boolean {
  const { size } = stateSpace(target);
  if (size > 2 ** MAX_ENUMERATED) return false;
  if (timeLimit === undefined) return true;
  const began = performance.now();
  let [visited, spent] = [0, 0];
  eachState(target, (x) => {
    target.isFeasible?.(x);
    visited++;
    return (spent = performance.now() - began) <= TRIAL_MILLISECONDS;
  });
  return visited === size || (spent / visited) * size < 1000 * timeLimit;
}

/** Exact sums over the feasible states. With none, `logZ` is −∞ and the rest is missing. */
export interface Enumeration {
  readonly logZ: number;
  readonly feasibleStates: number;
  /** For each site, the probability of +1, or of each of its values. */
  readonly marginals?: Float64Array;
  /** A state of highest probability. */
  readonly mode?: Spins;
}

/** Sums over all states in O(d) memory. An infeasible state counts as p = 0. */
export function enumerate(target: Target): Enumeration {
  const sums = new WeightSums(stateSpace(target));
  eachFeasibleState(target, (x, logProb) => sums.add(x, logProb));
  return sums.result();
}

/** The feasible states of highest probability, best first. Of equal ones, the first met go first. */
export function enumerateBest(target: Target, count: number): Spins[] {
  const kept: { x: Spins; logProb: number }[] = [];
  let least = -Infinity;
  function prune(): Spins[] {
    kept.sort((a, b) => b.logProb - a.logProb).splice(count);
    least = kept[count - 1]?.logProb ?? least;
    return kept.map(({ x }) => x);
  }
  eachFeasibleState(target, (x, logProb) => {
    if (logProb > least && kept.push({ x: x.slice(), logProb }) >= 2 * count) prune();
  });
  return prune();
}

function eachFeasibleState(target: Target, visit: (x: Spins, logProb: number) => void): void {
  const space = stateSpace(target);
  if (space.size > 2 ** MAX_BITS) {
    throw new InputError(
      `At most 2^${MAX_BITS} states can be enumerated, which is ${MAX_BITS} free variables of two ` +
        `values, but there are 2^${Number((space.logSize / Math.LN2).toFixed(1))}.`,
    );
  }
  eachState(target, (x, logProb) => {
    if (target.isFeasible?.(x) ?? true) visit(x, logProb);
    return true;
  });
}

/** Visits the states, most of them one move apart, for as long as `visit` gives true. */
export function eachState(target: Target, visit: (x: Spins, logProb: number) => boolean): void {
  const space = stateSpace(target);
  if (ownBatch(target) && !hasCheapUpdates(target)) {
    return visitStates(
      { dimension: space.dimension, count: space.size },
      (index, out) => space.stateAt(index, out),
      (x) => visit(x, checkedLogProb(target, x)),
    );
  }
  const moves = grayCode(space);
  const x = new Int8Array(space.dimension);
  const gains = new Float64Array(space.maxCardinality);
  // The gains of a black box cost a call for each value, where one is needed.
  const takesGains = space.maxCardinality === 2 || hasCheapUpdates(target);
  for (let first = 0; first < space.size; first += moves.length + 1) {
    let logProb = checkedLogProb(target, space.stateAt(first, x));
    const tracker = takesGains ? trackValues(target, x) : undefined;
    if (!visit(x, logProb)) return;
    for (const { site, value } of moves) {
      tracker?.gains(site, gains);
      if (tracker) tracker.set(site, value);
      else x[site] = value;
      // A huge gain, such as a penalty, would swallow the digits of the states that follow.
      const gain = tracker ? gains[value] : Infinity;
      logProb = Math.abs(gain) < HUGE_GAIN ? logProb + gain : checkedLogProb(target, x);
      if (!visit(x, logProb)) return;
    }
  }
}

/** The moves through all states of the first few sites, from value 0 at each: a reflected Gray code. */
function grayCode(space: StateSpace): { site: number; value: number }[] {
  const sizes: number[] = [];
  for (
    let states = 1;
    states < BLOCK_STATES && sizes.length < space.dimension;
    states *= sizes[sizes.length - 1]
  ) {
    sizes.push(space.cardinality(sizes.length));
  }
  const [values, directions] = [sizes.map(() => 0), sizes.map(() => 1)];
  const moves = [];
  for (let site = 0; site < sizes.length;) {
    const value = values[site] + directions[site];
    if (value < 0 || value === sizes[site]) directions[site++] *= -1;
    else {
      moves.push({ site, value: (values[site] = value) });
      site = 0;
    }
  }
  return moves;
}

/** Sums of p, relative to the highest p so far, so that none overflows. */
class WeightSums {
  private highest = -Infinity;
  private total = 0;
  private count = 0;
  private readonly byEntry: Float64Array;
  private readonly mode: Spins;

  constructor(private readonly space: StateSpace) {
    this.byEntry = new Float64Array(space.entries);
    this.mode = new Int8Array(space.dimension);
  }

  add(x: Spins, logProb: number): void {
    const { byEntry, space } = this;
    if (logProb > this.highest) {
      const shrink = Math.exp(this.highest - logProb);
      this.total *= shrink;
      for (let i = 0; i < byEntry.length; i++) byEntry[i] *= shrink;
      this.highest = logProb;
      this.mode.set(x);
    }
    const weight = Math.exp(logProb - this.highest);
    this.total += weight;
    if (space.isCategorical)
      for (let i = 0; i < x.length; i++) byEntry[space.offset(i) + x[i]] += weight;
    else for (let i = 0; i < x.length; i++) if (x[i] > 0) byEntry[i] += weight;
    this.count++;
  }

  result(): Enumeration {
    const { highest, total, count, mode } = this;
    if (count === 0) return { logZ: -Infinity, feasibleStates: 0 };
    const marginals = this.byEntry.map((weight) => weight / total);
    return { logZ: highest + Math.log(total), feasibleStates: count, marginals, mode };
  }
}
