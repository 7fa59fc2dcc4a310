import {
  defineKernel,
  InputError,
  requirePositive,
  requireTarget,
  type Model,
  type SingleSiteKernel,
} from '@cubewalk/core';
import { HEAT_BATH } from './heat-bath.js';

/** Lets the largest η through, whichever way its logarithm was rounded. */
const ROUNDING = 1e-12;

/**
 * Gibbs sampling. A step flips at most one site, site i with probability
 *
 *     h σ(−2xᵢgᵢ),
 *
 * where h = 1/d, or h = e^(−2/η) ≤ 1/d for the paper's damped form. A categorical site moves to k
 * with probability h p(k | x₋ᵢ).
 */
export function gibbs({ target, eta }: { target: Model; eta?: number }): SingleSiteKernel {
  const { dimension } = requireTarget(target, 'Gibbs sampling');
  return defineKernel({
    schedule: 'random',
    activity: eta === undefined ? 1 : dampedActivity(dimension, eta),
    ...HEAT_BATH,
    exact: true,
    symmetric: true,
    eta,
    bounds: ['theorem-1'],
  });
}

function dampedActivity(dimension: number, eta: number): number {
  requirePositive('The step size eta', eta);
  const activity = dimension * Math.exp(-2 / eta);
  if (activity > 1 + ROUNDING) {
    const largest = Math.floor(2e6 / Math.log(dimension)) / 1e6;
    throw new InputError(
      `Damped gibbs needs e^(-2/eta) ≤ 1/d, so with d = ${dimension} the largest eta is ` +
        `${largest}, not ${eta}. Leave eta out for plain Gibbs.`,
    );
  }
  return Math.min(activity, 1);
}
