import { InputError, type Counters, type Target } from '@cubewalk/core';
import { currentKernel, type Phase, type Tuner } from '@cubewalk/core/internal';
import type { KernelFor } from '../replicas/replicas.js';
import { replicate } from '../replicas/replicate.js';
import { ROUND_TRIPS, swapRates, type Ladder } from './ladder.js';
import { firstBetas, lengthOf, respace } from './spacing.js';

const SHARES = [1, 1, 1, 1, 2, 2, 4, 4, 8, 16, 24];
/** Another number of rungs copies and drops replicas, which then need time to settle. */
const PHASES_AT_FINAL_LENGTH = 2;
const WORTH_A_LATE_CHANGE = 1.4;
/** Half of all swaps succeed where round trips come cheapest. */
const AIMED_LENGTH = lengthOf(0.5);
const FIRST_RUNGS = 16;
const MIN_RUNGS = 4;
const MAX_RUNGS = 256;
const MAX_SPINS = 2 ** 26;

// The default work, in the rough seconds of one core that `Replication` gives.
const WARMUP = { seconds: 2, minRounds: 256, maxRounds: 8192 };
const SECONDS_PER_DRAW = 0.008;
/** With so many round trips between them, draws are close to independent. */
const TRIPS_PER_DRAW = 4;

/**
 * Tunes the ladder in warm-up: to equal swap rates, and to as many rungs as make those about ½.
 * By default the draws then lie a few round trips apart, as far as a few seconds of work allow.
 */
export function ladderTuner(target: Target, kernelFor: KernelFor, chains: number): Tuner<Ladder> {
  if (!currentKernel(kernelFor(target), target).exact) {
    throw new InputError(
      'Tempering needs an exact kernel: its swaps assume that each rung follows p^β, and this ' +
        'kernel is biased. Take an exact one, such as gibbs-sweep, dmala or dmaps.',
    );
  }
  const { lanes, stepsPerRound, secondsPerRound } = replicate(target, kernelFor);
  const most = within(MAX_SPINS / (chains * target.dimension), MIN_RUNGS, MAX_RUNGS);
  // The usual four chains then fill their lanes.
  const grain = Math.ceil(lanes / 4);
  const rungsFor = (length: number): number =>
    within(grain * Math.ceil((1 + length / AIMED_LENGTH) / grain), MIN_RUNGS, most);
  const roundsIn = (seconds: number, rungs: number): number =>
    seconds / (chains * rungs * secondsPerRound);
  const warmupRounds = roundsIn(WARMUP.seconds, rungsFor(Math.sqrt(target.dimension)));

  return {
    shares: SHARES,
    maySkipPhases: true,
    minSteps: stepsPerRound * within(warmupRounds, WARMUP.minRounds, WARMUP.maxRounds),
    next(done) {
      if (done.length === 0) return { betas: firstBetas(target, Math.min(FIRST_RUNGS, most)) };
      const { setting } = done[done.length - 1];
      const { betas } = setting;
      const lengths = swapRates(setting, countsOn(setting, done)).map(lengthOf);
      const length = lengths.reduce((sum, each) => sum + each);
      if (Number.isNaN(length)) return { betas };
      const wanted = rungsFor(length);
      const isLate = done.length > SHARES.length - PHASES_AT_FINAL_LENGTH;
      const stays = isLate && wanted < WORTH_A_LATE_CHANGE * betas.length;
      return { betas: respace(betas, lengths, stays ? betas.length : wanted) };
    },
    thin(done) {
      const { setting, steps, counters } = done[done.length - 1];
      const roundsPerTrip = (steps * chains) / stepsPerRound / (counters[ROUND_TRIPS] || 1e-9);
      const affordable = roundsIn(SECONDS_PER_DRAW, setting.betas.length);
      return (
        stepsPerRound * within(Math.min(TRIPS_PER_DRAW * roundsPerTrip, affordable), 1, Infinity)
      );
    },
  };
}

/** A phase too short to try every pair leaves the ladder as it is, and adds to the next one's counts. */
function countsOn({ betas }: Ladder, phases: readonly Phase<Ladder>[]): Counters {
  const sums: Counters = {};
  for (const { setting, counters } of phases) {
    if (String(setting.betas) !== String(betas)) continue;
    for (const [name, count] of Object.entries(counters)) sums[name] = (sums[name] ?? 0) + count;
  }
  return sums;
}

function within(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(Math.floor(value), most));
}
