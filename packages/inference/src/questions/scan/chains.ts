import { stateSpace, type ChainState, type Model } from '@cubewalk/core';
import {
  addCounters,
  OutOfTime,
  Pace,
  untilStopped,
  type ChainRecord,
  type Engine,
  type Phase,
  type Segment,
} from '@cubewalk/core/internal';
import { secondsLeft, type Stop } from '../../cross-check/allowance.js';
import type { SamplerChoice } from '../../engine/chains.js';

/** A stretch ends after so many steps, or else after about so many seconds. */
export type Length = { readonly steps: number } | { readonly seconds: number };

export interface Taking {
  readonly thin: number;
  readonly keepDraws: boolean;
  onRecords(records: readonly ChainRecord[]): void;
}

export interface Workplace {
  readonly model: Model;
  readonly engine: Engine<SamplerChoice>;
  /** Of the whole scan. */
  readonly stop: Stop;
  onSegment(): Promise<void>;
}

const MAX_BYTES_PER_SEGMENT = 2 ** 23;
const TRACE_BYTES_PER_DRAW = 13;
/** How long past the time limit a segment may go on. */
const GRACE_SECONDS = 0.5;
/** A scan has no use for the counts of marginals, so they all go into one block. */
const ONE_BLOCK = 2 ** 31;

/**
 * Chains that a scan returns to from time to time. Unlike the driver of `sample`, they keep no
 * traces, and a stretch that overruns its seconds loses no work.
 */
export class Chains {
  constructor(
    private readonly workplace: Workplace,
    public states: readonly ChainState[],
  ) {}

  /** Steps are rounded up to whole draws. It ends early only where the scan is stopped. */
  async advance(
    setting: SamplerChoice,
    length: Length,
    taking?: Taking,
  ): Promise<Phase<SamplerChoice>> {
    const { model, engine, stop, onSegment } = this.workplace;
    const phase = { setting, steps: 0, counters: {} };
    const now = (): number => performance.now() / 1000;
    const end = 'seconds' in length ? now() + length.seconds : Infinity;
    const last = 'steps' in length ? length.steps : Infinity;
    const pace = new Pace(this.states.length * model.dimension);
    const packed = taking?.keepDraws ? stateSpace(model).packedSize : 0;
    const draws = MAX_BYTES_PER_SEGMENT / this.states.length / (TRACE_BYTES_PER_DRAW + packed);
    const recording = taking && {
      thin: taking.thin,
      blockSize: ONE_BLOCK,
      keepDraws: taking.keepDraws,
    };
    while (phase.steps < last && (phase.steps === 0 || now() < end) && secondsLeft(stop) > 0) {
      const quantum = engine.sampler(setting).reloadInterval ?? 1;
      const began = now();
      const seconds = Math.min(end - began, secondsLeft(stop));
      const steps = pace.next(quantum, draws * (taking?.thin ?? Infinity), seconds);
      const [from, to] = [phase.steps, Math.min(phase.steps + steps, last)];
      const results = await this.run(setting, { states: this.states, from, to, recording });
      if (!results) break;
      this.states = results.map(({ state }) => state);
      for (const { counters } of results) addCounters(phase.counters, counters);
      taking?.onRecords(results.map(({ record }) => record as ChainRecord));
      phase.steps = to;
      pace.observe(to - from, now() - began, engine.segmentSeconds);
      await onSegment();
    }
    return phase;
  }

  private async run(
    setting: SamplerChoice,
    segment: Segment,
  ): Promise<Awaited<ReturnType<Engine<unknown>['run']>> | undefined> {
    const { engine, stop } = this.workplace;
    const seconds = secondsLeft(stop);
    try {
      const deadline = performance.now() + 1000 * (seconds + GRACE_SECONDS);
      const work = engine.run(setting, segment, seconds, deadline);
      return await untilStopped(work, stop.signal, seconds + GRACE_SECONDS);
    } catch (error) {
      if (error instanceof OutOfTime) return undefined;
      throw error;
    }
  }
}
