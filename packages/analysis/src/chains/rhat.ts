import { isConstant, mean, variance, type Centred } from './moments.js';

/**
 * R-hat² = (n − 1)/n + var(chain means) / mean(chain variances), for chains of n draws.
 * Infinite where the chains are constant and differ, and NaN where all draws are equal.
 */
export function rhat({ chains, centres }: Centred): number {
  if (chains.every(isConstant)) {
    return chains.every((chain) => chain[0] === chains[0][0]) ? NaN : Infinity;
  }
  const { length } = chains[0];
  const within = mean(chains.map((chain, index) => variance(chain, centres[index])));
  return Math.sqrt((length - 1) / length + variance(centres) / within);
}
