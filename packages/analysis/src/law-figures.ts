import { isTarget, type Model } from '@cubewalk/core';
import { nested, overEntries } from '@cubewalk/core/internal';
import { exponentials, logSum, normalizeLogs } from './dense/logs.js';
import { totalVariation } from './distance/laws.js';
import type { StateSpace } from './states/state-space.js';

/**
 * What a kernel's stationary law says. Where the target has infeasible states, these figures are of
 * the feasible ones alone, as a sampler's estimates are.
 */
export interface LawFigures {
  /** From the stationary law to the target. `null` for a model that is known only by its score. */
  readonly totalVariation: number | null;
  /** The same under Hamming distance. */
  readonly wasserstein: number | null;
  /** The probability of +1 for each variable, or of each value in turn, the fixed ones included. */
  readonly marginals: number[] | null;
  /** Of a categorical model: the same, by variable. */
  readonly probabilities?: number[][];
  /** The mean squared magnetisation, over the free variables. */
  readonly meanSquaredMagnetization: number | null;
  /** The stationary probability of the feasible states, where the target has others. */
  readonly feasibleShare?: number;
}

export const NO_LAW: LawFigures = {
  totalVariation: null,
  wasserstein: null,
  marginals: null,
  meanSquaredMagnetization: null,
};

export function lawFigures(
  space: StateSpace,
  model: Model,
  logLaw: Float64Array,
  logTarget: Float64Array | undefined,
): LawFigures {
  if (!isTarget(model) || !model.isFeasible) return figuresOf(space, model, logLaw, logTarget);
  const feasible = Array.from(logLaw, (_, state) => model.isFeasible?.(space.spins(state)));
  const masked = (logs: Float64Array): Float64Array =>
    logs.map((log, state) => (feasible[state] ? log : -Infinity));
  const logShare = logSum(masked(logLaw));
  if (logShare === -Infinity) return { ...NO_LAW, feasibleShare: 0 };
  const given = (logs: Float64Array): Float64Array => normalizeLogs(masked(logs));
  return {
    ...figuresOf(space, model, given(logLaw), logTarget && given(logTarget)),
    feasibleShare: Math.min(1, Math.exp(logShare)),
  };
}

function figuresOf(
  space: StateSpace,
  model: Model,
  logLaw: Float64Array,
  logTarget: Float64Array | undefined,
): LawFigures {
  const law = exponentials(logLaw);
  const target = logTarget && exponentials(logTarget);
  const { states } = space;
  const magnetization = (state: number): number =>
    states.magnetization(states.tally(space.spins(state)));
  const marginals = overEntries(
    model,
    space.marginals(law).map((chance) => Math.min(chance, 1)),
  );
  return {
    totalVariation: target ? totalVariation(law, target) : null,
    wasserstein: target ? space.wasserstein(law, target) : null,
    marginals,
    ...nested(model, marginals),
    meanSquaredMagnetization: law.reduce((mean, p, k) => mean + p * magnetization(k) ** 2, 0),
  };
}
