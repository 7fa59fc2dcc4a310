import type { Target } from '../contracts/target.js';
import { stateAt } from '../states/spins.js';
import { checkedLogProb } from './model.js';

/** Unnormalised log p of all 2^d states, in the order of `stateAt`. The caller bounds d. */
export function logProbTable(target: Target): Float64Array {
  const table = new Float64Array(2 ** target.dimension);
  const x = new Int8Array(target.dimension);
  for (let k = 0; k < table.length; k++) table[k] = checkedLogProb(target, stateAt(k, x));
  return table;
}
