import {
  checkedLogProb,
  stateSpace,
  type Model,
  type Spins,
  type StateSpace as ModelStates,
  type Target,
} from '@cubewalk/core';
import { visitStates } from '@cubewalk/core/internal';
import { normalizeLogs } from '../dense/logs.js';
import { wasserstein } from '../distance/wasserstein.js';
import { logBinomials } from './binomials.js';

/** `'full'`: all states. `'magnetization'`: the d + 1 values of the number of +1 spins. */
export type Scope = 'full' | 'magnetization';

/** The states of a chain. Each stands for a class of equally likely spin vectors. */
export interface StateSpace {
  readonly scope: Scope;
  readonly dimension: number;
  readonly size: number;
  /** The model's own states, of which these are classes. */
  readonly states: ModelStates;
  /** A new spin vector of the class. */
  spins(state: number): Spins;
  logClassSize(state: number): number;
  /** The states whose `spins` have a higher value at one site, and are otherwise the same. */
  above(state: number): number[];
  /** The probability of +1 at each site, or of each of its values. */
  marginals(law: Float64Array): Float64Array;
  wasserstein(p: Float64Array, q: Float64Array): number;
}

export function fullSpace(model: number | Pick<Model, 'dimension' | 'cardinalities'>): StateSpace {
  const { dimension, cardinalities } =
    typeof model === 'number' ? { dimension: model, cardinalities: undefined } : model;
  const states = stateSpace({ dimension, cardinalities });
  const spins = (state: number): Spins => states.stateAt(state, new Int8Array(dimension));
  const sites = siteDigits(states);
  return {
    scope: 'full',
    dimension,
    size: states.size,
    states,
    spins,
    logClassSize: () => 0,
    above: (state) =>
      sites.flatMap(({ size, stride, valueIn }) =>
        Array.from({ length: size - 1 - valueIn(state) }, (_, k) => state + (k + 1) * stride),
      ),
    marginals(law) {
      const marginals = new Float64Array(states.entries);
      law.forEach((chance, state) =>
        sites.forEach(({ valueIn }, site) => {
          if (cardinalities) marginals[states.offset(site) + valueIn(state)] += chance;
          else if (valueIn(state) === 1) marginals[site] += chance;
        }),
      );
      return marginals;
    },
    wasserstein: (p, q) => wasserstein(p, q, cardinalities),
  };
}

/** A site as a digit of a state's number. */
export interface Digit {
  readonly size: number;
  readonly stride: number;
  /** Its first entry in a list of all values of all sites, with two for a spin. */
  readonly first: number;
  valueIn(state: number): number;
}

export function siteDigits(states: ModelStates): Digit[] {
  let [nextStride, nextFirst] = [1, 0];
  return Array.from({ length: states.dimension }, (_, site) => {
    const [size, stride, first] = [states.cardinality(site), nextStride, nextFirst];
    [nextStride, nextFirst] = [stride * size, first + size];
    return { size, stride, first, valueIn: (state) => Math.floor(state / stride) % size };
  });
}

/** State k has k spins at +1. In its `spins` they come first. */
export function magnetizationSpace(dimension: number): StateSpace {
  const logChoose = logBinomials(dimension)[dimension];
  return {
    scope: 'magnetization',
    dimension,
    size: dimension + 1,
    states: stateSpace({ dimension }),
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
  const logs = new Float64Array(space.size);
  eachState(space, (x, state) => (logs[state] = checkedLogProb(target, x)));
  return logs;
}

/** Visits one spin vector of each state, which is reused. A batched model evaluates many at once. */
export function eachState(space: StateSpace, visit: (x: Spins, state: number) => void): void {
  const extent = { dimension: space.dimension, count: space.size };
  visitStates(extent, (state, out) => out.set(space.spins(state)), visit);
}

/** The target as a law on the space, in logs. */
export function logTargetLaw(space: StateSpace, target: Target): Float64Array {
  return normalizeLogs(
    logProbs(space, target).map((logProb, k) => logProb + space.logClassSize(k)),
  );
}
