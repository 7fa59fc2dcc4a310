import { InputError } from '@cubewalk/core';
import { effectiveSampleSize } from './ess.js';
import { Levels } from './levels/levels.js';
import { addSquares, mean } from './moments.js';
import { rhat } from './rhat.js';

/** A mean over chains, and how far to trust it. A figure that is undefined is `null`. */
export interface Summary {
  readonly mean: number | null;
  /** The Monte Carlo standard error of the mean. */
  readonly mcse: number | null;
  readonly essBulk: number | null;
  /** The smaller of the sizes for the 5% and 95% quantiles. */
  readonly essTail: number | null;
  /** Infinite where the chains are frozen at different values. */
  readonly rhat: number | null;
  /** Why figures are missing, where some are. */
  readonly reason?: string;
}

/** A half chain needs lags beyond the first pair, or every chain would look independent. */
export const MIN_DRAWS = 12;

export function undefinedSummary(reason: string, mean: number | null = null): Summary {
  return { mean, mcse: null, essBulk: null, essTail: null, rhat: null, reason };
}

/**
 * The rank-normalised split diagnostics of Vehtari et al. (2021). All draws count for the mean; the
 * other figures take from each chain as many as the shortest has.
 */
export function summarize(traces: readonly ArrayLike<number>[]): Summary {
  const whole = traces.map((trace) =>
    trace instanceof Float64Array ? trace : Float64Array.from(trace),
  );
  const lengths = whole.map((chain) => chain.length);
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (count === 0) return undefinedSummary('there are no draws');
  const average =
    whole.reduce((sum, chain) => sum + (chain.length && mean(chain) * chain.length), 0) / count;
  if (!Number.isFinite(average)) throw new InputError('A trace holds NaN or infinity.');
  const shortest = lengths.reduce((least, length) => Math.min(least, length));
  if (shortest < MIN_DRAWS)
    return undefinedSummary(`a chain has under ${MIN_DRAWS} draws`, average);

  const chains = whole.map((chain) => chain.subarray(0, shortest));
  const levels = new Levels(chains);
  const ranks = levels.splitRanks();
  const bulkRhat = rhat(ranks);
  if (Number.isNaN(bulkRhat)) return undefinedSummary('every draw has the same value', average);
  if (bulkRhat === Infinity) {
    return {
      ...undefinedSummary('the chains are frozen at different values', average),
      rhat: Infinity,
    };
  }
  const essBulk = effectiveSampleSize(ranks);
  // Folded about the median, two values can become one, which says nothing of their spread.
  const foldedRhat = rhat(levels.splitRanks(levels.quantile(0.5))) || 0;
  const tails = [0.05, 0.95].map((p) => tailSize(levels, p)).filter(Number.isFinite);
  return {
    mean: average,
    mcse: Math.sqrt(pooledVariance(chains) / effectiveSampleSize(levels.split())),
    essBulk,
    essTail: tails.length > 0 ? Math.min(...tails) : null,
    rhat: Math.max(bulkRhat, foldedRhat),
  };
}

function tailSize(levels: Levels, p: number): number {
  const { values } = levels;
  // Where the quantile is the largest value, the tail that can be told apart is that value itself.
  const limit = Math.min(levels.quantile(p), values[values.length - 2]);
  return effectiveSampleSize(levels.splitAt(limit));
}

function pooledVariance(chains: readonly Float64Array[]): number {
  const centre = mean(chains.map(mean));
  const sum = chains.reduce((sum, chain) => addSquares(sum, chain, centre), 0);
  return sum / (chains.length * chains[0].length - 1);
}
