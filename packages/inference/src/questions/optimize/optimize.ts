import {
  checkedLogProb,
  counted,
  InputError,
  requireTarget,
  variableNames,
  type Model,
  type Objective,
  type Seed,
  type Spec,
  type Spins,
  type Target,
} from '@cubewalk/core';
import type { Annealed } from '@cubewalk/kernels';
import { constantDoubt } from '../../cross-check/messages.js';
import { MEMORY_SCHEMA, type MemoryOptions } from '../../exact/try-elimination.js';
import * as is from '../../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../../problem/problem.js';
import { namedValues, ownValues } from '../../problem/values.js';
import { findBest, type OptimizeMethod } from './find-best.js';
import { objectiveAt } from './objective.js';

export type { OptimizeMethod };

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
   * Asks for plain annealing, with so many chains side by side.
   * @default none for a pairwise model. Else 32 or 8, and with a time limit enough for all threads
   */
  readonly chains?: number;
  /**
   * How many of the best distinct states to give, up to 10,000.
   * @default 1
   */
  readonly top?: number;
}

const MAX_LISTED_VALUES = 2 ** 25;
const UNFINISHED =
  'No anneal ran to its end, so far better states are likely. Allow more time with --time-limit.';

export const OPTIMIZE_SCHEMA: is.Schema<OptimizeOptions> = {
  ...MODEL_SCHEMA,
  ...MEMORY_SCHEMA,
  method: is.oneOf('enumeration', 'elimination', 'annealing'),
  timeLimit: is.positive,
  chains: is.integer(1),
  top: is.integer(1, 10_000),
};

export type RankedState = Pick<OptimizeResult, 'objective' | 'logProb' | 'feasible' | 'state'>;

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
  /** The `top` best, from that state down. The others are all feasible, and so may be fewer. */
  readonly states: RankedState[];
  readonly method: OptimizeMethod;
  /** No state outside `states` is better than one in it. Enumeration and elimination prove that, and annealing never does. */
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
  { top = 1, ...terms }: Asked<OptimizeOptions>,
): Promise<OptimizeResult> {
  const target = requireTarget(problem.model, 'Optimisation');
  const sense = target.objective?.sense ?? 'maximize';
  if (sense !== 'maximize' && sense !== 'minimize')
    throw new InputError(
      `The objective's sense is "${String(sense)}", but must be minimize or maximize.`,
    );
  if (top > 1 && top * problem.facts.dimension > MAX_LISTED_VALUES) {
    throw new InputError(
      `${top} states of ${problem.facts.dimension} variables are too many to list. Take a --top of ` +
        `at most ${Math.max(1, Math.floor(MAX_LISTED_VALUES / problem.facts.dimension))}.`,
    );
  }

  const { candidates, isInfeasible, ...search } = await findBest(problem, target, {
    ...terms,
    top,
  });
  const all = candidates.map((spins) => describe(target, spins));
  const states = all
    .filter(({ feasible }, rank) => feasible || rank === 0)
    // Where values are equal but for rounding, the order in which they were found may differ.
    .sort((a, b) => Number(b.feasible) - Number(a.feasible) || b.logProb - a.logProb);
  const [best] = states;
  const finding = isInfeasible
    ? 'No state meets all hard constraints.'
    : 'No state that meets all hard constraints was found: there may be none. Try a higher ' +
      '--penalty or a longer --time-limit.';
  const shortage =
    `Only ${counted(states.length, 'feasible state')} of the ${top} asked for ` +
    (search.proven ? 'can exist.' : 'could be found.');
  return {
    ...problem.facts,
    ...{ objective: best.objective, objectiveName: target.objective?.name ?? 'log p', sense },
    ...{ logProb: best.logProb, feasible: best.feasible, variables: variableNames(target) },
    ...{ ...namedValues(target), state: best.state, states, ...search, stateFile: null },
    warnings: [
      ...(best.feasible
        ? constantDoubt(target)
        : [`${finding} The state given breaks at least one.`]),
      ...(best.feasible && states.length < top ? [shortage] : []),
      ...(search.annealing?.anneals === 0 ? [UNFINISHED] : []),
    ],
  };
}

/** All is worked out afresh from the state. */
function describe(target: Target, spins: Spins): RankedState {
  const [logProb, feasible] = [checkedLogProb(target, spins), target.isFeasible?.(spins) ?? true];
  return {
    objective: objectiveAt(target, spins),
    logProb,
    feasible,
    state: [...ownValues(target, spins)],
  };
}
