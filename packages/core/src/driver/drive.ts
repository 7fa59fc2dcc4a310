import type { Model } from '../contracts/target.js';
import { OutOfTime } from '../deadline.js';
import { stateSpace } from '../states/state-space.js';
import type { Phase, Tuner } from '../tuning/tuner.js';
import { blockSizeFor, drawsOfLargeSegment } from './blocks.js';
import type { Engine } from './engine.js';
import { initialStates } from './initial-states.js';
import { Pace } from './pace.js';
import { maxDraws, type Plan } from './plan.js';
import type { ChainRecord, Observer, RecordingOptions } from './recording.js';
import { absorb, startState, type RunState } from './run-state.js';
import { finishRun, type DrivenRun } from './run.js';
import type { ChainResult, Segment } from './segment.js';
import { untilStopped } from './until-stopped.js';

export interface Progress {
  /** What is under way, in a word or two. */
  readonly stage: string;
  /** Of the whole work, from 0 to 1. */
  readonly fraction: number;
  /** In a search, the objective of the best state so far. */
  readonly best?: number;
}

export interface RunControl {
  /** Ends the run early, with what it has so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface DriveHooks<Setting> extends RunControl {
  /** Gets each chain's next draws, packed. Without it the draws themselves are not kept. */
  readonly onDraws?: (records: readonly Required<ChainRecord>[]) => void;
  /** Its traces are kept with those of log p, and the draws that it has seen are not. */
  readonly observer?: Observer;
  /** Called after each segment with a state from which the run can resume. */
  readonly onState?: (state: RunState<Setting>) => void;
  readonly resume?: RunState<Setting>;
  /** Time that the caller has used, such as for reading the model. It counts against the limit. */
  readonly secondsUsed?: number;
  /** Time that a budget leaves for the caller to check the result. */
  readonly secondsReserved?: number;
}

const WARMUP_SHARE_OF_BUDGET = 0.25;
/** A budget's thinning aims at so many draws of all chains: enough to lose next to nothing. */
const DRAWS_OF_BUDGET = 100_000;
/** A short budget takes fewer, so that their diagnostics fit in its reserve. */
const DRAWS_PER_SECOND = 20_000;
/** What a budget leaves for the caller's work on the result: a share of it, up to some seconds. */
const RESERVE = { share: 0.04, seconds: 0.5 };
const MAX_BYTES_PER_SEGMENT = 2 ** 23;
const TRACE_BYTES_PER_DRAW = 13;
/** How long past the time limit a segment may go on: a share of the limit, up to some seconds. */
const GRACE = { share: 0.1, seconds: 2 };
const SECONDS_BETWEEN_YIELDS = 0.05;

/** Runs warm-up and draws, segment by segment. It owns all bookkeeping; the engine only steps. */
export function drive<Setting>(
  model: Model,
  engine: Engine<Setting>,
  tuner: Tuner<Setting>,
  plan: Plan,
  hooks: DriveHooks<Setting> = {},
): Promise<DrivenRun<Setting>> {
  return new Driver(model, engine, tuner, plan, hooks).run();
}

/** A phase ends at a number of steps, or at a time on the run's clock. */
interface PhaseEnd {
  readonly steps: number;
  readonly seconds: number;
}

class Driver<Setting> {
  private readonly state: RunState<Setting>;
  private readonly pace: Pace;
  private readonly clockZero: number;
  private readonly isBudget: boolean;
  private readonly limit: number;
  private lastYield: number;

