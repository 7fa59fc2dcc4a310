import {
  requireInteger,
  requireTarget,
  stateSpace,
  type Chain,
  type Model,
  type RunControl,
  type RunOptions,
  type Seed,
  type Target,
} from '@cubewalk/core';
import {
  drive,
  inlineEngine,
  planRun,
  probeModel,
  type DrivenRun,
  type Engine,
  type Tuner,
} from '@cubewalk/core/internal';
import type { KernelFor } from '../replicas/replicas.js';
import { sweepFor } from '../replicas/replicate.js';
import { ladderTuner } from './ladder-tuner.js';
import type { Ladder } from './ladder.js';
import { temperingReport, type TemperingReport } from './report.js';
import { logRatio, type Stones } from './stepping-stones.js';
import type { TemperingMemory } from './tempered-chain.js';
import { temperedSampler } from './tempered-sampler.js';

export interface LogZOptions extends Pick<RunOptions, 'seed' | 'timeLimit'>, RunControl {
  /**
   * Independent runs, from whose spread the error comes.
   * @default 12
   */
  readonly runs?: number;
  /**
   * Builds the kernel of a rung from its p^β.
   * @default the Gibbs sweep
   * @example (target) => gibbs({ target })
   */
  readonly kernel?: KernelFor;
}

/** What a caller with threads of its own adds. */
export interface HostedLogZOptions extends LogZOptions {
  readonly secondsUsed?: number;
  readonly secondsReserved?: number;
  /**
   * Where `temperedSampler` runs with that kernel.
   * @default in this thread
   */
  readonly engine?: Engine<Ladder>;
}

export interface LogZEstimate {
  /** `null` where there is no estimate; a warning then says why. */
  readonly logZ: number | null;
  readonly standardError: number | null;
  readonly seed: Seed;
  readonly runs: number;
  /** Rounds of swaps in each run, after warm-up. */
  readonly rounds: number;
  /** False where a signal or the time limit left no room to finish. */
  readonly complete: boolean;
  /** Of the draws at β = 1. `null` for a target without hard constraints. */
  readonly feasibleShare: number | null;
  readonly tempering: TemperingReport;
  readonly warnings: string[];
}

/** With fewer, the error is itself so uncertain that four times it is often exceeded. */
const DEFAULT_RUNS = 12;
/** The draws serve only to count the feasible share. */
const DRAWS_OF_BUDGET = { constrained: 50_000, free: 1000 };
/** Warm-up is a third as long as what follows, and so has about one round trip for each replica. */
const TRIPS_PER_REPLICA = 4;
const MIN_FEASIBLE = 100;
/** Beyond this, single runs' estimates of Z are skewed, and tend to share a bias from warm-up. */
const LARGEST_ERROR = 0.1;
const ROUNDING = 1e-14;

/** log Z by stepping stones over a tuned ladder, from the number of states at β = 0. */
export async function estimateLogZ(model: Model, options: LogZOptions = {}): Promise<LogZEstimate> {
  probeModel(model);
  return (await hostedLogZ(model, options)).estimate;
}

export async function hostedLogZ(
  model: Model,
  options: HostedLogZOptions,
): Promise<{ estimate: LogZEstimate; run: DrivenRun<Ladder> }> {
  const target = requireTarget(model, 'log Z');
  const { runs = DEFAULT_RUNS, kernel = sweepFor, seed, timeLimit } = options;
  requireInteger('The number of runs', runs, 2);
  const ladders = ladderTuner(target, kernel, runs);
  const tuner: Tuner<Ladder> = {
    ...ladders,
    next: (done) => ({ ...ladders.next(done), weighs: done.length === ladders.shares.length }),
  };
  const engine =
    options.engine ??
    inlineEngine(target, (ladder: Ladder) => temperedSampler(target, kernel, ladder));
  const plan = {
    ...planRun(target, tuner, { chains: runs, seed, timeLimit }),
    drawsOfBudget: DRAWS_OF_BUDGET[target.isFeasible ? 'constrained' : 'free'],
  };
  const run = await drive(target, engine, tuner, plan, options);
  const tempering = temperingReport(run.setting, run);
  const { warnings, ...estimate } = estimateFrom(target, run);
  const doubt = tempering.doubt ?? unsettled(tempering, runs);
  if (estimate.logZ !== null && doubt) {
    warnings.unshift(`${doubt} log Z may be off by more than its error. Allow more time.`);
  }
  const { complete } = run;
  return { estimate: { ...estimate, seed: run.seed, runs, complete, tempering, warnings }, run };
}

/** Replicas that have not settled bias all runs alike, which their spread cannot show. */
function unsettled({ roundTrips, betas }: TemperingReport, runs: number): string | null {
  const needed = TRIPS_PER_REPLICA * betas.length * runs;
  if (roundTrips >= needed) return null;
  return `Too few round trips for the replicas to have settled: ${roundTrips}, where ${needed} are needed.`;
}

const stonesOf = ({ memory }: Chain): Stones | undefined =>
  (memory as TemperingMemory | undefined)?.stones;

function feasibleDraws(chains: readonly Chain[]): number {
  return chains.flatMap(({ blocks }) => blocks).reduce((sum, { draws }) => sum + draws, 0);
}

function estimateFrom(
  target: Target,
  { chains, draws }: DrivenRun<Ladder>,
): Pick<LogZEstimate, 'logZ' | 'standardError' | 'rounds' | 'feasibleShare' | 'warnings'> {
  const rounds = stonesOf(chains[0])?.rounds ?? 0;
  const shareIn = (some: readonly Chain[]): number =>
    target.isFeasible ? feasibleDraws(some) / (draws * some.length) : 1;
  const feasibleShare = target.isFeasible && draws > 0 ? shareIn(chains) : null;
  const none = { logZ: null, standardError: null, rounds, feasibleShare };
  if (rounds === 0 || Number.isNaN(shareIn(chains))) {
    return { ...none, warnings: ['The run ended too soon for an estimate. Allow more time.'] };
  }
  const fix = 'Raise the penalty, or allow more time.';
  if (feasibleShare === 0) {
    const finding = 'No draw met all hard constraints, so there is no estimate, and Z may be 0.';
    return { ...none, warnings: [`${finding} ${fix}`] };
  }

  const logZOf = (some: readonly Chain[]): number =>
    stateSpace(target).logSize + logRatio(some.map(stonesOf) as Stones[]) + Math.log(shareIn(some));
  const error = jackknifeError(chains.map((out) => logZOf(chains.filter((run) => run !== out))));
  const warnings = [];
  if (target.isFeasible && feasibleDraws(chains) < MIN_FEASIBLE) {
    warnings.push(`Only ${feasibleDraws(chains)} of the draws met all hard constraints. ${fix}`);
  }
  if (!(error <= LARGEST_ERROR)) {
    warnings.push('The runs differ too widely for their error to be trusted. Allow more time.');
  }
  if (error <= ROUNDING * Math.abs(logZOf(chains))) {
    warnings.push(
      'Every draw had the same log p, so the error of 0 holds only if no rare state was missed.',
    );
  }
  const standardError = Number.isFinite(error) ? error : null;
  return { logZ: logZOf(chains), standardError, rounds, feasibleShare, warnings };
}

/** From the estimates that each leave one run out. */
function jackknifeError(estimates: readonly number[]): number {
  const { length } = estimates;
  const mean = estimates.reduce((sum, value) => sum + value) / length;
  const squares = estimates.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return Math.sqrt(((length - 1) / length) * squares);
}
