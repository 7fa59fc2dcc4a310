import {
  InputError,
  isTarget,
  requireTarget,
  stateSpace,
  variableNames,
  type Model,
  type Seed,
  type Spec,
} from '@cubewalk/core';
import { nested, overEntries, roundingDoubt } from '@cubewalk/core/internal';
import type { EliminationCost } from '../exact/elimination/elimination.js';
import { enumerate, isEnumerable, MAX_ENUMERATED } from '../exact/enumerate.js';
import {
  countdown,
  finish,
  MEMORY_SCHEMA,
  planElimination,
  type MemoryOptions,
} from '../exact/try-elimination.js';
import * as is from '../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../problem/problem.js';
import { namedValues, vartypeOf } from '../problem/values.js';
import { sampleProblem, type SampleOptions, type SampleResult } from './sample/sample.js';

export interface MarginalsOptions extends ModelOptions, MemoryOptions {
  /** @default 'auto': exact where that fits, and else sampling */
  readonly method?: 'auto' | 'exact' | 'sampling';
  /**
   * The most seconds to use.
   * @default none: an elimination may be foreseen to take 30, and sampling takes up to 20
   * @example 60
   */
  readonly timeLimit?: number;
}

export const MARGINALS_SCHEMA: is.Schema<MarginalsOptions> = {
  ...MODEL_SCHEMA,
  ...MEMORY_SCHEMA,
  method: is.oneOf('auto', 'exact', 'sampling'),
  timeLimit: is.positive,
};

type Estimates =
  'vartype' | 'variables' | 'values' | 'marginals' | 'probabilities' | 'standardErrors';

export interface MarginalsResult extends ModelFacts, Pick<SampleResult, Estimates | 'warnings'> {
  readonly method: 'elimination' | 'enumeration' | 'sampling' | 'tempering';
  /** The numbers have no Monte Carlo error. */
  readonly exact: boolean;
  /** Why this method was taken, in words. */
  readonly reason: string;
  /** `null` where it was not computed. */
  readonly logZ: number | null;
  /** What an elimination took or would take, where one was planned. */
  readonly elimination: EliminationCost | null;
  /** `null` for the exact methods. */
  readonly seed: Seed | null;
}

const SAMPLING_SECONDS = 20;
const FIRST_RUN_SECONDS = 2;
const SMALL_ERROR = 0.002;
const CHAINS = 16;

/**
 * Every variable's marginal: exact where that fits, and else by sampling, with error bars.
 * @example
 * const { marginals: chances, exact, warnings } = await marginals(target);
 */
export async function marginals(
  target: Model | Spec,
  options: MarginalsOptions = {},
): Promise<MarginalsResult> {
  const valid = is.checked(options, MARGINALS_SCHEMA);
  return marginalsProblem(openProblem(target, valid), valid);
}

export async function marginalsProblem(
  problem: Problem,
  options: Asked<MarginalsOptions>,
): Promise<MarginalsResult> {
  const { model, facts } = problem;
  const { method = 'auto', timeLimit, maxMemory, signal, onProgress } = options;
  const clock = countdown(timeLimit, problem.seconds);
  let [reason, cost]: [string, EliminationCost | null] = ['it was asked for', null];
  if (method !== 'sampling' && (method === 'exact' || isTarget(model))) {
    const target = requireTarget(model, 'An exact answer');
    const isSmall = stateSpace(target).size <= 2 ** MAX_ENUMERATED;
    const terms = {
      seconds: clock.left(),
      isRequired: method === 'exact' && !isSmall,
      solver: problem.host.solveCases,
      maxMemory,
      signal,
      onProgress,
    };
    const elimination = planElimination(target, 'marginals', terms);
    const exactly = (
      by: MarginalsResult['method'],
      why: string,
      logZ: number,
      ofSites?: Float64Array,
    ): MarginalsResult => ({
      ...{
        ...facts,
        method: by,
        exact: true,
        reason: why,
        logZ,
        elimination: elimination.cost,
        seed: null,
      },
      ...exactEstimates(target, logZ, ofSites),
    });
    const answer = elimination.obstacle
      ? undefined
      : await finish(elimination, { ...terms, seconds: clock.left() });
    if (answer)
      return exactly(
        'elimination',
        `the best order found has width ${elimination.cost?.width}`,
        answer.log,
        answer.marginals,
      );
    if (isSmall && (method === 'exact' || isEnumerable(target, clock.left()))) {
      const { logZ, marginals } = enumerate(target);
      return exactly('enumeration', `there are ${stateSpace(target).size} states`, logZ, marginals);
    }
    [reason, cost] = [
      `no exact method fits: ${elimination.obstacle ?? 'the elimination ran out of time'}`,
      elimination.cost,
    ];
  } else if (method === 'auto') reason = 'the model is known only by its score';

  const run = await sampleWell(problem, options, clock.left() ?? SAMPLING_SECONDS);
  const { vartype, variables, values, marginals, probabilities, standardErrors, seed, warnings } =
    run;
  return {
    ...{ ...facts, method: run.tempering ? 'tempering' : 'sampling', exact: false, reason },
    ...{ logZ: null, elimination: cost, seed, vartype, variables, ...(values && { values }) },
    ...{ marginals, ...(probabilities && { probabilities }), standardErrors, warnings },
  };
}

function exactEstimates(
  model: Model,
  logZ: number,
  ofSites?: Float64Array,
): Pick<MarginalsResult, Estimates | 'warnings'> {
  if (logZ === -Infinity || !ofSites) {
    throw new InputError(
      model.embedding
        ? 'The fixed values have probability zero: no state with them meets all hard constraints.'
        : 'No state meets all hard constraints, so there are no marginals.',
    );
  }
  const marginals = overEntries(model, ofSites);
  return {
    ...{ vartype: vartypeOf(model), variables: variableNames(model), ...namedValues(model) },
    ...{ marginals, ...nested(model, marginals), standardErrors: marginals.map(() => 0) },
    warnings: [roundingDoubt(logZ) ?? []].flat(),
  };
}

/** A short run shows whether that will do, or more of it, or whether the chains need tempering. */
async function sampleWell(
  problem: Problem,
  { seed, signal, onProgress }: Asked<MarginalsOptions>,
  seconds: number,
): Promise<SampleResult> {
  const clock = countdown(seconds, 0);
  const run = (more: Asked<SampleOptions>): Promise<SampleResult> =>
    sampleProblem(
      { ...problem, seconds: 0 },
      { chains: CHAINS, seed, signal, onProgress, ...more },
    );
  const first = await run({ timeLimit: Math.min(FIRST_RUN_SECONDS, seconds / 4) });
  const isPrecise = first.standardErrors.every((error) => (error ?? 1) <= SMALL_ERROR);
  if (signal?.aborted || (first.converged && isPrecise)) return first;
  const tempering = !first.converged && first.exact;
  return run({
    seed: first.seed,
    timeLimit: clock.left(),
    ...(tempering && { tempering, chains: undefined }),
  });
}
