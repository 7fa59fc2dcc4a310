import { InputError, type FlipStage, type Score } from '@cubewalk/core';
import { baseLogit } from '../fast-paths/support/langevin-rule.js';

/** Flips each site with probability σ(−2/η). */
export function noiseStage(eta: number): FlipStage {
  const base = baseLogit(eta);
  return { flipLogits: (_from, out) => void out.fill(base) };
}

/** Flips site i with probability σ(−2/η − weight · xᵢsᵢ(x)). */
export function scoreStage(score: Score, eta: number, weight: number): FlipStage {
  if (typeof score !== 'function')
    throw new InputError('The kernel needs a score, such as glauberScore(target).');
  const base = baseLogit(eta);
  return {
    flipLogits(x, out) {
      score(x, out);
      for (let i = 0; i < x.length; i++) out[i] = base - weight * x[i] * out[i];
    },
  };
}
