import type { ChainBatch, ChainState, Counters, Sampler, Spins, Target } from '@cubewalk/core';
import type { KernelFor, Replicas, Replication } from '../replicas/replicas.js';
import { replicate } from '../replicas/replicate.js';
import type { Ladder } from './ladder.js';
import { SwapTally, TemperedChain } from './tempered-chain.js';

/**
 * Non-reversible parallel tempering around any exact kernel. A step is one step of the kernel on
 * every rung; after each round of steps, neighbouring rungs are offered a swap. The chain's draws
 * are those of its last rung, where β = 1.
 */
export function temperedSampler(target: Target, kernelFor: KernelFor, ladder: Ladder): Sampler {
  const replication = replicate(target, kernelFor);
  return {
    path: replication.path,
    reloadInterval: replication.reloadInterval,
    createBatch: (chains) => new TemperedBatch(replication, ladder, chains),
  };
}

export class TemperedBatch implements ChainBatch {
  protected readonly replicas: Replicas;
  protected readonly rungs: number;
  private readonly stepsPerRound: number;
  private readonly logProbs: Float64Array;
  private readonly slots: {
    readonly tally: SwapTally;
    readonly logProbs: Float64Array;
    readonly exchange: (rung: number) => void;
  }[];
  private chains: TemperedChain[] = [];
  private stepsToSwap = 0;

  constructor(
    replication: Replication,
    private readonly ladder: Ladder,
    chains: number,
  ) {
    const rungs = (this.rungs = ladder.betas.length);
    this.stepsPerRound = replication.stepsPerRound;
    this.replicas = replication.create(chains, rungs);
    this.replicas.heat(ladder.betas);
    this.logProbs = new Float64Array(chains * rungs);
    this.slots = Array.from({ length: chains }, (_, chain) => ({
      tally: new SwapTally(rungs - 1),
      logProbs: this.logProbs.subarray(chain * rungs, (chain + 1) * rungs),
      exchange: (rung) => this.exchange(chain, rung),
    }));
  }

  load(states: readonly ChainState[]): void {
    this.chains = states.map(
      (state, chain) => new TemperedChain(this.ladder, state, this.slots[chain].tally),
    );
    this.replicas.load(this.chains.flatMap(({ start }) => start));
    this.stepsToSwap = this.stepsPerRound;
  }

  save(): ChainState[] {
    const { rungs } = this;
    const states = this.replicas.save();
    return this.chains.map((chain, k) => chain.save(states.slice(k * rungs, (k + 1) * rungs)));
  }

  advance(steps: number): void {
    for (let left = steps; left > 0;) {
      const stride = Math.min(left, this.stepsToSwap);
      this.replicas.advance(stride);
      left -= stride;
      this.stepsToSwap -= stride;
      if (this.stepsToSwap === 0) this.swap();
    }
  }

  private swap(): void {
    this.replicas.measure(this.logProbs);
    for (let chain = 0; chain < this.chains.length; chain++) {
      const { logProbs, exchange } = this.slots[chain];
      this.chains[chain].swap(logProbs, exchange);
    }
    this.stepsToSwap = this.stepsPerRound;
  }

  protected exchange(chain: number, rung: number): void {
    this.replicas.exchange(chain * this.rungs + rung);
  }

  read(chain: number, out: Spins): void {
    this.replicas.read((chain + 1) * this.rungs - 1, out);
  }

  takeCounters(chain: number): Counters {
    return { ...this.replicas.takeCounters(chain), ...this.slots[chain].tally.take() };
  }
}
