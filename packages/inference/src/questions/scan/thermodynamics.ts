// The observables of a scan, as functions of the means of a few quantities.
import { spinSum, stateSpace, type Model } from '@cubewalk/core';
import { variableSpace } from '@cubewalk/core/internal';
import type { Observables } from '../../observables/observables.js';

export const BUILT_IN_OBSERVABLES = [
  'energy',
  'specificHeat',
  'absMagnetization',
  'susceptibility',
  'binder',
] as const;

export interface Estimate {
  /** `null` where there is none, as without draws. */
  readonly mean: number | null;
  /** 0 for an exact value, and `null` where the draws do not tell. */
  readonly standardError: number | null;
}

/** The five of every model, and then the user's. */
export type Estimates = Record<(typeof BUILT_IN_OBSERVABLES)[number] | (string & {}), Estimate>;

/** Places in a list of sums. Each term has its weight, and the user's observables follow `OWN`. */
export const [WEIGHT, ENERGY, ENERGY_2, ABS_M, M_2, M_4, OWN] = [0, 1, 2, 3, 4, 5, 6];

/** `energy` counts from a typical one, or its variance would be lost in the rounding of its square. */
export function addState(
  sums: Float64Array,
  weight: number,
  energy: number,
  magnetization: number,
): void {
  const square = magnetization * magnetization;
  sums[WEIGHT] += weight;
  sums[ENERGY] += weight * energy;
  sums[ENERGY_2] += weight * energy * energy;
  sums[ABS_M] += weight * Math.abs(magnetization);
  sums[M_2] += weight * square;
  sums[M_4] += weight * square * square;
}

export interface Scales {
  readonly temperature: number;
  /** All variables, the fixed ones included. */
  readonly sites: number;
  /** From which the energies in the sums count. */
  readonly baseEnergy: number;
}

/** In the order of `BUILT_IN_OBSERVABLES`, and then the user's. */
export function observablesOf(sums: Float64Array, scales: Scales): number[] {
  const { temperature, sites, baseEnergy } = scales;
  const means = sums.map((sum) => sum / sums[WEIGHT]);
  const variance = (first: number, second: number): number =>
    Math.max(0, means[second] - means[first] ** 2);
  return [
    (baseEnergy + means[ENERGY]) / sites,
    variance(ENERGY, ENERGY_2) / temperature / temperature / sites,
    means[ABS_M],
    (sites * variance(ABS_M, M_2)) / temperature,
    1 - means[M_4] / (3 * means[M_2] ** 2),
    ...means.subarray(OWN),
  ];
}

export function named(
  own: readonly string[],
  means: readonly number[],
  errors: readonly number[],
): Estimates {
  const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const entries = [...BUILT_IN_OBSERVABLES, ...own].map((name, k) => {
    const mean = orNull(means[k]);
    return [name, { mean, standardError: mean === null ? null : orNull(errors[k]) }];
  });
  return Object.fromEntries(entries);
}

/** How the magnetisation of all variables, the fixed ones included, is found. */
export interface Magnetization {
  /** From the `tally` of the free sites. */
  readonly ofTally?: (tally: number) => number;
  /** Otherwise from the state, since fixed variables change which value is the commonest. */
  readonly observables: Observables;
}

export function magnetizationOf(model: Model): Magnetization {
  const [fixed, whole] = [model.embedding?.fixed, variableSpace(model)];
  if (fixed && stateSpace(model).isCategorical)
    return { observables: { absMagnetization: (x) => whole.magnetization(whole.tally(x)) } };
  const ofFixed = fixed ? spinSum(fixed) : 0;
  return { ofTally: (tally) => whole.magnetization(tally + ofFixed), observables: {} };
}
