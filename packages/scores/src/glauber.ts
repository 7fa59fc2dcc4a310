import { requireTarget, type Model, type Score } from '@cubewalk/core';
import { EITHER_BOUNDS, GLAUBER_BOUNDS } from './bounds.js';
import { fromFlipGains } from './from-flip-gains.js';
import { fromValueGains } from './from-value-gains.js';

/**
 * The Glauber score, a central difference of log p:
 *
 *     gᵢ(x) = ½ [log p(+1, x₋ᵢ) − log p(−1, x₋ᵢ)].
 *
 * On a categorical variable, Sᵢₖ(x) = log p(k, x₋ᵢ) − log p(x).
 *
 * With it, the bias of DUPS vanishes with η.
 */
export function glauberScore(model: Model): Score {
  const target = requireTarget(model, 'The glauber score');
  if (target.cardinalities) return fromValueGains(target);
  return fromFlipGains(
    target,
    glauberAlignment,
    target.multilinear ? EITHER_BOUNDS : GLAUBER_BOUNDS,
  );
}

/** xᵢgᵢ, since flipping site i gains −2xᵢgᵢ. */
export function glauberAlignment(flipGain: number): number {
  return -flipGain / 2;
}
