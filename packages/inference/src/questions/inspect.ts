import {
  hasCheapUpdates,
  isTarget,
  ownBatch,
  ownDenoiser,
  ownFactors,
  stateSpace,
  variableNames,
  type Model,
  type Spec,
  type Target,
  type Vartype,
} from '@cubewalk/core';
import { nested, overEntries, roundingDoubt } from '@cubewalk/core/internal';
import { enumerate, MAX_ENUMERATED } from '../exact/enumerate.js';
import { checked } from '../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../problem/problem.js';
import { namedValues, ownValues, vartypeOf } from '../problem/values.js';

/** Known by enumeration. Each is `null` beyond 2²⁰ states, or where it is undefined. */
interface ExactFacts {
  readonly logZ: number | null;
  readonly marginals: number[] | null;
  /** Of a categorical model: the marginals, by variable. */
  readonly probabilities?: number[][];
  readonly feasibleStates: number | null;
  /** A state of highest probability, in the model's own values. */
  readonly mode: {
    readonly state: number[];
    readonly logProb: number;
    readonly objective: number | null;
  } | null;
}

export interface InspectResult extends ModelFacts, ExactFacts {
  readonly vartype: Vartype | 'categorical';
  readonly variables: string[];
  /** The names of each variable's values, in a categorical model or one that names them. */
  readonly values?: string[][];
  /** The variables that are clamped or observed, each with its value. */
  readonly fixed: [name: string, value: number][];
  /** The number of coupled pairs of free variables, in a pairwise model. */
  readonly couplings: number | null;
  /** What the kernels and scores can use. */
  readonly capabilities: string[];
  readonly objective: { readonly name: string; readonly sense: 'minimize' | 'maximize' } | null;
  readonly warnings: string[];
}

const UNKNOWN: ExactFacts = { logZ: null, marginals: null, feasibleStates: null, mode: null };
const INFEASIBLE =
  'No state is feasible, so Z is 0 and there are no marginals. Check the hard constraints and the fixed values.';

/**
 * What a model is and can do and, up to 2²⁰ states, its exact log Z, marginals and mode.
 * @example
 * const { capabilities, logZ } = await inspect(target);
 */
export async function inspect(
  target: Model | Spec,
  options: ModelOptions = {},
): Promise<InspectResult> {
  return inspectProblem(openProblem(target, checked(options, MODEL_SCHEMA)));
}

export function inspectProblem({ model, facts }: Problem): InspectResult {
  const target = isTarget(model) ? model : undefined;
  const variables = variableNames(model);
  const form = target?.pairwise ?? target?.pairTables;
  const own = ownValues(model, new Int8Array(model.dimension));
  const exact =
    target && stateSpace(target).size <= 2 ** MAX_ENUMERATED ? exactFacts(target) : UNKNOWN;
  return {
    ...facts,
    vartype: vartypeOf(model),
    variables,
    ...namedValues(model),
    fixed: variables.flatMap((name, i): [string, number][] =>
      model.embedding?.fixed[i] ? [[name, own[i]]] : [],
    ),
    couplings: form ? form.neighbours.length / 2 : null,
    capabilities: capabilitiesOf(model, target),
    objective: target?.objective
      ? { name: target.objective.name, sense: target.objective.sense }
      : null,
    ...exact,
    warnings: exact.feasibleStates === 0 ? [INFEASIBLE] : [roundingDoubt(exact.logZ) ?? []].flat(),
  };
}

function exactFacts(target: Target): ExactFacts {
  const { logZ, feasibleStates, marginals, mode } = enumerate(target);
  if (!marginals || !mode) return { ...UNKNOWN, feasibleStates };
  const entries = overEntries(target, marginals);
  return {
    logZ,
    marginals: entries,
    ...nested(target, entries),
    feasibleStates,
    mode: {
      state: [...ownValues(target, mode)],
      logProb: target.logProb(mode),
      objective: target.objective?.value(mode) ?? null,
    },
  };
}

function capabilitiesOf(model: Model, target?: Target): string[] {
  const present = {
    'log p': target,
    gradient: model.gradient,
    batches: ownBatch(model),
    denoiser: ownDenoiser(model),
    'cheap updates': target && hasCheapUpdates(target),
    pairwise: target?.pairwise ?? target?.pairTables,
    factors: target && ownFactors(target),
    'hidden layer': target?.hiddenLayer,
    exchangeable: model.exchangeable,
    'hard constraints': target?.isFeasible,
  };
  return Object.entries(present).flatMap(([name, member]) => (member ? [name] : []));
}
