import { visitStates } from '../batching/lookahead.js';
import type { Target } from '../contracts/target.js';
import { stateSpace } from '../states/state-space.js';
import { checkedLogProb } from './model.js';

/** Unnormalised log p of all states, in the order of `stateAt`. The caller bounds their number. */
export function logProbTable(target: Target): Float64Array {
  const space = stateSpace(target);
  const table = new Float64Array(space.size);
  visitStates(
    { dimension: target.dimension, count: space.size },
    (k, out) => space.stateAt(k, out),
    (x, k) => (table[k] = checkedLogProb(target, x)),
  );
  return table;
}
