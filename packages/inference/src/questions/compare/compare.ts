import { InputError, type Model, type SampleOptions, type Seed, type Spec } from '@cubewalk/core';
import { DEFAULT_CHAINS, freshSeed } from '@cubewalk/core/internal';
import { chooseKernel } from '../../defaults/choose-kernel.js';
import type { Watch } from '../../engine/watch.js';
import * as is from '../../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../../problem/problem.js';
import { borrowEta } from './borrow-eta.js';
import {
  candidatesOf,
  nameOf,
  type Candidate,
  type CandidateOptions,
  type SkippedKernel,
} from './candidates.js';
import { evaluationsPerStep } from './evaluations.js';
import { ranked, verdict, type KernelResult, type Verdict } from './ranking.js';
import { runTrial } from './trial.js';

export interface CompareOptions extends ModelOptions, CandidateOptions {
  /**
   * The seconds of the whole race, shared equally.
   * @default 2 for each kernel
   */
  readonly timeLimit?: number;
  /** @default 4 */
  readonly chains?: number;
}

export const COMPARE_SCHEMA: is.Schema<CompareOptions> = {
  ...MODEL_SCHEMA,
  kernel: is.oneOrMore(is.spec),
  score: is.oneOrMore(is.spec),
  eta: is.positive,
  timeLimit: is.positive,
  chains: is.integer(1),
};

export interface CompareResult extends ModelFacts, Verdict {
  readonly seed: Seed;
  readonly chains: number;
  readonly secondsEach: number;
  /** False where a signal ended the race. */
  readonly complete: boolean;
  /** The converged exact kernels by ESS per second, then the converged biased ones, then the rest. */
  readonly results: KernelResult[];
  /** Registered kernels that cannot run on this model. */
  readonly absent: SkippedKernel[];
}

const SECONDS_EACH = 2;
/** Of a kernel's time. The rest goes to a closer look at its draws, and to their diagnostics. */
const SHARES = { trial: 0.75, counting: 0.03, borrowing: 0.5 };

/**
 * Runs kernels on one model for equal time, each tuned, and ranks them by effective draws.
 * @example
 * const { winner } = await compare(target, { timeLimit: 10 });
 */
export async function compare(
  target: Model | Spec,
  options: CompareOptions = {},
): Promise<CompareResult> {
  const valid = is.checked(options, COMPARE_SCHEMA);
  return compareProblem(openProblem(target, valid), valid);
}

export async function compareProblem(
  problem: Problem,
  options: Asked<CompareOptions>,
): Promise<CompareResult> {
  const { kernel, score, eta, timeLimit, signal, onProgress } = options;
  const { chains = DEFAULT_CHAINS, seed = freshSeed() } = options;
  const { candidates, skipped } = candidatesOf(problem.registry, problem.model, {
    kernel,
    score,
    eta,
  });
  if (candidates.length === 0) throw new InputError('There is no kernel to compare. Name one.');
  const secondsEach =
    timeLimit === undefined
      ? SECONDS_EACH
      : Math.max(timeLimit - problem.seconds, timeLimit / 2) / candidates.length;

  const race = { chains, seed, signal, secondsEach, givenEta: eta, etas: new Map() };
  const results: KernelResult[] = [];
  for (const [index, candidate] of candidates.entries()) {
    const stage = nameOf(candidate.kernel);
    const report = ({ fraction }: { fraction: number }): void =>
      onProgress?.({ stage, fraction: (index + fraction) / candidates.length });
    report({ fraction: 0 });
    try {
      const result = await measure(problem, candidate, race, report);
      // Half a turn is no fair measure.
      if (signal?.aborted) break;
      results.push(result);
    } catch (error) {
      if (kernel || !InputError.is(error)) throw error;
      skipped.push({ kernel: stage, reason: error.message });
    }
  }
  const order = ranked(results);
  return {
    ...problem.facts,
    ...{ seed, chains, secondsEach, complete: !signal?.aborted, results: order, absent: skipped },
    ...verdict(order),
  };
}

interface Race {
  readonly chains: number;
  readonly seed: Seed;
  readonly signal?: AbortSignal;
  readonly secondsEach: number;
  readonly givenEta?: number;
  /** What each kernel so far ran with. */
  readonly etas: Map<Candidate, number | null>;
}

async function measure(
  { model, registry, host }: Problem,
  candidate: Candidate,
  { chains, seed, signal, secondsEach, givenEta, etas }: Race,
  onProgress: Watch['onProgress'],
): Promise<KernelResult> {
  const began = performance.now();
  const within = (share: number): SampleOptions => ({
    chains,
    seed,
    signal,
    timeLimit: share * secondsEach,
  });
  const eta =
    candidate.eta === 'borrowed'
      ? (givenEta ??
        (await borrowEta({ registry, model }, candidate, etas, within(SHARES.borrowing))))
      : (candidate.eta ?? undefined);
  const { kernel, score } = candidate;
  const { tuner, exact } = chooseKernel(
    registry,
    model,
    { kernel, score: score ?? undefined, eta },
    chains,
    secondsEach,
  );
  const spent = Math.min((performance.now() - began) / 1000 / secondsEach, SHARES.borrowing);

  const { run, essPerStep, stepsPerSecond, rhat, converged, doubt } = await host.withEngine(
    (engine) =>
      runTrial(model, engine, tuner, { ...within(SHARES.trial * (1 - spent)), onProgress }),
  );
  const hasDraws = run.draws > 0;
  etas.set(candidate, hasDraws ? (run.setting.eta ?? null) : null);
  const from = run.chains[0].lastState;
  const evaluations = hasDraws
    ? evaluationsPerStep(registry, model, run.setting, {
        from,
        seconds: SHARES.counting * secondsEach,
      })
    : null;
  return {
    kernel: nameOf(kernel),
    score: score && nameOf(score),
    eta: etas.get(candidate) ?? null,
    exact,
    essPerSecond: essPerStep && essPerStep * stepsPerSecond,
    essPerEvaluation: essPerStep && evaluations && essPerStep / evaluations,
    rhat,
    converged,
    doubt,
    acceptanceRate: hasDraws ? run.acceptanceRate : null,
    stepsPerSecond: hasDraws ? stepsPerSecond : null,
    evaluationsPerStep: evaluations,
    path: hasDraws ? run.path : null,
  };
}
