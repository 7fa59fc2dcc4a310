import {
  counted,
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
import { constantDoubt } from '../../cross-check/messages.js';
import type { EliminationCost } from '../../exact/elimination/elimination.js';
import { enumerate, isEnumerable, MAX_ENUMERATED } from '../../exact/enumerate.js';
import {
  allSites,
  countdown,
  eliminateWhatFits,
  MEMORY_SCHEMA,
  type Divided,
  type MemoryOptions,
} from '../../exact/try-elimination.js';
import * as is from '../../options/schema.js';
import { eachPart } from '../../problem/parts.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../../problem/problem.js';
import { namedValues, vartypeOf } from '../../problem/values.js';
import type { SampleResult } from '../sample/sample.js';
import { sampleWell } from './sample-well.js';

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
  /** These two are `null` for the exact methods. */
  readonly kernel: string | null;
  readonly seed: Seed | null;
  /** Where the variables lie on one. */
  readonly lattice: NonNullable<Model['lattice']> | null;
}

const SAMPLING_SECONDS = 20;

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
  const { model, facts, host, lattice = null } = problem;
  const { method = 'auto', timeLimit, maxMemory, signal, onProgress } = options;
  const clock = countdown(timeLimit, problem.seconds);
  if (method === 'sampling' || (method === 'auto' && !isTarget(model))) {
    const reason = method === 'auto' ? 'the model is known only by its score' : 'it was asked for';
    return bySampling(problem, options, { hard: [allSites(model)] }, reason);
  }

  const target = requireTarget(model, 'An exact answer');
  const { size } = stateSpace(target);
  const isSmall = size <= 2 ** MAX_ENUMERATED;
  const divided = await eliminateWhatFits(target, 'marginals', {
    ...{ seconds: clock.left(), isRequired: method === 'exact' && !isSmall },
    ...{ solver: host.solveCases, maxMemory, signal, onProgress },
  });
  const { elimination, solved, hard } = divided;
  const exactly = (
    how: Pick<MarginalsResult, 'method' | 'reason'>,
    logZ: number,
    ofSites?: Float64Array,
  ): MarginalsResult => ({
    ...{ ...facts, ...how, exact: true, logZ, elimination: elimination.cost },
    ...{ kernel: null, seed: null, lattice, ...exactEstimates(target, logZ, ofSites) },
  });
  if (solved && hard.length === 0) {
    const { width, conditioned = 0 } = elimination.cost ?? {};
    const fixed = conditioned > 0 ? `, conditioning on ${counted(conditioned, 'variable')}` : '';
    const reason = `the best order found has width ${width}${fixed}`;
    return exactly({ method: 'elimination', reason }, solved.log, solved.marginals);
  }
  if (isSmall && (method === 'exact' || isEnumerable(target, clock.left()))) {
    const { logZ, marginals } = enumerate(target);
    return exactly({ method: 'enumeration', reason: `there are ${size} states` }, logZ, marginals);
  }
  const left = hard.reduce((sum, { length }) => sum + length, 0);
  const extent =
    left < target.dimension ? ` for ${left} of the ${target.dimension} free variables` : '';
  const reason = `no exact method fits${extent}: ${elimination.obstacle ?? 'the elimination ran out of time'}`;
  return bySampling({ ...problem, seconds: clock.used() }, options, divided, reason);
}

async function bySampling(
  problem: Problem,
  { seed, timeLimit, signal, onProgress }: Asked<MarginalsOptions>,
  { elimination, solved, hard }: Partial<Divided> & Pick<Divided, 'hard'>,
  why: string,
): Promise<MarginalsResult> {
  const { model, facts, lattice = null, seconds } = problem;
  const terms = { seed, timeLimit: timeLimit ?? seconds + SAMPLING_SECONDS, signal, onProgress };
  const parts = await eachPart(problem, hard, solved?.best, terms, sampleWell);
  const space = stateSpace(model);
  const partOf = new Int32Array(space.entries).fill(-1);
  hard.forEach((sites, part) => {
    for (const site of sites) {
      const first = space.offset(site);
      partOf.fill(part, first, first + (space.isCategorical ? space.cardinality(site) : 1));
    }
  });
  const owners = overEntries(model, partOf, () => -1);
  const known = overEntries(model, solved?.marginals ?? new Float64Array(space.entries));
  const marginals = owners.map((part, k) => (part < 0 ? known[k] : parts[part].run.marginals[k]));
  const standardErrors = owners.map((part, k) =>
    part < 0 ? 0 : parts[part].run.standardErrors[k],
  );

  const { run, reason } = parts.find(({ run }) => !run.converged) ?? parts[0];
  const { vartype, variables, kernel } = run;
  return {
    ...{ ...facts, method: run.tempering ? 'tempering' : 'sampling', exact: false },
    ...{
      reason: [why, reason ?? []].flat().join('; '),
      logZ: null,
      elimination: elimination?.cost ?? null,
    },
    ...{ kernel, seed: parts[0].run.seed, lattice, vartype, variables, ...namedValues(model) },
    ...{ marginals, ...nested(model, marginals), standardErrors },
    warnings: [...new Set(parts.flatMap(({ run }) => run.warnings))],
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
    warnings: [roundingDoubt(logZ) ?? [], constantDoubt(model)].flat(),
  };
}
