// The contraction coefficient is max W(t(·|x), t(·|y)) over neighbours x, y. At small η it is 1 to
// all the digits of a double, so these functions give its margin, 1 minus it.
import { sigmoid, type Kernel } from '@cubewalk/core';
import { flowOn } from '../distance/wasserstein.js';
import type { OnProgress } from '../progress.js';
import type { StateSpace } from '../states/state-space.js';
import { flipLogitTable } from '../transition/full/site-laws.js';
import { exitRates, type MarkovChain } from '../transition/markov-chain.js';
import { stepMatrix } from '../transition/step-matrix.js';

export function contractionMargin(
  space: StateSpace,
  kernel: Kernel,
  chain: () => MarkovChain,
  onProgress: OnProgress,
): number {
  const marginOf =
    'v' in kernel && !kernel.u && 'flipLogits' in kernel.v
      ? ofProductLaws(space, flipLogitTable(space, kernel.v))
      : ofRows(space, stepMatrix(chain(), onProgress));
  let least = Infinity;
  for (let x = 0; x < space.size; x++) {
    for (const y of space.above(x)) least = Math.min(least, marginOf(x, y));
    onProgress('contraction', (x + 1) / space.size);
  }
  return least;
}

type PairMargin = (x: number, y: number) => number;

/** Between product laws, W is the sum of the differences of their marginals. */
function ofProductLaws({ dimension }: StateSpace, logits: Float64Array): PairMargin {
  const flips = logits.map(sigmoid);
  return (x, y) => {
    let margin = 0;
    for (let site = 0; site < dimension; site++) {
      const [a, b] = [flips[x * dimension + site], flips[y * dimension + site]];
      margin += (x ^ y) === 1 << site ? Math.min(a + b, 2 - a - b) : -Math.abs(a - b);
    }
    return margin;
  };
}

/**
 * While the chances of leaving x and y sum to at most 1, mass is left to cross the edge between
 * them, and the margin is proportional to those chances. So rare moves are scaled up first.
 */
function ofRows({ size, states }: StateSpace, moves: Float64Array): PairMargin {
  const flow = flowOn(states);
  const exits = exitRates(moves, size);
  const difference = new Float64Array(size);
  return (x, y) => {
    const scale = Math.min(1, exits[x] + exits[y]);
    if (scale === 0) return 0;
    for (let to = 0; to < size; to++) {
      difference[to] = (moves[x * size + to] - moves[y * size + to]) / scale;
    }
    difference[x] = 1 - (exits[x] + moves[y * size + x]) / scale;
    difference[y] = (exits[y] + moves[x * size + y]) / scale - 1;
    return scale * (1 - flow.cost(difference));
  };
}
