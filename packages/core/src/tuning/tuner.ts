import type { Counters } from '../contracts/sampler.js';
import type { Spins } from '../contracts/target.js';

/** A stretch of steps at one setting, with the counts of all chains added up. */
export interface Phase<Setting> {
  readonly setting: Setting;
  /** Steps of each chain. */
  steps: number;
  readonly counters: Counters;
  /** Where the first few chains were at its end, for a tuner that asks. */
  lastStates?: readonly Spins[];
}

/** Warm-up is a series of phases. The tuner sets each from those before, then the draws' for good. */
export interface Tuner<Setting> {
  /** Each phase's share of the warm-up, in any unit. */
  readonly shares: readonly number[];
  /** A pure function, so that a resumed run tunes like an unbroken one. */
  next(done: readonly Phase<Setting>[]): Setting;
  /** The shortest default warm-up in which it can work. */
  readonly minSteps?: number;
  /** The number of chains whose `lastStates` it reads. */
  readonly watchedChains?: number;
  /** The most steps of the first phase. The second gets what that leaves of its share. */
  readonly longestOpening?: number;
  /** It can do with phases of no steps, so a budget that is behind its clock leaves them out. */
  readonly maySkipPhases?: boolean;
  /** The default thinning of a run of fixed length, from the whole warm-up. Without it, 1. */
  thin?(done: readonly Phase<Setting>[]): number;
}

export function fixedSetting<Setting>(setting: Setting): Tuner<Setting> {
  return { shares: [1], next: () => setting };
}

/** Spends the first steps of warm-up, at most about a tenth of it, on another setting. */
export function withOpening<Setting>(
  tuner: Tuner<Setting>,
  setting: Setting,
  steps: number,
): Tuner<Setting> {
  const total = tuner.shares.reduce((sum, share) => sum + share);
  return {
    shares: [total / 10, ...tuner.shares],
    next: (done) => (done.length === 0 ? setting : tuner.next(done.slice(1))),
    minSteps: tuner.minSteps,
    watchedChains: tuner.watchedChains,
    longestOpening: steps,
  };
}
