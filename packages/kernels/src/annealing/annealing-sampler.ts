import type { ChainBatch, ChainState, Sampler, Spins, Target } from '@cubewalk/core';
import type { KernelFor, Replicas, Replication } from '../replicas/replicas.js';
import { replicate } from '../replicas/replicate.js';
import { descend, isBetter, type Candidate } from './descent.js';
import { betaAt, type Range } from './range.js';

/** One descent from hot to cold, as plain JSON. */
export interface Cooling extends Range {
  readonly stages: number;
  /** For the Gibbs sweep, a round is one sweep. */
  readonly roundsPerStage: number;
}

export interface AnnealingMemory {
  readonly stage: number;
  readonly best?: Candidate;
}

/** Some kernels must be built anew for each β, so there are no more than these. */
const TEMPERATURES = 256;

/**
 * Simulated annealing around any kernel. A step is one stage, and β rises from stage to
 * stage. Each chain remembers the best state that it met, and ends with a greedy descent.
 */
export function annealingSampler(target: Target, kernelFor: KernelFor, cooling: Cooling): Sampler {
  const replication = replicate(target, kernelFor);
  const { path, lanes, reloadInterval, stepsPerRound } = replication;
  return {
    path,
    lanes,
    reloadInterval:
      reloadInterval && Math.ceil(reloadInterval / (stepsPerRound * cooling.roundsPerStage)),
    createBatch: (chains) => new AnnealingBatch(target, replication, cooling, chains),
  };
}

class AnnealingBatch implements ChainBatch {
  private readonly replicas: Replicas;
  private readonly stepsPerStage: number;
  private readonly logProbs: Float64Array;
  private readonly x: Spins;
  private bests: (Candidate | undefined)[] = [];
  private stage = 0;
  private beta = NaN;

  constructor(
    private readonly target: Target,
    replication: Replication,
    private readonly cooling: Cooling,
    chains: number,
  ) {
    this.replicas = replication.create(chains, 1);
    this.stepsPerStage = replication.stepsPerRound * cooling.roundsPerStage;
    this.logProbs = new Float64Array(chains);
    this.x = new Int8Array(target.dimension);
  }

  load(states: readonly ChainState[]): void {
    const memories = states.map(({ memory }) => memory as AnnealingMemory | undefined);
    this.stage = memories[0]?.stage ?? 0;
    this.bests = memories.map((memory) => memory?.best);
    this.heat();
    this.replicas.load(states.map(({ spins, random }) => ({ spins, random })));
  }

  save(): ChainState[] {
    return this.replicas.save().map((state, chain) => ({
      ...state,
      memory: { stage: this.stage, best: this.bests[chain] } satisfies AnnealingMemory,
    }));
  }

  advance(steps: number): void {
    const { stages } = this.cooling;
    for (let step = 0; step < steps; step++) {
      this.heat();
      this.replicas.advance(this.stepsPerStage);
      // While it is hot, every stage sets a record that is not worth copying.
      if (2 * ++this.stage > stages || this.target.isFeasible) this.keepRecords();
      if (this.stage === stages) this.finish();
    }
  }

  read(chain: number, out: Spins): void {
    this.replicas.read(chain, out);
  }

  private heat(): void {
    const { stages } = this.cooling;
    const part = Math.ceil((TEMPERATURES * (this.stage + 1)) / stages) / TEMPERATURES;
    const beta = betaAt(this.cooling, Math.min(part, 1));
    if (beta !== this.beta) this.replicas.heat([(this.beta = beta)]);
  }

  private keepRecords(): void {
    const { x, bests } = this;
    this.replicas.measure(this.logProbs);
    this.logProbs.forEach((logProb, chain) => {
      if (!isBetter({ logProb, feasible: true }, bests[chain])) return;
      this.replicas.read(chain, x);
      const found = { logProb, feasible: this.target.isFeasible?.(x) ?? true };
      if (isBetter(found, bests[chain])) bests[chain] = { ...found, spins: x.slice() };
    });
  }

  private finish(): void {
    this.bests = this.bests.map((record, chain) => {
      this.replicas.read(chain, this.x);
      const last = descend(this.target, this.x);
      return record && isBetter(record, last) ? descend(this.target, record.spins) : last;
    });
  }
}
