import { requireTarget, stateSpace, type Model, type Seed, type Spec } from '@cubewalk/core';
import { roundingDoubt } from '@cubewalk/core/internal';
import type { TemperingReport } from '@cubewalk/kernels';
import { hostedLogZ, type Ladder } from '@cubewalk/kernels/internal';
import { enumerate, isEnumerable } from '../exact/enumerate.js';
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

export type LogZMethod = 'enumeration' | 'stepping-stones';

export interface LogZOptions extends ModelOptions {
  /** @default 'enumeration' for up to 2²⁰ states where time allows, else 'stepping-stones' */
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
  method: is.oneOf('enumeration', 'stepping-stones'),
  runs: is.integer(2),
  timeLimit: is.positive,
};

export interface LogZResult extends ModelFacts {
  /** The natural log of Σ p over the feasible states. `null` where a warning says why not. */
  readonly logZ: number | null;
  /** 0 for enumeration. */
  readonly standardError: number | null;
  readonly method: LogZMethod;
  readonly complete: boolean;
  /** Of the states for enumeration, and else of the draws. `null` without hard constraints. */
  readonly feasibleShare: number | null;
  /** These four are `null` for enumeration. */
  readonly seed: Seed | null;
  readonly runs: number | null;
  readonly rounds: number | null;
  readonly tempering: TemperingReport | null;
  readonly warnings: string[];
}

/**
 * log Z: exact for a small model, and else an estimate with its standard error.
 * @example
 * const { logZ: value, standardError, warnings } = await logZ(target, { timeLimit: 10 });
 */
export async function logZ(target: Model | Spec, options: LogZOptions = {}): Promise<LogZResult> {
  const valid = is.checked(options, LOG_Z_SCHEMA);
  return logZProblem(openProblem(target, valid), valid);
}

export async function logZProblem(
  { model, host, facts, seconds: secondsUsed }: Problem,
  { method: wanted, runs, seed, timeLimit, signal, onProgress }: Asked<LogZOptions>,
): Promise<LogZResult> {
  const target = requireTarget(model, 'log Z');
  const method = wanted ?? (isEnumerable(target, timeLimit) ? 'enumeration' : 'stepping-stones');
  if (method === 'stepping-stones') {
    onProgress?.({ stage: 'warm-up', fraction: 0 });
    const estimate = await withSweepEngine(
      host,
      (ladder: Ladder) => ({ ladder }),
      (engine) =>
        hostedLogZ(target, { runs, seed, timeLimit, engine, secondsUsed, signal, onProgress }),
    );
    return { ...facts, method, ...estimate };
  }

  const { logZ, feasibleStates } = enumerate(target);
  const isEmpty = feasibleStates === 0;
  return {
    ...facts,
    method,
    logZ: isEmpty ? null : logZ,
    standardError: isEmpty ? null : 0,
    complete: true,
    feasibleShare: target.isFeasible ? feasibleStates / stateSpace(target).size : null,
    ...{ seed: null, runs: null, rounds: null, tempering: null },
    warnings: isEmpty
      ? ['No state meets all hard constraints: Z is 0, and has no log.']
      : [roundingDoubt(logZ) ?? []].flat(),
  };
}
