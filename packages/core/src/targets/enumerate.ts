import type { Target } from '../contracts/target.js';
import { stateSpace } from '../states/state-space.js';
import { checkedLogProb } from './model.js';

/** Unnormalised log p of all states, in the order of `stateAt`. The caller bounds their number. */
export function logProbTable(target: Target): Float64Array {
  const space = stateSpace(target);
  const table = new Float64Array(space.size);
  const x = new Int8Array(target.dimension);
  for (let k = 0; k < table.length; k++) table[k] = checkedLogProb(target, space.stateAt(k, x));
  return table;
}
