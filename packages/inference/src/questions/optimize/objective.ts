import { checkedLogProb, type Spins, type Target } from '@cubewalk/core';

/** In the model's own terms. A sum of decimals, such as −2.5, should not show the rounding of its last bit. */
export function objectiveAt(target: Target, x: Spins): number {
  const value = target.objective?.value(x) ?? checkedLogProb(target, x);
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}
