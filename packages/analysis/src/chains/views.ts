// What the plots of a run show.
import { requireInteger } from '@cubewalk/core';
import { autocovariance } from './autocovariance.js';
import { Levels } from './levels/levels.js';

/** One chain's autocorrelation at each of the lags. NaN where the chain never changes. */
export function autocorrelation(trace: Float64Array, lags: readonly number[]): number[] {
  for (const lag of lags) requireInteger('A lag', lag, 0, trace.length - 1);
  // Values that differ only by rounding count as equal, as in the other diagnostics.
  if (lags.length === 0 || new Levels([trace]).values.length < 2) return lags.map(() => NaN);
  const covariance = autocovariance([trace]);
  const variance = covariance(0);
  return lags.map((lag) => covariance(lag) / variance);
}

/**
 * The share of each chain's draws in each of `bins` equal ranges of the ranks of all draws. Tied
 * draws spread evenly over the ranks that they share, so chains that agree are flat even where
 * there are few distinct values. Each chain gives as many draws as the shortest has.
 */
export function rankHistograms(traces: readonly Float64Array[], bins: number): number[][] {
  requireInteger('The number of bins', bins, 1);
  const length = traces.reduce((least, trace) => Math.min(least, trace.length), Infinity);
  requireInteger('The number of draws', length, 2);
  const levels = new Levels(traces.map((trace) => trace.subarray(0, length)));
  const { halves } = levels;
  const below = new Float64Array(levels.values.length + 1);
  for (const half of halves) for (let i = 0; i < half.length; i++) below[half[i] + 1]++;
  for (let level = 1; level < below.length; level++) below[level] += below[level - 1];
  const total = below[below.length - 1];
  const edges = below.map((count) => (count * bins) / total);

  return traces.map((_, chain) => {
    const shares = new Array<number>(bins).fill(0);
    for (const half of halves.slice(2 * chain, 2 * chain + 2)) {
      for (let i = 0; i < half.length; i++) {
        const from = edges[half[i]];
        const to = edges[half[i] + 1];
        for (let bin = Math.floor(from); bin < to; bin++) {
          shares[bin] += (Math.min(to, bin + 1) - Math.max(from, bin)) / (to - from);
        }
      }
    }
    return shares.map((count) => (count * traces.length) / total);
  });
}
