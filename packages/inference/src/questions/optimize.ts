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
import { constantDoubt } from '../cross-check/messages.js';
import { enumerate, isEnumerable } from '../exact/enumerate.js';
import {
  allSites,
  countdown,
  eliminateWhatFits,
  MEMORY_SCHEMA,
  type MemoryOptions,
} from '../exact/try-elimination.js';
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

const UNFINISHED =
  'No anneal ran to its end, so far better states are likely. Allow more time with --time-limit.';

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
  problem: Problem,
  { method, timeLimit, maxMemory, chains, seed, signal, onProgress }: Asked<OptimizeOptions>,
): Promise<OptimizeResult> {
  const { model, host, facts, seconds } = problem;
  const target = requireTarget(model, 'Optimisation');
  const clock = countdown(timeLimit, seconds);
  const sense = target.objective?.sense ?? 'maximize';
  if (sense !== 'maximize' && sense !== 'minimize')
    throw new InputError(
      `The objective's sense is "${String(sense)}", but must be minimize or maximize.`,
    );

  const isSmall = method ? method === 'enumeration' : isEnumerable(target, timeLimit);
  const terms = { isRequired: method !== undefined, solver: host.solveCases, maxMemory };
  const { solved, hard } =
    !isSmall && (method ? method === 'elimination' : chains === undefined)
      ? await eliminateWhatFits(target, 'best state', {
          ...terms,
          seconds: clock.left(),
          signal,
          onProgress,
        })
      : { solved: undefined, hard: isSmall ? [] : [allSites(target)] };
  const exact = hard.length === 0;
  const start = solved && solved.log > -Infinity ? solved.best : undefined;
  const best = isSmall ? enumerate(target).mode : exact && start;
  // Where no state is feasible, annealing still finds one that breaks few constraints.
  const { spins, ...search } = best
    ? proved(isSmall ? 'enumeration' : 'elimination', best)
    : await annealParts(
        { ...problem, seconds: clock.used() },
        exact ? [allSites(target)] : hard,
        start,
        { seed, timeLimit, chains, signal, onProgress },
      );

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
    warnings: [
      ...(feasible ? constantDoubt(target) : [`${finding} The state given breaks at least one.`]),
      ...(search.annealing?.anneals === 0 ? [UNFINISHED] : []),
    ],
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

/** Each group of sites on its own, with the others as in `start`. The figures are the largest's. */
async function annealParts(
  problem: Problem,
  groups: readonly (readonly number[])[],
  start: Spins | undefined,
  { chains, ...terms }: PartTerms & Pick<OptimizeOptions, 'chains'>,
): Promise<Found> {
  const parts = await eachPart(problem, groups, start, terms, ({ model, host, seconds }, own) => {
    // Only a run that reads the clock anyway may let the threads decide its work.
    const workers = own.timeLimit === undefined ? undefined : host.threads;
    return withSweepEngine(
      host,
      (cooling: Cooling) => ({ cooling }),
      (engine) => hostedAnneal(model, { ...own, chains, workers, secondsUsed: seconds, engine }),
    );
  });
  const spins = start?.slice() ?? parts[0].spins;
  groups.forEach((sites, part) => sites.forEach((site, k) => (spins[site] = parts[part].spins[k])));
  const [{ seed, anneals, hits, rounds, hot, cold }] = parts;
  const complete = parts.every((part) => part.complete);
  const annealing = { anneals, hits, rounds, hot, cold };
  return { spins, method: 'annealing', proven: false, seed, annealing, complete };
}
