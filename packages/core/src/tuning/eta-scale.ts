// η is tuned on the scale θ with 2/η = softplus(−θ). At small η, where flips go as e^(−2/η), one
// unit of θ is a factor e in flips; at large η it is a factor e in η.
import { softplus } from '../math/logistic.js';
import type { StateSpace } from '../states/state-space.js';

export const SMALLEST_ETA = 0.01;
const LARGEST_ETA = 1000;

export function etaAt(theta: number): number {
  const eta = Math.min(Math.max(2 / softplus(-theta), SMALLEST_ETA), LARGEST_ETA);
  // Rounded, so that the η which is shown is the η that ran.
  return Number(eta.toPrecision(4));
}

export function thetaOf(eta: number): number {
  return -Math.log(Math.expm1(2 / eta));
}

/** The states that differ from any one at a single site. */
export function singleMoves({ isCategorical, entries, dimension }: StateSpace): number {
  return isCategorical ? Math.max(1, entries - dimension) : dimension;
}

/** Where about one site changes in a step. */
export function oneFlipTheta(space: StateSpace): number {
  return -Math.log(singleMoves(space));
}
