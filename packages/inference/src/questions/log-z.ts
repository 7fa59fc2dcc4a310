import {
  requireTarget,
  stateSpace,
  type Model,
  type Seed,
  type Spec,
  type Target,
} from '@cubewalk/core';
import { roundingDoubt } from '@cubewalk/core/internal';
import type { LogZEstimate, TemperingReport } from '@cubewalk/kernels';
import {
  hasFastBlockGibbs,
  hostedLogZ,
  needsGradientSteps,
  type Ladder,
} from '@cubewalk/kernels/internal';
import { checkLogZ } from '../cross-check/check-log-z.js';
import { constantDoubt } from '../cross-check/messages.js';
import { deadlineOf, secondsToReserve } from '../cross-check/probe-run.js';
import { enumerate, isEnumerable } from '../exact/enumerate.js';
import {
  allSites,
  countdown,
  eliminateWhatFits,
  MEMORY_SCHEMA,
  type MemoryOptions,
} from '../exact/try-elimination.js';
import { byAnnealedImportance, type ImportanceEstimate } from '../importance/estimate.js';
import * as is from '../options/schema.js';
import { withSweepEngine } from '../problem/host.js';
import { eachPart, type PartTerms } from '../problem/parts.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../problem/problem.js';

export type LogZMethod = 'enumeration' | 'elimination' | 'stepping-stones' | 'annealed-importance';

export interface LogZOptions extends ModelOptions, MemoryOptions {
  /** @default 'enumeration' for up to 2²⁰ states where time allows, else 'elimination' where it fits and no `runs` are given, else 'annealed-importance' for an RBM or a large black box with a gradient, else 'stepping-stones' */
  readonly method?: LogZMethod;
  /**
   * Independent runs, from whose spread the error comes.
   * @default 12, or 48 for annealed importance sampling
   */
  readonly runs?: number;
  /**
   * The seconds to use.
   * @default none: the work is fixed by the model's size, and takes some seconds
   * @example 20
   */
  readonly timeLimit?: number;
}

export const LOG_Z_SCHEMA: is.Schema<LogZOptions> = {
  ...MODEL_SCHEMA,
  ...MEMORY_SCHEMA,
  method: is.oneOf('enumeration', 'elimination', 'stepping-stones', 'annealed-importance'),
  runs: is.integer(2),
  timeLimit: is.positive,
};

export interface LogZResult extends ModelFacts {
  /** The natural log of Σ p over the feasible states. `null` where a warning says why not. */
  readonly logZ: number | null;
  /** 0 for the exact methods. */
  readonly standardError: number | null;
  readonly method: LogZMethod;
  readonly complete: boolean;
  /** Of the states for enumeration, and else of the draws. `null` without hard constraints, or for elimination. */
  readonly feasibleShare: number | null;
  /** These four are `null` for the exact methods, and `tempering` for all but stepping stones. */
  readonly seed: Seed | null;
  readonly runs: number | null;
  readonly rounds: number | null;
  readonly tempering: TemperingReport | null;
  readonly warnings: string[];
}

/**
 * log Z: exact for a small or narrow model, and else an estimate with its standard error.
 * @example
 * const { logZ: value, standardError, warnings } = await logZ(target, { timeLimit: 10 });
 */
export async function logZ(target: Model | Spec, options: LogZOptions = {}): Promise<LogZResult> {
  const valid = is.checked(options, LOG_Z_SCHEMA);
  return logZProblem(openProblem(target, valid), valid);
}

