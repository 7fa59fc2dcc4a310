import type { Spins } from '../contracts/target.js';

/** State number `index` of a table over all states: xᵢ = +1 where bit i is set. */
export function stateAt(index: number, out: Spins): Spins {
  for (let i = 0; i < out.length; i++) out[i] = (index >>> i) & 1 ? 1 : -1;
  return out;
}

export function stateIndex(x: Spins): number {
  let index = 0;
  for (let i = 0; i < x.length; i++) if (x[i] > 0) index |= 1 << i;
  return index;
}

export function spinSum(x: Spins): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i];
  return sum;
}

export function hammingDistance(x: Spins, y: Spins): number {
  let agreement = 0;
  for (let i = 0; i < x.length; i++) agreement += x[i] * y[i];
  return (x.length - agreement) / 2;
}

const LONGEST_SHOWN = 40;

/** A state for a message, such as `+--+`. */
export function showState(x: Spins): string {
  const signs = Array.from(x.subarray(0, LONGEST_SHOWN), (spin) => (spin > 0 ? '+' : '-'));
  return signs.join('') + (x.length > LONGEST_SHOWN ? '…' : '');
}
