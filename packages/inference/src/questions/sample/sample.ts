import type { DiagnoseOptions, Diagnosis } from '@cubewalk/analysis/chains';
import {
  stateSpace,
  type Chain,
  type Init,
  type Model,
  type Run,
  type RunOptions,
  type Seed,
  type Spec,
  type Spins,
} from '@cubewalk/core';
import {
  DEFAULT_CHAINS,
  drive,
  INIT_RULES,
  planRun,
  specText,
  type DriveHooks,
  type DrivenRun,
  type Plan,
} from '@cubewalk/core/internal';
import type { TemperingReport } from '@cubewalk/kernels';
import { deadlineOf, secondsToReserve, type ProbeTerms } from '../../cross-check/probe-run.js';
import {
  chooseKernel,
  type ChosenKernel,
  type KernelOptions,
} from '../../defaults/choose-kernel.js';
import { clusterAdvice } from '../../defaults/cluster-moves.js';
import type { SamplerChoice } from '../../engine/chains.js';
import { OBSERVE_SCHEMA, observerOf, type ObserveOptions } from '../../observables/observables.js';
import * as is from '../../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../../problem/problem.js';
import { ownValues, spinsOf, vartypeOf } from '../../problem/values.js';
import { crossChecked, type CrossChecked } from './cross-checked.js';
import { diagnoseRun } from './diagnose-run.js';

export interface SampleOptions extends ModelOptions, KernelOptions, RunOptions, ObserveOptions {
  /**
   * `'spread'`, `'random'`, `'up'`, `'down'`, or one state for all chains or for each. A state has
   * the model's own values, for all its variables.
   * @default 'spread'
   * @example [[1, 0, 1]]
   */
  readonly init?: Init;
  /**
   * Sees every draw, each chain's in order, in the model's own values. `state` is reused, so copy
   * what is to be kept. A draw that breaks a hard constraint is not `feasible`, and does not count.
   * @example (state) => draws.push(state.slice())
   */
  readonly onDraw?: (state: Int8Array, chain: number, feasible: boolean) => void;
  /**
   * Add each chain's traces to the result, as `sampleReport` plots them.
   * @default false
   */
  readonly traces?: boolean;
}

export const SAMPLE_SCHEMA: is.Schema<SampleOptions> = {
  ...MODEL_SCHEMA,
  ...OBSERVE_SCHEMA,
  kernel: is.spec,
  score: is.spec,
  eta: is.either(is.positive, is.oneOf('auto')),
  tempering: is.flag,
  chains: is.integer(1),
  draws: is.integer(1),
  thin: is.integer(1),
  warmup: is.integer(0),
  timeLimit: is.positive,
  init: {
    ...is.either(is.oneOf(...INIT_RULES), is.listOf(is.check('a state', is.isObject))),
    choices: INIT_RULES,
  },
  onDraw: is.callback,
  traces: is.flag,
};

export interface Traces {
  readonly chains: readonly ChainTraces[];
  /** Where the variables lie on one. */
  readonly lattice: Model['lattice'];
}

export interface ChainTraces extends Pick<
  Chain,
  'logProb' | 'magnetization' | 'feasible' | 'observables'
> {
  /** In the model's own values, for all its variables. */
  readonly lastState: Int8Array;
}

export interface SampleResult
  extends
    ModelFacts,
    Diagnosis,
    Partial<Pick<CrossChecked, 'crossCheck'>>,
    Pick<Run, 'draws' | 'thin' | 'warmup' | 'complete' | 'acceptanceRate' | 'path'> {
  readonly vartype: string;
  readonly kernel: string;
  readonly score: string | null;
  readonly eta: number | null;
  readonly etaTuned: boolean;
  readonly exact: boolean;
  readonly seed: Seed;
  readonly chains: number;
  /** What the file of draws holds, where one was asked for. */
  readonly drawsFile: string | null;
  /** `null` for a run without a ladder. */
  readonly tempering: TemperingReport | null;
  /** Only with the option `traces`. */
  readonly traces?: Traces;
}

/**
 * Marginals with error bars, and warnings where they are not to be trusted.
 * @example
 * const { marginals, standardErrors, warnings } = await sample(target, { seed: 1 });
 */
export async function sample(
  target: Model | Spec,
  options: SampleOptions = {},
): Promise<SampleResult> {
  const valid = is.checked(options, SAMPLE_SCHEMA);
  return sampleProblem(openProblem(target, valid), valid);
}

