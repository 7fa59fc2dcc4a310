import { requireTarget, unknownName, type Seed } from '@cubewalk/core';
import { roundingDoubt } from '@cubewalk/core/internal';
import type { TemperingReport } from '@cubewalk/kernels';
import { hostedLogZ, type Ladder } from '@cubewalk/kernels/internal';
import { enumerate } from '../inspect/enumerate.js';
import { modelFacts, openModel, type ModelFacts, type ModelRequest } from '../model/open-model.js';
import { withSweepEngine } from '../sample/sweep-engine.js';
import type { Watch } from '../watch.js';
import { isEnumerable } from './enumerable.js';

export type LogZMethod = 'enumeration' | 'stepping-stones';
const LOG_Z_METHODS: readonly LogZMethod[] = ['enumeration', 'stepping-stones'];

export interface LogZRequest extends ModelRequest {
  /** Default: enumeration for up to 20 free variables where time allows, else stepping stones. */
  readonly method?: LogZMethod;
  /** Independent runs, from whose spread the error comes. Default 12. */
  readonly runs?: number;
  /** The seconds to use. Without it, the work is fixed by the model's size. */
  readonly timeLimit?: number;
  readonly seed?: Seed;
  readonly threads?: number;
}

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

/** `cubewalk logz`: exact for a small model, and else an estimate with its standard error. */
export async function logZModel(request: LogZRequest, watch: Watch = {}): Promise<LogZResult> {
  const opened = await openModel(request, { method: true, runs: true, timeLimit: true });
  const target = requireTarget(opened.model, 'log Z');
  const { runs, seed, timeLimit, threads } = request;
  const { method = isEnumerable(target, timeLimit) ? 'enumeration' : 'stepping-stones' } = request;
  if (!LOG_Z_METHODS.includes(method)) throw unknownName('method', method, LOG_Z_METHODS);
  if (method === 'stepping-stones') {
    const { signal, onProgress } = watch;
    const estimate = await withSweepEngine(
      opened,
      threads,
      (ladder: Ladder) => ({ ladder }),
      (engine, secondsUsed) =>
        hostedLogZ(target, { runs, seed, timeLimit, engine, secondsUsed, signal, onProgress }),
    );
    return { ...modelFacts(opened), method, ...estimate };
  }

  const { logZ, feasibleStates } = enumerate(target);
  const isEmpty = feasibleStates === 0;
  return {
    ...modelFacts(opened),
    method,
    logZ: isEmpty ? null : logZ,
    standardError: isEmpty ? null : 0,
    complete: true,
    feasibleShare: target.isFeasible ? feasibleStates / 2 ** target.dimension : null,
    ...{ seed: null, runs: null, rounds: null, tempering: null },
    warnings: isEmpty
      ? ['No state meets all hard constraints: Z is 0, and has no log.']
      : [roundingDoubt(logZ) ?? []].flat(),
  };
}
