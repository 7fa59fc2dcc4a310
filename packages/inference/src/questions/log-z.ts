import { requireTarget, stateSpace, type Model, type Seed, type Spec } from '@cubewalk/core';
import { roundingDoubt } from '@cubewalk/core/internal';
import type { TemperingReport } from '@cubewalk/kernels';
import { hostedLogZ, type Ladder } from '@cubewalk/kernels/internal';
import { enumerate, isEnumerable } from '../exact/enumerate.js';
import {
  countdown,
  MEMORY_SCHEMA,
  tryElimination,
  type MemoryOptions,
} from '../exact/try-elimination.js';
import * as is from '../options/schema.js';
import { withSweepEngine } from '../problem/host.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../problem/problem.js';

export type LogZMethod = 'enumeration' | 'elimination' | 'stepping-stones';

export interface LogZOptions extends ModelOptions, MemoryOptions {
  /** @default 'enumeration' for up to 2²⁰ states where time allows, else 'elimination' where it fits and no `runs` are given, else 'stepping-stones' */
  readonly method?: LogZMethod;
  /**
   * Independent runs, from whose spread the error comes.
   * @default 12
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
  method: is.oneOf('enumeration', 'elimination', 'stepping-stones'),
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
  /** These four are `null` for the exact methods. */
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
  { model, host, facts, seconds }: Problem,
  { method: wanted, runs, seed, timeLimit, maxMemory, signal, onProgress }: Asked<LogZOptions>,
): Promise<LogZResult> {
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
        : [roundingDoubt(logZ) ?? []].flat(),
  });
  if (wanted ? wanted === 'enumeration' : isEnumerable(target, timeLimit)) {
    const { logZ, feasibleStates } = enumerate(target);
    return exactly(
      'enumeration',
      logZ,
      target.isFeasible ? feasibleStates / stateSpace(target).size : null,
    );
  }
  if (wanted ? wanted === 'elimination' : runs === undefined) {
    const terms = {
      seconds: clock.left(),
      isRequired: wanted !== undefined,
      solver: host.solveCases,
      maxMemory,
      signal,
      onProgress,
    };
    const answer = await tryElimination(target, 'log Z', terms);
    if (answer) return exactly('elimination', answer.log, null);
  }
  onProgress?.({ stage: 'warm-up', fraction: 0 });
  const estimate = await withSweepEngine(
    host,
    (ladder: Ladder) => ({ ladder }),
    (engine) =>
      hostedLogZ(target, {
        runs,
        seed,
        timeLimit,
        engine,
        secondsUsed: clock.used(),
        signal,
        onProgress,
      }),
  );
  return { ...facts, method: 'stepping-stones', ...estimate };
}