/** Drives the chains of a planned run. One that keeps checkpoints adds to the hooks. */
export type ChainRunner = (
  chosen: ChosenKernel,
  plan: Plan,
  hooks: DriveHooks<SamplerChoice>,
) => Promise<DrivenRun<SamplerChoice>>;

export async function sampleProblem(
  ...given: Parameters<typeof sampleAndCheck>
): Promise<SampleResult> {
  return (await sampleAndCheck(...given)).result;
}

export interface CheckedRun extends Pick<CrossChecked, 'missed'> {
  readonly result: SampleResult;
  readonly lastStates: readonly Spins[];
}

/** With what a later run on the same model needs to know. */
export async function sampleAndCheck(
  problem: Problem,
  options: Asked<SampleOptions> & DiagnoseOptions & Pick<ProbeTerms, 'leads'>,
  runChains: ChainRunner = ({ tuner }, plan, hooks) =>
    problem.host.withEngine((engine) => drive(problem.model, engine, tuner, plan, hooks)),
): Promise<CheckedRun> {
  const { model, registry, facts, lattice, seconds } = problem;
  const began = performance.now() - 1000 * seconds;
  const { kernel, score, eta, tempering, signal, onProgress, onDraw, traces } = options;
  const { chains = DEFAULT_CHAINS, draws, thin, warmup, init, seed, timeLimit } = options;
  const chosen = chooseKernel(
    registry,
    model,
    { kernel, score, eta, tempering },
    chains,
    timeLimit,
  );
  const plan = planRun(model, chosen.tuner, {
    ...{ chains, draws, thin, warmup, seed, timeLimit },
    init:
      typeof init === 'object'
        ? init.map((state, index) => spinsOf(model, state, `Initial state ${index}`))
        : init,
  });
  onProgress?.({ stage: 'warm-up', fraction: 0 });
  const run = await runChains(chosen, plan, {
    ...{ signal, onProgress, secondsUsed: seconds, secondsReserved: secondsToReserve(timeLimit) },
    onDraws: onDraw && eachDraw(model, onDraw),
    observer: observerOf(model, options.observe),
  });
  const diagnosis = diagnoseRun(model, run, chosen, options.advice);
  const stop = { leads: options.leads, signal, deadline: deadlineOf(began, timeLimit) };
  const { missed, ...checked } = await crossChecked(problem, run, chosen, diagnosis, stop);
  const ran = { kernel: chosen.kernel, draws: chains * run.draws };
  const hint = !tempering && !options.advice && clusterAdvice(problem, ran, diagnosis);
  const result = {
    ...facts,
    vartype: vartypeOf(model),
    kernel: specText(chosen.kernel),
    score: chosen.score && specText(chosen.score),
    eta: run.setting.eta ?? null,
    etaTuned: chosen.eta === 'auto',
    exact: chosen.exact,
    path: run.path,
    seed: run.seed,
    chains,
    draws: run.draws,
    thin: run.thin,
    warmup: run.warmup,
    complete: run.complete,
    acceptanceRate: run.acceptanceRate,
    drawsFile: null,
    ...diagnosis,
    ...checked,
    warnings: checked.warnings.map((text) =>
      hint && text === diagnosis.warnings[0] ? `${text} ${hint}` : text,
    ),
    ...(traces && { traces: { lattice, chains: run.chains.map((one) => tracesOf(model, one)) } }),
  };
  return { result, missed, lastStates: run.chains.map(({ lastState }) => lastState) };
}

function eachDraw(
  model: Model,
  onDraw: NonNullable<SampleOptions['onDraw']>,
): DriveHooks<unknown>['onDraws'] {
  const x = new Int8Array(model.dimension);
  const [space, state] = [stateSpace(model), ownValues(model, x)];
  return (records) =>
    records.forEach(({ packed, feasible }, chain) =>
      feasible.forEach((counts, draw) =>
        onDraw(ownValues(model, space.unpack(packed, draw, x), state), chain, counts === 1),
      ),
    );
}

function tracesOf(
  model: Model,
  { logProb, magnetization, feasible, observables, lastState }: Chain,
): ChainTraces {
  return {
    logProb,
    magnetization,
    feasible,
    ...(observables && { observables }),
    lastState: ownValues(model, lastState),
  };
}
