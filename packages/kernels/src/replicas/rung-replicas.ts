import {
  checkedLogProb,
  Random,
  samplerOf,
  stateSpace,
  type ChainBatch,
  type ChainState,
  type Counters,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { raise } from '@cubewalk/core/internal';
import type { KernelFor, Replicas } from './replicas.js';

/** For any kernel: one is built for each rung's p^β, and an exchange moves the states. */
export class RungReplicas implements Replicas {
  /** None at β = 0, where a uniform draw does better than any kernel. */
  private batches: (ChainBatch | undefined)[] = [];
  private states: ChainState[] = [];
  /** The batches hold the states, and need no loading before they resume. */
  private isLoaded = false;

  constructor(
    private readonly target: Target,
    private readonly kernelFor: KernelFor,
    private readonly chains: number,
  ) {}

  heat(betas: readonly number[]): void {
    this.unload();
    this.batches = betas.map((beta) => {
      if (beta === 0) return undefined;
      const raised = beta === 1 ? this.target : raise(this.target, beta);
      return samplerOf(raised, this.kernelFor(raised)).createBatch(this.chains);
    });
  }

  load(states: readonly ChainState[]): void {
    this.states = [...states];
    this.isLoaded = false;
  }

  save(): ChainState[] {
    this.unload();
    return [...this.states];
  }

  advance(steps: number): void {
    const rungs = this.batches.length;
    this.batches.forEach((batch, rung) => {
      if (!this.isLoaded) batch?.load(this.states.filter((_, place) => place % rungs === rung));
      batch?.advance(steps);
      if (batch || this.isLoaded) return;
      for (let place = rung; place < this.states.length; place += rungs) {
        this.states[place] = uniformState(this.target, this.states[place]);
      }
    });
    this.isLoaded = true;
  }

  measure(logProb: Float64Array): void {
    this.unload();
    this.states.forEach(({ spins }, place) => {
      logProb[place] = checkedLogProb(this.target, spins);
    });
  }

  exchange(place: number): void {
    this.unload();
    const { states } = this;
    [states[place], states[place + 1]] = [states[place + 1], states[place]];
  }

  read(place: number, out: Spins): void {
    const rungs = this.batches.length;
    const batch = this.isLoaded && this.batches[place % rungs];
    if (batch) batch.read(Math.floor(place / rungs), out);
    else out.set(this.states[place].spins);
  }

  takeCounters(chain: number): Counters {
    return this.batches.at(-1)?.takeCounters?.(chain) ?? {};
  }

  private unload(): void {
    if (!this.isLoaded) return;
    this.batches.forEach((batch, rung, { length }) => {
      batch?.save().forEach((state, chain) => (this.states[chain * length + rung] = state));
    });
    this.isLoaded = false;
  }
}

function uniformState(target: Target, state: ChainState): ChainState {
  const random = new Random(state.random);
  return { spins: stateSpace(target).uniform(random), random: random.save() };
}