  constructor(
    private readonly model: Model,
    private readonly engine: Engine<Setting>,
    private readonly tuner: Tuner<Setting>,
    private readonly plan: Plan,
    private readonly hooks: DriveHooks<Setting>,
  ) {
    const { chains, seed, init } = plan;
    this.state =
      hooks.resume ?? startState(seed, initialStates(stateSpace(model), chains, seed, init));
    this.pace = new Pace(chains * model.dimension);
    this.isBudget = plan.draws === undefined;
    // A budget is spent once. A limit on a run of fixed length starts anew with each resumption.
    const spent = (this.isBudget ? this.state.seconds : 0) + (hooks.secondsUsed ?? 0);
    this.clockZero = performance.now() / 1000 - spent;
    const { timeLimit = Infinity } = plan;
    const reserve =
      Math.min(RESERVE.share * timeLimit, RESERVE.seconds) + (hooks.secondsReserved ?? 0);
    this.limit = this.isBudget ? timeLimit - reserve : timeLimit;
    this.lastYield = spent;
  }

  async run(): Promise<DrivenRun<Setting>> {
    const { state, tuner, plan } = this;
    const warmupPhases = tuner.shares.length;
    let going = true;
    for (
      let index = Math.max(0, state.phases.length - 1);
      going && index <= warmupPhases;
      index++
    ) {
      const phase = (state.phases[index] ??= {
        setting: tuner.next(state.phases),
        steps: 0,
        counters: {},
      });
      if (index < warmupPhases) {
        going = await this.runPhase(phase, this.warmupEnd(index));
        if (going && tuner.watchedChains) {
          const watched = state.chains.slice(0, tuner.watchedChains);
          phase.lastStates = watched.map((chain) => chain.state.spins.slice());
        }
      } else {
        state.thin ??= plan.thin ?? this.defaultThin();
        if (this.hooks.observer) this.pace.restart();
        going = await this.runPhase(phase, {
          steps: maxDraws(plan) * state.thin,
          seconds: Infinity,
        });
      }
    }
    const complete = this.isBudget
      ? state.draws > 0 && !this.hooks.signal?.aborted
      : state.draws === plan.draws;
    const { path } = this.engine.sampler(state.phases[state.phases.length - 1].setting);
    return finishRun(this.model, state, {
      complete,
      path,
      warmupPhases,
      observed: this.hooks.observer?.names,
      thin: state.thin ?? plan.thin ?? 1,
    });
  }

  private now(): number {
    return performance.now() / 1000 - this.clockZero;
  }

  private warmupEnd(index: number): PhaseEnd {
    const { shares, longestOpening = Infinity } = this.tuner;
    const most = index === 0 ? longestOpening : Infinity;
    const total = (count: number): number =>
      shares.slice(0, count).reduce((sum, share) => sum + share, 0);
    const upTo = (count: number): number => total(count) / total(shares.length);
    const { warmup } = this.plan;
    if (warmup === undefined) {
      const { secondsUsed = 0 } = this.hooks;
      const length = WARMUP_SHARE_OF_BUDGET * (this.limit - secondsUsed);
      return { steps: most, seconds: secondsUsed + upTo(index + 1) * length };
    }
    // Every phase gets one step, and the rest goes by the shares.
    const each = Math.min(1, Math.floor(warmup / shares.length));
    const rest = warmup - each * shares.length;
    const before = this.stepsDone() - this.state.phases[index].steps;
    const steps = each * (index + 1) + Math.round(rest * upTo(index + 1)) - before;
    return { steps: Math.min(steps, most), seconds: Infinity };
  }

  private defaultThin(): number {
    if (!this.isBudget) return this.tuner.thin?.(this.state.phases.slice(0, -1)) ?? 1;
    const { secondsPerStep } = this.pace;
    if (secondsPerStep === 0) return 1;
    const steps = (this.limit - this.now()) / secondsPerStep;
    const { chains, drawsOfBudget = DRAWS_OF_BUDGET } = this.plan;
    const draws = Math.min(drawsOfBudget, DRAWS_PER_SECOND * this.limit);
    return Math.max(1, Math.floor((steps * chains) / draws));
  }

