import { logSumExp, requireTarget, softplus, type Model, type Score } from '@cubewalk/core';
import { fromFlipGains } from './from-flip-gains.js';
import { fromValueGains } from './from-value-gains.js';

/**
 * The Gibbs score, from the Glauber score g:
 *
 *     sᵢ(x) = xᵢ softplus(2 xᵢ gᵢ(x)).
 *
 * On a categorical variable, Sᵢₖ(x) = 2 log p(k | x₋ᵢ) for k ≠ xᵢ, and 0 for xᵢ itself.
 *
 * With it, the bias of DULA vanishes with η.
 */
export function gibbsScore(model: Model): Score {
  const target = requireTarget(model, 'The gibbs score');
  if (target.cardinalities) return fromValueGains(target, toLogConditionals);
  return fromFlipGains(target, gibbsAlignment, ['theorem-3', 'theorem-4']);
}

function gibbsAlignment(flipGain: number): number {
  return softplus(-flipGain);
}

function toLogConditionals(gains: Float64Array, own: number): void {
  const logTotal = logSumExp(gains);
  for (let k = 0; k < gains.length; k++) gains[k] = k === own ? 0 : 2 * (gains[k] - logTotal);
}
