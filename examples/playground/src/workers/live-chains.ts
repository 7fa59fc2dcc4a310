import { summarize } from '@cubewalk/analysis/chains';
import {
  hammingDistance,
  samplerOf,
  type ChainBatch,
  type ChainState,
  type Kernel,
  type Sampler,
  type Spins,
  type Target,
} from '@cubewalk/core';
import type { Figures, PanelFrame } from '../messages.js';

/** The most steps that are remembered. */
const WINDOW = 20_000;
const MIN_STEPS = 40;
const MILLISECONDS_BETWEEN_FIGURES = 500;
const NO_FIGURES: Figures = {
  acceptance: null,
  flips: null,
  ess: null,
  essPerSecond: null,
  rhat: null,
};

interface Step {
  readonly logProbs: Float64Array;
  /** The share of the chains that accepted, and NaN for a kernel that never rejects. */
  readonly accepted: number;
  /** Of the first chain. */
  readonly flips: number;
}

/** A few chains of one kernel that run for ever, with figures from their latest steps. */
export class LiveChains {
  private readonly sampler: Sampler;
  private readonly batch: ChainBatch;
  private readonly chains: number[];
  private readonly scratch: Spins;
  private readonly shown: Spins;
  private history: Step[] = [];
  private steps = 0;
  private milliseconds = 0;
  private figures = NO_FIGURES;
  private figuresAt = -Infinity;

  constructor(
    private readonly target: Target,
    kernel: Kernel,
    states: readonly ChainState[],
  ) {
    this.sampler = samplerOf(target, kernel);
    this.batch = this.sampler.createBatch(states.length);
    this.batch.load(states);
    this.chains = [...states.keys()];
    this.shown = states[0].spins.slice();
    this.scratch = this.shown.slice();
  }

  save(): ChainState[] {
    return this.batch.save();
  }

  step(): void {
    const { batch, chains, scratch, shown } = this;
    const began = performance.now();
    batch.advance(1);
    if (++this.steps % (this.sampler.reloadInterval ?? Infinity) === 0) batch.load(batch.save());
    this.milliseconds += performance.now() - began;

    const accepted = mean(chains, (chain) => batch.takeCounters?.(chain).accepted ?? NaN);
    const logProbs = this.logProbs();
    batch.read(0, scratch);
    this.history.push({ logProbs, accepted, flips: hammingDistance(shown, scratch) });
    shown.set(scratch);
    if (this.history.length > WINDOW) this.history = this.history.slice(WINDOW / 4);
  }

  frame(): PanelFrame {
    const isDue = performance.now() - this.figuresAt > MILLISECONDS_BETWEEN_FIGURES;
    if (isDue && this.steps >= MIN_STEPS) {
      this.figures = this.measure();
      this.figuresAt = performance.now();
    }
    const logProbs = this.logProbs();
    const logProbPerSite = mean(this.chains, (chain) => logProbs[chain]) / this.target.dimension;
    return { ...this.figures, spins: this.shown, path: this.sampler.path, logProbPerSite };
  }

  private logProbs(): Float64Array {
    const { batch, chains, scratch } = this;
    const logProbs = new Float64Array(chains.length);
    if (batch.recorder) batch.recorder.measure(logProbs, new Float64Array(chains.length));
    else {
      for (const chain of chains) {
        batch.read(chain, scratch);
        logProbs[chain] = this.target.logProb(scratch);
      }
    }
    return logProbs;
  }

  private measure(): Figures {
    // The first half of the steps is warm-up.
    const kept = this.history.slice(-Math.ceil(this.steps / 2));
    const traces = this.chains.map((chain) => kept.map(({ logProbs }) => logProbs[chain]));
    const { essBulk, rhat } = summarize(traces);
    const seconds = (kept.length * this.milliseconds) / this.steps / 1000;
    const acceptance = mean(kept, ({ accepted }) => accepted);
    return {
      acceptance: Number.isNaN(acceptance) ? null : acceptance,
      flips: mean(kept, ({ flips }) => flips),
      ess: essBulk && (1000 * essBulk) / (kept.length * traces.length),
      essPerSecond: essBulk && seconds > 0 ? essBulk / seconds : null,
      rhat,
    };
  }
}

function mean<T>(items: readonly T[], value: (item: T) => number): number {
  return items.reduce((sum, item) => sum + value(item), 0) / items.length;
}
