import { defineKernel, requireTarget, type Model, type SingleSiteKernel } from '@cubewalk/core';
import { HEAT_BATH } from './heat-bath.js';

/**
 * One unit of time of the jump process that flips site i at rate
 *
 *     σ(−2xᵢgᵢ).
 *
 * With Q its generator, the transition matrix is e^Q.
 */
export function glauberDynamics({ target }: { target: Model }): SingleSiteKernel {
  requireTarget(target, 'Glauber dynamics');
  return defineKernel({
    schedule: 'continuous',
    ...HEAT_BATH,
    exact: true,
    symmetric: true,
  });
}
