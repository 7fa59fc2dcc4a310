import type {
  ChainBatch,
  ChainState,
  Counters,
  Graph,
  Recorder,
  Spins,
  Target,
} from '@cubewalk/core';
import type { LocalRule } from '../support/langevin-rule.js';
import { Scratch, TrackedChain } from './chain.js';

export class TrackedLangevinBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly chains: TrackedChain[];

  constructor(
    target: Target,
    graph: Graph,
    private readonly rule: LocalRule,
    chains: number,
  ) {
    const scratch = new Scratch(target.dimension);
    this.chains = Array.from(
      { length: chains },
      () => new TrackedChain(target, graph, rule, scratch),
    );
  }

  load(states: readonly ChainState[]): void {
    states.forEach((state, chain) => this.chains[chain].load(state));
  }

  save(): ChainState[] {
    return this.chains.map(({ spins, random }) => ({
      spins: spins.slice(),
      random: random.save(),
    }));
  }

  read(chain: number, out: Spins): void {
    out.set(this.chains[chain].spins);
  }

  advance(steps: number): void {
    for (const chain of this.chains) {
      for (let step = 0; step < steps; step++) {
        if (this.rule.stages === 1) chain.oneStageStep();
        else chain.twoStageStep();
      }
    }
  }

  takeCounters(chain: number): Counters {
    const { counters } = this.chains[chain];
    const taken = this.rule.adjusted ? { ...counters } : {};
    counters.accepted = counters.flips = counters.squaredFlips = 0;
    return taken;
  }

  measure(logProb: Float64Array, spinSum: Float64Array): void {
    for (let k = 0; k < this.chains.length; k++) {
      logProb[k] = this.chains[k].logProb;
      spinSum[k] = this.chains[k].spinSum;
    }
  }

  count(): void {
    for (const { tally } of this.chains) tally.draws++;
  }

  takeCounts(chain: number, out: Uint32Array): void {
    this.chains[chain].tally.take(out);
  }
}
