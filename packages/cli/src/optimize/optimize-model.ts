import {
  checkedLogProb,
  requireTarget,
  variableNames,
  type Objective,
  type Seed,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { overVariables } from '@cubewalk/core/internal';
import type { Annealed } from '@cubewalk/kernels';
import { hostedAnneal, type Cooling } from '@cubewalk/kernels/internal';
import { OutputFile } from '../files/output-file.js';
import { enumerate } from '../inspect/enumerate.js';
import { threadCount } from '../jobs/pool.js';
import { isEnumerable } from '../logz/enumerable.js';
import {
  modelFacts,
  openModel,
  type ModelFacts,
  type ModelRequest,
  type OpenModel,
} from '../model/open-model.js';
import { withSweepEngine } from '../sample/sweep-engine.js';
import type { Watch } from '../watch.js';
import { writeState } from './state-file.js';

export interface OptimizeRequest extends ModelRequest {
  /** The seconds to use. Without it, the work is fixed by the model's size. */
  readonly timeLimit?: number;
  /** Annealed side by side. Default: 32 or 8, and with a time limit enough for all threads. */
  readonly chains?: number;
  /** A file for the state: JSON where its name ends in `.json`, and else CSV. */
  readonly out?: string;
  readonly seed?: Seed;
  readonly threads?: number;
}

export interface OptimizeResult extends ModelFacts {
  /** In the model's own terms, and log p for one that has none. */
  readonly objective: number;
  readonly objectiveName: string;
  readonly sense: Objective['sense'];
  readonly variables: string[];
  /** In the model's own values, ±1 or 0/1, for all `variables`. */
  readonly state: number[];
  readonly logProb: number;
  /** False where the state breaks a hard constraint, as all that were met did. */
  readonly feasible: boolean;
  /** Enumeration proves the state optimal. Annealing never does. */
  readonly method: 'enumeration' | 'annealing';
  /** `null` for enumeration. */
  readonly seed: Seed | null;
  readonly annealing: Pick<Annealed, 'anneals' | 'hits' | 'rounds' | 'hot' | 'cold'> | null;
  readonly complete: boolean;
  readonly stateFile: string | null;
  readonly warnings: string[];
}

/** `cubewalk optimize`: the best state that can be found. */
export async function optimizeModel(
  request: OptimizeRequest,
  watch: Watch = {},
): Promise<OptimizeResult> {
  const output = request.out === undefined ? undefined : new OutputFile(request.out);
  const opened = await openModel(request, { chains: true, timeLimit: true, out: true });
  const target = requireTarget(opened.model, 'Optimisation');
  const exact = isEnumerable(target, request.timeLimit) ? enumerate(target) : undefined;
  const { spins, ...search } = exact?.mode
    ? { spins: exact.mode, ...ENUMERATED }
    : await annealModel(opened, target, request, watch);

  const low = target.vartype === 'binary' ? 0 : -1;
  const variables = variableNames(target);
  const state = overVariables(target, spins, (spin) => spin).map((spin) => (spin > 0 ? 1 : low));
  if (output) writeState(output, { variables, state });
  const logProb = checkedLogProb(target, spins);
  const feasible = target.isFeasible?.(spins) ?? true;
  const finding = exact
    ? 'No state meets all hard constraints.'
    : 'No state that meets all hard constraints was found: there may be none. Try a higher ' +
      '--penalty or a longer --time-limit.';
  return {
    ...modelFacts(opened),
    objective: tidy(target.objective?.value(spins) ?? logProb),
    objectiveName: target.objective?.name ?? 'log p',
    sense: target.objective?.sense ?? 'maximize',
    ...{ logProb, feasible, variables, state, ...search },
    stateFile: output?.path ?? null,
    warnings: feasible ? [] : [`${finding} The state given breaks at least one.`],
  };
}

/** A sum of decimals, such as −2.5, should not show the rounding of its last bit. */
function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

type Search = Pick<OptimizeResult, 'method' | 'seed' | 'annealing' | 'complete'>;

const ENUMERATED: Search = { method: 'enumeration', seed: null, annealing: null, complete: true };

async function annealModel(
  opened: OpenModel,
  target: Target,
  { timeLimit, chains, threads, ...request }: OptimizeRequest,
  { signal, onProgress }: Watch,
): Promise<Search & { spins: Spins }> {
  // Only a run that reads the clock anyway may let the threads decide its work.
  const workers = timeLimit === undefined ? undefined : threadCount(threads);
  const options = { seed: request.seed, timeLimit, chains, workers, signal, onProgress };
  const { spins, seed, complete, anneals, hits, rounds, hot, cold } = await withSweepEngine(
    opened,
    threads,
    (cooling: Cooling) => ({ cooling }),
    (engine, secondsUsed) => hostedAnneal(target, { ...options, engine, secondsUsed }),
  );
  return {
    spins,
    method: 'annealing',
    seed,
    annealing: { anneals, hits, rounds, hot, cold },
    complete,
  };
}
