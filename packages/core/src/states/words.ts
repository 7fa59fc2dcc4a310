// States that can be compared four sites at a time.
import type { Spins } from '../contracts/target.js';
import { sameState } from './spins.js';

const views = new WeakMap<Spins, Int32Array>();

export function stateWithWords(dimension: number): Spins {
  const words = new Int32Array(Math.ceil(dimension / 4));
  const state = new Int8Array(words.buffer, 0, dimension);
  views.set(state, words);
  return state;
}

/** For any two states of one length, and quick for two from `stateWithWords`. */
export function sameWords(x: Spins, y: Spins): boolean {
  const [a, b] = [views.get(x), views.get(y)];
  if (!a || !b) return sameState(x, y);
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
