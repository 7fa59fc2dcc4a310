import type { ModelTraits, Spins } from '../contracts/target.js';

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
  let distance = 0;
  // The sign bit of −|difference|, since a branch here could not be predicted.
  for (let i = 0; i < x.length; i++) distance += -((x[i] ^ y[i]) & 0xff) >>> 31;
  return distance;
}

const LONGEST_SHOWN = 40;

/** A state for a message: spins such as `+--+`, or values such as `0,2,1`. */
export function showState(x: Spins, model?: Pick<ModelTraits, 'cardinalities'>): string {
  const shown = Array.from(x.subarray(0, LONGEST_SHOWN));
  const text =
    !model?.cardinalities && x.every((value) => value * value === 1)
      ? shown.map((spin) => (spin > 0 ? '+' : '-')).join('')
      : shown.join();
  return text + (x.length > LONGEST_SHOWN ? '…' : '');
}

/** For two states of one length. */
export function sameState(x: Spins, y: Spins): boolean {
  for (let i = 0; i < x.length; i++) if (x[i] !== y[i]) return false;
  return true;
}
