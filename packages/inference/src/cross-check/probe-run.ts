// The search for missed modes, set up for one run.
import { stateSpace, type Spins, type Target } from '@cubewalk/core';
import { drive, fixedSetting, overEntries, planRun, type DrivenRun } from '@cubewalk/core/internal';
import { engineFor, type SamplerChoice } from '../engine/chains.js';
import type { Problem } from '../problem/problem.js';
import { affordableSweeps, Allowance, secondsLeft, sweepsPerStep, type Stop } from './allowance.js';
import { findMissedModes, type ProbedRun } from './missed-modes.js';
import { Seen } from './seen.js';

export type ProbeTerms = Stop & Partial<Pick<ProbedRun, 'leads'>>;

const RELEASED = { chains: 4, share: 0.01, leastSteps: 20 };
/** What a time limit keeps back for the cross-check: a share of it, up to some seconds. */
const RESERVE = { share: 0.06, seconds: 20, least: 0.15 };

export function secondsToReserve(timeLimit?: number): number {
  return timeLimit === undefined ? 0 : Math.min(RESERVE.share * timeLimit, RESERVE.seconds);
}

/** The end of a time limit that `began` then, but no sooner than a cross-check needs. */
export function deadlineOf(began: number, timeLimit?: number): number | undefined {
  const least = Math.max(secondsToReserve(timeLimit), RESERVE.least);
  return timeLimit && Math.max(began + 1000 * timeLimit, performance.now() + 1000 * least);
}

/** From a result's, which include the fixed variables. */
export function errorsBySite(target: Target, errors: readonly (number | null)[]): Float64Array {
  const bySite = new Float64Array(stateSpace(target).entries);
  overEntries(target, Int32Array.from(bySite.keys()), () => -1).forEach((entry, k) => {
    if (entry >= 0) bySite[entry] = errors[k] ?? 0;
  });
  return bySite;
}

export function seenIn(
  target: Target,
  run: DrivenRun<unknown>,
  errors: ArrayLike<number>,
  effectiveDraws: number | null,
): Seen {
  const draws = effectiveDraws ?? run.draws * run.chains.length;
  return new Seen(stateSpace(target), run, errors, draws, (x) => target.isFeasible?.(x) ?? true);
}

export function probeRun(
  { registry }: Pick<Problem, 'registry'>,
  target: Target,
  run: DrivenRun<SamplerChoice>,
  seen: Seen,
  { leads = [], ...stop }: ProbeTerms,
): ReturnType<typeof findMissedModes> {
  const { ladder, kernel: name, score, eta } = run.setting;
  const choice = { kernel: name, score, eta };
  const kernel = registry.createKernel(choice, target);
  const [chains, rungs] = [run.chains.length, ladder?.betas.length ?? 1];
  const [steps, worth] = [run.draws * run.thin, sweepsPerStep(kernel, target)];
  const sweeps = affordableSweeps(target, {
    sweeps: (run.warmup + steps) * worth,
    replicas: chains * rungs,
    lanes: kernel.tuned?.lanes ?? 1,
  });

  async function release(start: Spins): Promise<Spins[]> {
    const seconds = stop.deadline && secondsLeft(stop);
    // With no time to try, it is taken to stay.
    if (seconds === 0) return [start];
    const tuner = fixedSetting<SamplerChoice>(choice);
    const warmup = Math.max(RELEASED.leastSteps, Math.ceil(RELEASED.share * steps * chains));
    const plan = planRun(target, tuner, {
      ...{ chains: RELEASED.chains, init: [start], warmup, draws: 1 },
      ...{ seed: `${run.seed} released`, timeLimit: seconds },
    });
    const released = await drive(target, engineFor(registry, target), tuner, plan, stop);
    return released.chains.map(({ lastState }) => lastState);
  }
  const probed = { seed: run.seed, leads, sweeps: steps * chains * worth, release };
  return findMissedModes(target, seen, probed, new Allowance(sweeps * target.dimension, stop));
}
