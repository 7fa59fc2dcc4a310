import type { Spins, Target } from '../contracts/target.js';
import { OutOfTime, withDeadline } from '../deadline.js';
import { InputError } from '../errors.js';
import { logSumExp } from '../math/logistic.js';
import { mirrored, stateSpace } from '../states/state-space.js';
import { checkedLogProb } from '../targets/model.js';

const SHARE_OF_A_LIMIT = 0.1;

/**
 * The probe says nothing where it takes too much of a time limit, or where the target is undefined
 * in a state that no chain ever meets.
 */
export function attempt<Result>(probe: () => Result, timeLimit = Infinity): Result | undefined {
  try {
    return withDeadline(performance.now() + 1000 * SHARE_OF_A_LIMIT * timeLimit, probe);
  } catch (error) {
    if (InputError.is(error) || error instanceof OutOfTime) return undefined;
    throw error;
  }
}

/** All sites at their first value, and all at their last: two of the default starts. */
export function corners(target: Target): Spins[] {
  const space = stateSpace(target);
  const first = new Int8Array(target.dimension).fill(space.encode(0));
  return [first, mirrored(space, first)];
}

/** log p with each value at one site of x. */
export function logProbsAt(target: Target, x: Spins, site: number): number[] {
  const space = stateSpace(target);
  const neighbour = x.slice();
  return Array.from({ length: space.cardinality(site) }, (_, value) => {
    neighbour[site] = space.encode(value);
    return checkedLogProb(target, neighbour);
  });
}

/** Σᵢ log p(xᵢ | x₋ᵢ): about the log of the share that x has of its own mode. */
export function logPseudolikelihood(target: Target, x: Spins): number {
  const own = checkedLogProb(target, x);
  return x.reduce((sum, _, site) => sum + own - logSumExp(logProbsAt(target, x, site)), 0);
}
