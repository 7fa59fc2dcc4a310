import { hiddenLayerTarget, type Target } from '@cubewalk/core';
import { rbmWeights, type RbmParameters } from './rbm-weights.js';

export type { RbmParameters };

/**
 * A restricted Boltzmann machine with its hidden units summed out. On spins,
 * log p = aᵀx + Σⱼ log 2cosh(θⱼ) with θ = b + Wx. On bits, log p = aᵀv + Σⱼ softplus(bⱼ + (Wv)ⱼ),
 * which is restated on spins. Either way the gradient is with respect to the spins.
 */
export function rbm(parameters: RbmParameters): Target {
  const target = hiddenLayerTarget({ ...rbmWeights(parameters), power: 1 });
  return { ...target, vartype: parameters.vartype ?? 'spin' };
}
