import {
  InputError,
  isTarget,
  modelName,
  Random,
  variableNames,
  type ChainState,
  type Model,
  type Seed,
  type Spec,
  type Vartype,
} from '@cubewalk/core';
import { freshSeed, untilStopped } from '@cubewalk/core/internal';
import { denoiserOf } from '@cubewalk/scores';
import * as is from '../options/schema.js';
import {
  assignmentsOf,
  MODEL_SCHEMA,
  openProblem,
  shapeModel,
  type Asked,
  type Assignments,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../problem/problem.js';
import { ownValues } from '../problem/values.js';

export interface GenerateOptions extends ModelOptions {
  /** @default 64, or one for each state of `from` where it has several */
  readonly draws?: number;
  /**
   * Calls of the denoiser for each draw. The error falls as 1/steps.
   * @default 64
   */
  readonly steps?: number;
  /**
   * Noisy states to denoise, of ±1 or 0/1. The draws take them in turn.
   * @default none: the draws start from pure noise
   */
  readonly from?: readonly ArrayLike<number>[];
  /**
   * The chance with which the noise in `from` flipped each value, up to 0.5.
   * @example 0.1
   */
  readonly flipProbability?: number;
}

export const GENERATE_SCHEMA: is.Schema<GenerateOptions> = {
  ...MODEL_SCHEMA,
  draws: is.integer(1),
  steps: is.integer(1),
  from: is.listOf(
    is.check('a list of numbers', (state) => is.isObject(state) && 'length' in state),
  ),
  flipProbability: is.check(
    'a number from 1e-9 to 0.5',
    (value) => typeof value === 'number' && value >= 1e-9 && value <= 0.5,
  ),
};

export interface GenerateResult extends ModelFacts {
  readonly seed: Seed;
  readonly draws: number;
  readonly steps: number;
  /** False where a signal cut it short. */
  readonly complete: boolean;
  readonly vartype: Vartype;
  readonly variables: string[];
  /** The share of the draws with each variable at 1, and its error from their number alone. */
  readonly marginals: number[];
  readonly standardErrors: number[];
  /** The draws, in the model's own values. */
  readonly states: Int8Array[];
  readonly warnings: string[];
}

const DEFAULTS = { draws: 64, steps: 64 };
const MAX_VALUES = 2 ** 30;
/** A thread's batch, at least, and the values in it, at most. */
const BATCH = { draws: 16, values: 2 ** 13 };
const INPAINTING =
  'Clamped variables only follow their own noising path, so the others are drawn approximately ' +
  'from their conditional law, and more steps do not remove that error.';

/**
 * Independent draws from a denoiser, from pure noise or from given noisy states. A small target
 * serves through its ideal denoiser.
 * @example
 * const { states } = await generate({ dimension, denoise }, { draws: 100, clamp: { 0: 1 } });
 */
export async function generate(
  denoiser: Model | Spec,
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  const { clamp, ...valid } = is.checked(options, GENERATE_SCHEMA);
  return generateProblem(openProblem(denoiser, valid), valid, [assignmentsOf(clamp)]);
}

/** The problem has all its variables, since the denoiser must see the fixed ones with their noise. */
export async function generateProblem(
  { model, facts, host }: Problem,
  {
    from,
    flipProbability,
    seed = freshSeed(),
    signal,
    onProgress,
    ...size
  }: Asked<GenerateOptions>,
  assignments: readonly Assignments[],
): Promise<GenerateResult> {
  const { dimension } = model;
  const { steps = DEFAULTS.steps, draws = from && from.length > 1 ? from.length : DEFAULTS.draws } =
    size;
  requireDenoiser(model, draws);
  if ((from === undefined) !== (flipProbability === undefined))
    throw new InputError(
      '--from and --flip-probability go together: the noisy states, and their noise.',
    );
  const noisy = from && noisySpins(from, dimension);
  const clamped = shapeModel(model, assignments).embedding?.fixed;
  const earlier = model.embedding?.fixed;
  const fixed = clamped && [...clamped].filter((_, i) => !earlier?.[i]);
  const generation = { steps, start: 1 - 2 * (flipProbability ?? 0.5), fixed };

  function first(draw: number): ChainState {
    const random = Random.fromSeed(seed, draw);
    const spins = noisy?.[draw % noisy.length] ?? new Int8Array(dimension).map(() => random.spin());
    return { spins, random: random.save() };
  }
  const states: Int8Array[] = [];
  const batch = host.threads * Math.max(BATCH.draws, Math.floor(BATCH.values / dimension));
  onProgress?.({ stage: 'generating', fraction: 0 });
  await host.withEngine(async (engine) => {
    const began = performance.now();
    while (states.length < draws && !signal?.aborted) {
      const done = states.length;
      const starts = Array.from({ length: Math.min(batch, draws - done) }, (_, k) =>
        first(done + k),
      );
      const secondsLeft = done && ((performance.now() - began) / 1000 / done) * (draws - done);
      const segment = { states: starts, from: 0, to: 1 };
      const work = engine.run({ kernel: 'dups', generation }, segment, secondsLeft);
      for (const { state } of (await untilStopped(work, signal)) ?? [])
        states.push(ownValues(model, state.spins));
      onProgress?.({ stage: 'generating', fraction: states.length / draws });
      await new Promise((resolve) => setTimeout(resolve));
    }
  });
  if (states.length === 0) signal?.throwIfAborted();

  const variables = variableNames(model);
  const count = states.length;
  const marginals = variables.map(
    (_, i) => states.reduce((ups, x) => ups + Number(x[i] > 0), 0) / count,
  );
  const standardErrors = marginals.map((share, i) => {
    // Half a draw more of each value keeps the error of one that never changed above 0.
    const p = (share * count + 0.5) / (count + 1);
    return clamped?.[i] ? 0 : Math.sqrt((p * (1 - p)) / count);
  });
  return {
    ...{ ...facts, seed, draws: count, steps, complete: count === draws },
    ...{ vartype: model.vartype ?? 'spin', variables, marginals, standardErrors, states },
    warnings: fixed?.some(Boolean) ? [INPAINTING] : [],
  };
}

function requireDenoiser(model: Model, draws: number): void {
  denoiserOf(model);
  if (isTarget(model) && model.isFeasible) {
    throw new InputError(
      `Generation cannot keep the hard constraints of ${modelName(model)}. Use sample.`,
    );
  }
  const most = Math.floor(MAX_VALUES / (model.dimension + 256));
  if (draws > most)
    throw new InputError(`With ${model.dimension} variables, at most ${most} draws fit in memory.`);
}

function noisySpins(from: readonly ArrayLike<number>[], dimension: number): Int8Array[] {
  if (from.length === 0) throw new InputError('--from holds no state.');
  let low: number | undefined;
  return from.map((state, k) => {
    if (state.length !== dimension)
      throw new InputError(
        `State ${k} of --from has ${state.length} values for ${dimension} variables.`,
      );
    return Int8Array.from(state, (value, i) => {
      if (value === 1) return 1;
      if ((value === 0 || value === -1) && value === (low ??= value)) return -1;
      throw new InputError(
        `State ${k} of --from has ${value} at place ${i}, but its values must be −1 and 1, or 0 and 1.`,
      );
    });
  });
}