export async function logZProblem(
  problem: Problem,
  { method: wanted, runs, seed, timeLimit, maxMemory, signal, onProgress }: Asked<LogZOptions>,
): Promise<LogZResult> {
  const { model, host, facts, seconds } = problem;
  const target = requireTarget(model, 'log Z');
  const clock = countdown(timeLimit, seconds);
  const exactly = (method: LogZMethod, logZ: number, feasibleShare: number | null): LogZResult => ({
    ...facts,
    method,
    logZ: logZ === -Infinity ? null : logZ,
    standardError: logZ === -Infinity ? null : 0,
    complete: true,
    feasibleShare,
    ...{ seed: null, runs: null, rounds: null, tempering: null },
    warnings:
      logZ === -Infinity
        ? ['No state meets all hard constraints: Z is 0, and has no log.']
        : [roundingDoubt(logZ) ?? [], constantDoubt(target)].flat(),
  });
  if (wanted ? wanted === 'enumeration' : isEnumerable(target, timeLimit)) {
    const { logZ, feasibleStates } = enumerate(target);
    return exactly(
      'enumeration',
      logZ,
      target.isFeasible ? feasibleStates / stateSpace(target).size : null,
    );
  }
  const terms = { isRequired: wanted !== undefined, solver: host.solveCases, maxMemory };
  const { solved, hard } = (
    wanted ? wanted === 'elimination' : runs === undefined && !isWideMachine(target)
  )
    ? await eliminateWhatFits(target, 'log Z', {
        ...terms,
        seconds: clock.left(),
        signal,
        onProgress,
      })
    : { solved: undefined, hard: [allSites(target)] };
  if (solved && hard.length === 0) return exactly('elimination', solved.log, null);

  onProgress?.({ stage: 'warm-up', fraction: 0 });
  const isLearned = hasFastBlockGibbs(target) || needsGradientSteps(target);
  const method = wanted ?? (isLearned ? 'annealed-importance' : 'stepping-stones');
  const estimate = method === 'annealed-importance' ? byImportance : bySteppingStones;
  const parts = await eachPart<Estimate>(
    { ...problem, seconds: clock.used() },
    hard,
    solved?.best,
    { seed, timeLimit, signal, onProgress },
    (part, own) => estimate(part, own, runs),
  );
  // Each part's log Z holds the log p of all fixed sites, which must count once.
  const known = solved ? solved.logOfOthers - (parts.length - 1) * target.logProb(solved.best) : 0;
  const total = (of: (part: Estimate) => number | null): number | null =>
    parts.some((part) => of(part) === null)
      ? null
      : parts.reduce((sum, part) => sum + (of(part) ?? 0), 0);
  const [logZ, variance] = [
    total((part) => part.logZ),
    total(({ standardError }) => standardError && standardError ** 2),
  ];
  return {
    ...{ ...facts, method, ...parts[0] },
    logZ: logZ === null ? null : logZ + known,
    standardError: variance && Math.sqrt(variance),
    complete: parts.every(({ complete }) => complete),
    warnings: [
      ...new Set([...constantDoubt(target), ...parts.flatMap(({ warnings }) => warnings)]),
    ],
  };
}

/** In a dense RBM every order sums over a whole layer, which takes seconds just to find by search. */
function isWideMachine({ hiddenLayer, dimension }: Target): boolean {
  if (!hiddenLayer) return false;
  const zeros = hiddenLayer.weights.reduce((count, weight) => count + Number(weight === 0), 0);
  if (zeros > hiddenLayer.weights.length / 2) return false;
  const [narrow, wide] = [dimension, hiddenLayer.hiddenBias.length].sort((a, b) => a - b);
  return 2 ** narrow * wide > MAX_TERMS_OF_A_MACHINE;
}

const MAX_TERMS_OF_A_MACHINE = 2 ** 32;

type Estimate = LogZEstimate | ImportanceEstimate;

function byImportance(
  { model, host, seconds: secondsUsed }: Problem,
  terms: PartTerms & { seed: Seed },
  runs?: number,
): Promise<ImportanceEstimate> {
  const target = requireTarget(model, 'log Z');
  return host.withEngine((engine) =>
    byAnnealedImportance(target, engine, { ...terms, runs, secondsUsed }),
  );
}

async function bySteppingStones(
  problem: Problem,
  terms: PartTerms,
  runs?: number,
): Promise<LogZEstimate> {
  const { model, host, seconds } = problem;
  const { timeLimit, signal } = terms;
  const target = requireTarget(model, 'log Z');
  const began = performance.now() - 1000 * seconds;
  const times = { secondsUsed: seconds, secondsReserved: secondsToReserve(timeLimit) };
  const estimated = await withSweepEngine(
    host,
    (ladder: Ladder) => ({ ladder }),
    (engine) => hostedLogZ(target, { ...terms, ...times, runs, engine }),
  );
  return checkLogZ(problem, target, estimated, { signal, deadline: deadlineOf(began, timeLimit) });
}
