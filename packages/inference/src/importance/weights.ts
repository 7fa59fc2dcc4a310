// What the weights of annealed runs say, and what they may have missed.
import { hammingDistance, logSumExp, type Spins } from '@cubewalk/core';
import type { Annealed } from './anneal-runs.js';

export interface Weighed {
  readonly logZ: number;
  readonly standardError: number;
  /** (Σw)² / Σw²: how many runs the estimate rests on. */
  readonly effectiveRuns: number;
}

export function weigh({ logWeights }: Annealed): Weighed {
  const { length } = logWeights;
  const total = logSumExp(logWeights);
  const effectiveRuns = 1 / logWeights.reduce((sum, log) => sum + Math.exp(2 * (log - total)), 0);
  // The jackknife: unlike the weights' own variance, it shows how far one run has pulled the mean.
  const without = logWeights.map((_, run) => logSumExp(logWeights.toSpliced(run, 1)));
  const mean = without.reduce((sum, value) => sum + value) / length;
  const squares = without.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const standardError = Math.sqrt(((length - 1) / length) * squares);
  return { logZ: total - Math.log(length), standardError, effectiveRuns };
}

/** A state is in another mode where it lies so many times as far off as any run's nearest neighbour. */
const FAR = 1.5;
const LEAST_FAR = 4;

/** The log of the mass that other runs found far from where all of these ended. */
export function massElsewhere(
  { states }: Annealed,
  others: readonly Pick<Annealed, 'states' | 'logWeights'>[],
): number {
  const gap = (x: Spins): number =>
    states.reduce(
      (least, y) => (y === x ? least : Math.min(least, hammingDistance(x, y))),
      Infinity,
    );
  const reach = Math.max(LEAST_FAR, FAR * states.reduce((most, x) => Math.max(most, gap(x)), 0));
  const masses = others.map(({ states, logWeights }) => {
    const far = logWeights.filter((_, run) => gap(states[run]) > reach);
    return logSumExp(far) - Math.log(logWeights.length);
  });
  return Math.max(-Infinity, ...masses);
}
