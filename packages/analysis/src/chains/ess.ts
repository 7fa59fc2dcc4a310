import { autocovariance } from './autocovariance.js';
import { variance, type Centred } from './moments.js';

/**
 * The effective sample size N / τ, where τ = −1 + 2 Σₖ (ρ₂ₖ + ρ₂ₖ₊₁). Following Geyer, the sum
 * takes pairs while they are positive, and lets none exceed the one before. Differences between
 * the chains' means raise every ρ. NaN where all draws are equal.
 */
export function effectiveSampleSize({ chains, centres }: Centred): number {
  const { length } = chains[0];
  const covariance = autocovariance(chains, centres);
  const spread = covariance(0);
  const within = (spread * length) / (length - 1);
  const total = spread + variance(centres);
  if (!(total > 0)) return NaN;
  const correlation = (lag: number): number =>
    lag === 0 ? 1 : 1 - (within - covariance(lag)) / total;

  let time = -1;
  let ceiling = Infinity;
  for (let lag = 0; ; lag += 2) {
    const even = correlation(lag);
    const pair = even + correlation(lag + 1);
    if (pair <= 0 || lag >= length - 5) {
      // Half of the next pair steadies the estimate for a chain that alternates.
      time += pair >= 0 ? even : Math.max(even, 0);
      break;
    }
    ceiling = Math.min(ceiling, pair);
    time += 2 * ceiling;
  }
  const draws = chains.length * length;
  return draws / Math.max(time, 1 / Math.log10(draws));
}
