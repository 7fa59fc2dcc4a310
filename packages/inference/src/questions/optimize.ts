import {
  checkedLogProb,
  InputError,
  requireTarget,
  variableNames,
  type Model,
  type Objective,
  type Seed,
  type Spec,
  type Spins,
} from '@cubewalk/core';
import type { Annealed } from '@cubewalk/kernels';
import { hostedAnneal, type Cooling } from '@cubewalk/kernels/internal';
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
import { namedValues, ownValues } from '../problem/values.js';

export type OptimizeMethod = 'enumeration' | 'elimination' | 'annealing';

export interface OptimizeOptions extends ModelOptions, MemoryOptions {
  /** @default the first of these that fits, but no elimination where `chains` are given */
  readonly method?: OptimizeMethod;
  /**
   * The seconds to use.
   * @default none: the work is fixed by the model's size, and takes some seconds
   * @example 20
   */
  readonly timeLimit?: number;
  /**
   * Annealed side by side.
   * @default 32 or 8, and with a time limit enough for all threads
   */
  readonly chains?: number;
}

export const OPTIMIZE_SCHEMA: is.Schema<OptimizeOptions> = {
  ...MODEL_SCHEMA,
  ...MEMORY_SCHEMA,
  method: is.oneOf('enumeration', 'elimination', 'annealing'),
  timeLimit: is.positive,
  chains: is.integer(1),
};

export interface OptimizeResult extends ModelFacts {
  /** In the model's own terms, and log p for one that has none. */
  readonly objective: number;
  readonly objectiveName: string;
  readonly sense: Objective['sense'];
  readonly variables: string[];
  /** The names of each variable's values, in a categorical model or one that names them. */
  readonly values?: string[][];
  /** In the model's own values, ±1, 0/1 or indices, for all `variables`. */
  readonly state: number[];
  readonly logProb: number;
  /** False where the state breaks a hard constraint, as all that were met did. */
  readonly feasible: boolean;
  readonly method: OptimizeMethod;
  /** No state is better. Enumeration and elimination prove that, and annealing never does. */
  readonly proven: boolean;
  /** `null` for the exact methods. */
  readonly seed: Seed | null;
  readonly annealing: Pick<Annealed, 'anneals' | 'hits' | 'rounds' | 'hot' | 'cold'> | null;
  readonly complete: boolean;
  readonly stateFile: string | null;
  readonly warnings: string[];
}

/**
 * The best state that can be found: the largest cut, the lowest energy, the highest p.
 * @example
 * const { objective, state } = await optimize(target, { timeLimit: 5 });
 */
export async function optimize(
  target: Model | Spec,
  options: OptimizeOptions = {},
): Promise<OptimizeResult> {
  const valid = is.checked(options, OPTIMIZE_SCHEMA);
  return optimizeProblem(openProblem(target, valid), valid);
}

export async function optimizeProblem(
  { model, host, facts, seconds }: Problem,
  { method, timeLimit, maxMemory, chains, seed, signal, onProgress }: Asked<OptimizeOptions>,
): Promise<OptimizeResult> {
  const target = requireTarget(model, 'Optimisation');
  const clock = countdown(timeLimit, seconds);
  const sense = target.objective?.sense ?? 'maximize';
  if (sense !== 'maximize' && sense !== 'minimize')
    throw new InputError(
      `The objective's sense is "${String(sense)}", but must be minimize or maximize.`,
    );

  /** Without `spins`, no state is feasible. */
  async function solve(): Promise<{ by: OptimizeMethod; spins?: Spins } | undefined> {
    if (method ? method === 'enumeration' : isEnumerable(target, timeLimit))
      return { by: 'enumeration', spins: enumerate(target).mode };
    if (method ? method !== 'elimination' : chains !== undefined) return undefined;
    const terms = {
      seconds: clock.left(),
      isRequired: method !== undefined,
      solver: host.solveCases,
      maxMemory,
      signal,
      onProgress,
    };
    const answer = await tryElimination(target, 'best state', terms);
    return answer && { by: 'elimination', spins: answer.log > -Infinity ? answer.best : undefined };
  }
  async function anneal(): Promise<Found> {
    // Only a run that reads the clock anyway may let the threads decide its work.
    const workers = timeLimit === undefined ? undefined : host.threads;
    const options = {
      seed,
      timeLimit,
      chains,
      workers,
      secondsUsed: clock.used(),
      signal,
      onProgress,
    };
    onProgress?.({ stage: 'annealing', fraction: 0 });
    const annealed = await withSweepEngine(
      host,
      (cooling: Cooling) => ({ cooling }),
      (engine) => hostedAnneal(target, { ...options, engine }),
    );
    return byAnnealing(annealed);
  }
  const exact = await solve();
  const { spins, ...search } = exact?.spins ? proved(exact.by, exact.spins) : await anneal();

  const variables = variableNames(target);
  const state = [...ownValues(target, spins)];
  const logProb = checkedLogProb(target, spins);
  const feasible = target.isFeasible?.(spins) ?? true;
  const finding = exact
    ? 'No state meets all hard constraints.'
    : 'No state that meets all hard constraints was found: there may be none. Try a higher ' +
      '--penalty or a longer --time-limit.';
  return {
    ...facts,
    objective: tidy(target.objective?.value(spins) ?? logProb),
    objectiveName: target.objective?.name ?? 'log p',
    sense,
    ...{ logProb, feasible, variables, ...namedValues(target), state, ...search },
    stateFile: null,
    warnings: feasible ? [] : [`${finding} The state given breaks at least one.`],
  };
}

/** A sum of decimals, such as −2.5, should not show the rounding of its last bit. */
function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

type Found = Pick<OptimizeResult, 'method' | 'proven' | 'seed' | 'annealing' | 'complete'> & {
  spins: Spins;
};

function proved(method: OptimizeMethod, spins: Spins): Found {
  return { spins, method, proven: true, seed: null, annealing: null, complete: true };
}

function byAnnealing({ spins, seed, complete, anneals, hits, rounds, hot, cold }: Annealed): Found {
  const annealing = { anneals, hits, rounds, hot, cold };
  return { spins, method: 'annealing', proven: false, seed, annealing, complete };
}
