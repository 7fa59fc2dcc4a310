import { track, type Target } from '@cubewalk/core';
import { MAX_ENUMERATED } from '../inspect/inspect-model.js';

const TRIAL_MILLISECONDS = 30;

/** The model is small enough to visit all its states, and quick enough for any time limit. */
export function isEnumerable(target: Target, timeLimit?: number): boolean {
  const { dimension } = target;
  if (dimension > MAX_ENUMERATED) return false;
  if (timeLimit === undefined) return true;
  const state = track(target, new Int8Array(dimension).fill(1));
  const began = performance.now();
  for (let visited = 0; visited < 2 ** dimension;) {
    for (let site = 0; site < dimension; site++, visited++) {
      state.flipGain(site);
      state.flip(site);
      target.isFeasible?.(state.spins);
    }
    const spent = performance.now() - began;
    if (spent > TRIAL_MILLISECONDS) return (spent / visited) * 2 ** dimension < 1000 * timeLimit;
  }
  return true;
}
