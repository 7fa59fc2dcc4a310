import {
  requirePositive,
  requireTarget,
  type Model,
  type RunControl,
  type Seed,
  type Spins,
  type Target,
} from '@cubewalk/core';
import {
  drive,
  fixedSetting,
  freshSeed,
  inlineEngine,
  planRun,
  probeModel,
  type DrivenRun,
  type Engine,
} from '@cubewalk/core/internal';
import type { KernelFor } from '../replicas/replicas.js';
import { replicate, sweepFor } from '../replicas/replicate.js';
import { annealingSampler, type AnnealingMemory, type Cooling } from './annealing-sampler.js';
import { descend, isBetter, lateAfter, type Candidate } from './descent.js';
import { improveByForcing } from './forcing.js';
import { temperatureRange, type Range } from './range.js';
import { byClock, byWork, FIRST_ROUNDS } from './restarts.js';

export interface AnnealOptions extends RunControl {
  /** @default a fresh one, which the result reports */
  readonly seed?: Seed;
  /**
   * The seconds to use.
   * @default none: the work is fixed by the model's size, and takes a few seconds
   */
  readonly timeLimit?: number;
  /**
   * Annealed side by side in each restart.
   * @default two sets of SIMD lanes, or else 8
   */
  readonly chains?: number;
  /**
   * Builds the kernel of a stage from its p^β.
   * @default the Gibbs sweep
   * @example (target) => gibbs({ target })
   */
  readonly kernel?: KernelFor;
}

/** What a caller with threads of its own adds. */
export interface HostedAnnealOptions extends AnnealOptions {
  readonly secondsUsed?: number;
  /**
   * The threads among which the engine shares the chains.
   * @default 2, whatever the engine
   */
  readonly workers?: number;
  /**
   * Where `annealingSampler` runs with that kernel.
   * @default in this thread
   */
  readonly engine?: Engine<Cooling>;
  /** After each restart: the best state so far, and those in which its chains ended. */
  readonly onStates?: (states: readonly Candidate[]) => void;
}

export interface Annealed extends Range {
  /** The best state found: a feasible one, where any was met. */
  readonly spins: Spins;
  /** Worked out afresh from `spins`. */
  readonly logProb: number;
  readonly feasible: boolean;
  readonly seed: Seed;
  /** Chains that were cooled to the end, and how many found a state this good: none where a forcing move did. */
  readonly anneals: number;
  readonly hits: number;
  /** Of the longest anneal. For the Gibbs sweep, a round is one sweep. */
  readonly rounds: number;
  /** False where a signal ended the search. */
  readonly complete: boolean;
}

const MIN_CHAINS_PER_WORKER = 4;
/** Of a restart's work, for the forcing moves on its best state. */
const FORCING_SHARE = 0.03;
/** Of a time limit: for finding the temperatures, and for the descent of a restart that it cuts. */
const SHARE_OF_LIMIT = { range: 0.25, descent: 0.1 };
const LONGEST_LATE_DESCENT_SECONDS = 0.5;
const MIN_STAGES = 256;
const MAX_ROUNDS_PER_STAGE = 16;
/** Equally good states can differ by this share of log p, through the order of its sum. */
const ROUNDING = 1e-12;

/** Looks for the state of highest p, by restarts of simulated annealing that grow ever longer. */
export async function anneal(model: Model, options: AnnealOptions = {}): Promise<Annealed> {
  probeModel(model);
  return hostedAnneal(model, options);
}

