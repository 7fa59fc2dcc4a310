import type { Random } from '@cubewalk/core';

/** One of the first `count` indices, in proportion to its weight, and never one of weight 0. */
export function drawIndex(weights: ArrayLike<number>, count: number, random: Random): number {
  let [total, last] = [0, 0];
  for (let k = 0; k < count; k++) {
    total += weights[k];
    if (weights[k] > 0) last = k;
  }
  let left = random.uniform() * total;
  for (let k = 0; k < last; k++) if ((left -= weights[k]) < 0) return k;
  return last;
}
