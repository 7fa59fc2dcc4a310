import { isConstant, mean, variance } from './moments.js';

/**
 * R-hat² = (n − 1)/n + var(chain means) / mean(chain variances), for chains of n draws.
 * Infinite where the chains are constant and differ, and NaN where all draws are equal.
 */
export function rhat(chains: readonly Float64Array[]): number {
  if (chains.every(isConstant)) {
    return chains.every((chain) => chain[0] === chains[0][0]) ? NaN : Infinity;
  }
  const { length } = chains[0];
  return Math.sqrt((length - 1) / length + variance(chains.map(mean)) / mean(chains.map(variance)));
}
