import { checkedLogProb, stateAt, type Spins, type Target } from '@cubewalk/core';
import { normalizeLogs } from '../dense/logs.js';
import { wasserstein } from '../distance/wasserstein.js';
import { logBinomials } from './binomials.js';

/** `'full'`: all 2^d states. `'magnetization'`: the d + 1 values of the number of +1 spins. */
export type Scope = 'full' | 'magnetization';

/** The states of a chain. Each stands for a class of equally likely spin vectors. */
export interface StateSpace {
  readonly scope: Scope;
  readonly dimension: number;
  readonly size: number;
  /** A new spin vector of the class. */
  spins(state: number): Spins;
  logClassSize(state: number): number;
  /** The states whose `spins` have one more +1 and are otherwise the same. */
  above(state: number): number[];
  /** The probability of +1 at each site. */
  marginals(law: Float64Array): Float64Array;
  wasserstein(p: Float64Array, q: Float64Array): number;
}

export function fullSpace(dimension: number): StateSpace {
  const bits = Array.from({ length: dimension }, (_, site) => 1 << site);
  return {
    scope: 'full',
    dimension,
    size: 2 ** dimension,
    spins: (state) => stateAt(state, new Int8Array(dimension)),
    logClassSize: () => 0,
    above: (state) => bits.filter((bit) => !(state & bit)).map((bit) => state | bit),
    marginals: (law) =>
      Float64Array.from(bits, (bit) => law.reduce((up, p, k) => (k & bit ? up + p : up), 0)),
    wasserstein,
  };
}

/** State k has k spins at +1. In its `spins` they come first. */
export function magnetizationSpace(dimension: number): StateSpace {
  const logChoose = logBinomials(dimension)[dimension];
  return {
    scope: 'magnetization',
    dimension,
    size: dimension + 1,
    spins: (ups) => new Int8Array(dimension).fill(-1).fill(1, 0, ups),
    logClassSize: (ups) => logChoose[ups],
    above: (ups) => (ups < dimension ? [ups + 1] : []),
    marginals: (law) =>
      new Float64Array(dimension).fill(law.reduce((mean, p, ups) => mean + p * ups, 0) / dimension),
    wasserstein: distanceOnALine,
  };
}

/** Σ |F − G|. Exchangeable laws can be coupled so that they differ only by their counts. */
function distanceOnALine(p: Float64Array, q: Float64Array): number {
  let carried = 0;
  let cost = 0;
  for (let k = 0; k + 1 < p.length; k++) cost += Math.abs((carried += p[k] - q[k]));
  return cost;
}

/** Unnormalised log p of one spin vector of each state. */
export function logProbs(space: StateSpace, target: Target): Float64Array {
  return Float64Array.from({ length: space.size }, (_, k) =>
    checkedLogProb(target, space.spins(k)),
  );
}

/** The target as a law on the space, in logs. */
export function logTargetLaw(space: StateSpace, target: Target): Float64Array {
  return normalizeLogs(
    logProbs(space, target).map((logProb, k) => logProb + space.logClassSize(k)),
  );
}
