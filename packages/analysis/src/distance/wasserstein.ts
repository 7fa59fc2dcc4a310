import { InputError, stateSpace, type StateSpace } from '@cubewalk/core';
import { HubFlow } from './hub-flow.js';
import { HypercubeFlow } from './hypercube-flow.js';
import { differenceOf } from './laws.js';

const LARGEST_DIMENSION = 16;

/**
 * The least mean Hamming distance between x ~ p and y ~ q, over all couplings. Entry k of a law
 * belongs to the state with xᵢ = +1 where bit i of k is set. Hamming distance is the hypercube's
 * graph metric, so this is a min-cost flow on its edges. With `cardinalities`, the laws are over
 * categorical states, with site 0 changing fastest.
 */
export function wasserstein(
  p: ArrayLike<number>,
  q: ArrayLike<number>,
  cardinalities?: ArrayLike<number>,
): number {
  if (cardinalities) {
    const states = stateSpace({ dimension: cardinalities.length, cardinalities });
    if (states.size === p.length && p.length <= 2 ** LARGEST_DIMENSION)
      return flowOn(states).cost(differenceOf(p, q));
    throw new InputError(
      `These cardinalities give ${states.size} states, where at most ${2 ** LARGEST_DIMENSION} can ` +
        `be solved, and the first law has ${p.length} entries.`,
    );
  }
  const dimension = Math.log2(p.length);
  if (!Number.isInteger(dimension) || dimension > LARGEST_DIMENSION) {
    throw new InputError(
      `A law on {-1,+1}^d has 2^d entries, with d at most ${LARGEST_DIMENSION}, ` +
        `but the first has ${p.length}.`,
    );
  }
  return new HypercubeFlow(dimension).cost(differenceOf(p, q));
}

export function flowOn(states: StateSpace): { cost(difference: Float64Array): number } {
  return states.isCategorical ? new HubFlow(states) : new HypercubeFlow(states.dimension);
}