  /** False where the run was stopped before the phase's end. */
  private async runPhase(phase: Phase<Setting>, end: PhaseEnd): Promise<boolean> {
    if (this.tuner.maySkipPhases && this.now() >= end.seconds) return true;
    const quantum = this.engine.sampler(phase.setting).reloadInterval ?? 1;
    this.pace.expectChange();
    while (phase.steps < end.steps && (phase.steps === 0 || this.now() < end.seconds)) {
      if (this.hooks.signal?.aborted || this.now() >= this.limit) return false;
      const secondsLeft = Math.min(end.seconds, this.limit) - this.now();
      const steps = this.pace.next(quantum, this.maxStepsInMemory(), secondsLeft);
      if (!(await this.runSegment(phase, Math.min(phase.steps + steps, end.steps)))) return false;
      await this.letEventsIn();
    }
    return true;
  }

  private keepsDraws(): boolean {
    return Boolean(this.hooks.onDraws ?? this.hooks.observer);
  }

  private maxStepsInMemory(): number {
    const { chains } = this.plan;
    const { packedSize, entries } = stateSpace(this.model);
    const packed = this.keepsDraws() ? packedSize : 0;
    const draws = Math.min(
      MAX_BYTES_PER_SEGMENT / (chains * (TRACE_BYTES_PER_DRAW + packed)),
      chains * entries > MAX_BYTES_PER_SEGMENT ? drawsOfLargeSegment(this.state.draws) : Infinity,
    );
    return draws * (this.state.thin ?? Infinity);
  }

  /** False where the run was stopped while the segment was out, which is then left behind. */
  private async runSegment(phase: Phase<Setting>, to: number): Promise<boolean> {
    const { state, hooks } = this;
    const states = state.chains.map((chain) => chain.state);
    const segment = { states, from: phase.steps, to, recording: this.recordingUpTo(to) };
    const began = this.now();
    const results = await this.resultsInTime(phase.setting, segment);
    if (!results) return false;
    const records = results.map(({ record }) => record as Required<ChainRecord>);
    const observed = segment.recording && hooks.observer && records.map(hooks.observer.observe);
    this.pace.observe(to - segment.from, this.now() - began, this.engine.segmentSeconds);

    if (segment.recording) hooks.onDraws?.(records);
    absorb(state, segment, results, observed);
    state.seconds = this.now();
    hooks.onState?.(state);
    const fraction = Math.min(
      1,
      Math.max(this.now() / this.limit, this.stepsDone() / this.stepsPlanned()),
    );
    hooks.onProgress?.({ stage: segment.recording ? 'sampling' : 'warm-up', fraction });
    return true;
  }

  private async resultsInTime(
    setting: Setting,
    segment: Segment,
  ): Promise<ChainResult[] | undefined> {
    const end = this.limit + Math.min(GRACE.share * this.limit, GRACE.seconds);
    const deadline = 1000 * (this.clockZero + end);
    try {
      const work = this.engine.run(setting, segment, this.secondsLeft(), deadline);
      return await untilStopped(work, this.hooks.signal, end - this.now());
    } catch (error) {
      if (error instanceof OutOfTime) return undefined;
      throw error;
    }
  }

  private recordingUpTo(step: number): RecordingOptions | undefined {
    const { thin } = this.state;
    if (thin === undefined) return undefined;
    const blockSize = blockSizeFor(Math.floor(step / thin), this.plan.chains);
    return { thin, blockSize, keepDraws: this.keepsDraws() };
  }

  private stepsDone(): number {
    return this.state.phases.reduce((sum, phase) => sum + phase.steps, 0);
  }

  private stepsPlanned(): number {
    const { warmup = 0, draws = Infinity, thin = 1 } = this.plan;
    return warmup + draws * (this.state.thin ?? thin);
  }

  private secondsLeft(): number {
    if (this.isBudget) return this.limit - this.now();
    return Math.min(
      this.limit - this.now(),
      (this.stepsPlanned() - this.stepsDone()) * this.pace.secondsPerStep,
    );
  }

  /** Without a turn of the event loop, no signal or timer could abort a run in this thread. */
  private async letEventsIn(): Promise<void> {
    if (this.now() - this.lastYield < SECONDS_BETWEEN_YIELDS) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.lastYield = this.now();
  }
}