export async function hostedAnneal(model: Model, options: HostedAnnealOptions): Promise<Annealed> {
  const began = performance.now() / 1000 - (options.secondsUsed ?? 0);
  const elapsed = (): number => performance.now() / 1000 - began;
  const target = requireTarget(model, 'Annealing');
  const { kernel = sweepFor, seed = freshSeed(), timeLimit, signal } = options;
  if (timeLimit !== undefined) requirePositive('The time limit', timeLimit);
  const { lanes, secondsPerRound } = replicate(target, kernel);
  const { workers = 2, chains = workers * Math.max(lanes, MIN_CHAINS_PER_WORKER) } = options;
  const engine =
    options.engine ??
    inlineEngine(target, (cooling: Cooling) => annealingSampler(target, kernel, cooling));
  const range = temperatureRange(target, timeLimit && SHARE_OF_LIMIT.range * timeLimit);
  // Only from here on can a signal be heard.
  options.onProgress?.({ stage: 'annealing', fraction: 0 });
  const restarts =
    timeLimit === undefined ? byWork(chains * secondsPerRound) : byClock(timeLimit, elapsed);

  const search = new Search(
    target,
    Math.min(SHARE_OF_LIMIT.descent * (timeLimit ?? Infinity), LONGEST_LATE_DESCENT_SECONDS),
  );
  for (let rounds = FIRST_ROUNDS, count = 0; rounds > 0; count++) {
    const cooling = coolingOf(range, rounds);
    const tuner = fixedSetting(cooling);
    const plan = planRun(target, tuner, {
      ...{ chains, timeLimit, seed: `${seed} restart ${count}`, init: 'random' },
      ...{ warmup: cooling.stages - 1, draws: 1, thin: 1 },
    });
    const run = await drive(target, engine, tuner, plan, {
      signal,
      secondsUsed: elapsed(),
      onProgress: ({ fraction }) =>
        options.onProgress?.({ stage: 'annealing', fraction: restarts.progress(rounds, fraction) }),
    });
    const found = search.add(run);
    const affordable = (FORCING_SHARE * rounds * chains * target.dimension) / lanes;
    const until = Math.min(
      timeLimit ?? Infinity,
      elapsed() + FORCING_SHARE * (timeLimit ?? Infinity),
    );
    if (run.complete && !signal?.aborted)
      search.force((visits) => visits < affordable && elapsed() < until);
    options.onStates?.([search.result(), ...found]);
    rounds = run.complete ? restarts.after(rounds, search.agreement(chains)) : 0;
  }
  return { ...search.result(), ...range, seed, complete: !signal?.aborted };
}

function coolingOf(range: Range, rounds: number): Cooling {
  const roundsPerStage = Math.min(Math.ceil(rounds / MIN_STAGES), MAX_ROUNDS_PER_STAGE);
  return { ...range, stages: Math.ceil(rounds / roundsPerStage), roundsPerStage };
}

/** The best of all restarts so far. */
class Search {
  /** The best that annealing reached, and the best after forcing moves. */
  private best?: Candidate;
  private forced?: Candidate;
  private isForcedThrough = false;
  private readonly ends: Omit<Candidate, 'spins'>[] = [];
  private rounds = 0;

  constructor(
    private readonly target: Target,
    private readonly lateDescentSeconds: number,
  ) {}

  add({ chains, complete, setting }: DrivenRun<Cooling>): Candidate[] {
    const found = chains.flatMap(({ memory }) => (memory as AnnealingMemory)?.best ?? []);
    if (complete) {
      this.ends.push(...found.map(({ logProb, feasible }) => ({ logProb, feasible })));
      this.rounds = Math.max(this.rounds, setting.stages * setting.roundsPerStage);
    }
    const leader = found.reduce((a, b) => (isBetter(b, a) ? b : a), found[0]);
    // A restart that was cut short has not had its descent.
    const candidate = complete
      ? leader
      : descend(
          this.target,
          leader?.spins ?? chains[0].lastState,
          lateAfter(this.target, this.lateDescentSeconds),
        );
    if (isBetter(candidate, this.best)) [this.best, this.isForcedThrough] = [candidate, false];
    return found;
  }

  force(mayGoOn: (visits: number) => boolean): void {
    if (this.isForcedThrough) return;
    const { isThorough, ...end } = improveByForcing(this.target, this.best as Candidate, mayGoOn);
    this.isForcedThrough = isThorough;
    if (isBetter(end, this.forced)) this.forced = end;
  }

  /** The share of the last anneals that reached the best of all. */
  agreement(anneals: number): number {
    return this.hits(this.best as Candidate, anneals) / anneals;
  }

  result(): Candidate & Pick<Annealed, 'anneals' | 'hits' | 'rounds'> {
    const { forced, ends, rounds } = this;
    const best = forced && isBetter(forced, this.best) ? forced : (this.best as Candidate);
    return { ...best, anneals: ends.length, hits: this.hits(best, ends.length), rounds };
  }

  private hits({ logProb, feasible }: Candidate, amongLast: number): number {
    const level = logProb - ROUNDING * Math.abs(logProb);
    const ends = this.ends.slice(-amongLast);
    return ends.filter((end) => end.feasible === feasible && end.logProb >= level).length;
  }
}
