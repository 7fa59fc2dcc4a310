// The Gibbs sweep of any target, with a temperature for each chain. log p follows the flips' gains,
// so a look at it costs nothing, and a change of temperature rebuilds no cache.
import {
  checkedLogProb,
  drawByLogits,
  hasCheapUpdates,
  InputError,
  modelName,
  Random,
  showState,
  stateSpace,
  track,
  trackValues,
  type ChainState,
  type Recorder,
  type Sampler,
  type Spins,
  type StateSpace,
  type Target,
} from '@cubewalk/core';
import type { HeatableBatch } from './lane-replicas.js';

/** Below this logit, a flip is less likely than the smallest uniform number above 0. */
const HOPELESS = -37;

export function trackedSweep(target: Target): Sampler {
  // A reload costs about one log p and some allocations. Where a sweep costs far more than that,
  // the run should be able to stop after each.
  const isCheap = hasCheapUpdates(target) && !target.cheapGradient;
  return {
    path: 'tracked',
    reloadInterval: isCheap
      ? 8 + Math.ceil(512 / target.dimension)
      : Math.ceil(64 / target.dimension),
    createBatch: (chains) => new TrackedSweepBatch(target, chains),
  };
}

/** Binds a chain's state. What it gives makes one sweep at β, and adds the gains to log p. */
type Sweeper = (
  target: Target,
  x: Spins,
  random: Random,
) => (beta: number, logProb: number) => number;

const spinSweeper: Sweeper = (target, x, random) => {
  const state = track(target, x);
  return (beta, logProb) => {
    for (let site = 0; site < x.length; site++) {
      const gain = state.flipGain(site);
      const logit = beta * gain;
      if (logit < HOPELESS || random.uniform() * (1 + Math.exp(-logit)) >= 1) continue;
      state.flip(site);
      logProb += gain;
    }
    return logProb;
  };
};

const valueSweeper: Sweeper = (target, x, random) => {
  const space = stateSpace(target);
  const state = trackValues(target, x);
  const [gains, logits] = [0, 1].map(() => new Float64Array(space.maxCardinality));
  return (beta, logProb) => {
    for (let site = 0; site < x.length; site++) {
      const size = space.cardinality(site);
      state.gains(site, gains);
      for (let k = 0; k < size; k++) logits[k] = gains[k];
      const value = drawByLogits(logits, size, random.uniform(), beta);
      if (value < 0) return NaN;
      if (value === x[site]) continue;
      state.set(site, value);
      logProb += gains[value];
    }
    return logProb;
  };
};

class TrackedSweepBatch implements HeatableBatch, Recorder {
  readonly recorder: Recorder = this;
  private chains: { x: Spins; random: Random; sweep: ReturnType<Sweeper> }[] = [];
  private readonly space: StateSpace;
  private readonly betas: Float64Array;
  private readonly logProbs: Float64Array;
  private readonly ups: Uint32Array[] = [];

  constructor(
    private readonly target: Target,
    chains: number,
  ) {
    this.space = stateSpace(target);
    this.betas = new Float64Array(chains).fill(1);
    this.logProbs = new Float64Array(chains);
  }

  load(states: readonly ChainState[]): void {
    this.chains = states.map(({ spins, random }, chain) => {
      this.logProbs[chain] = checkedLogProb(this.target, spins);
      const [x, stream] = [spins.slice(), new Random(random)];
      const sweeper = this.space.isCategorical ? valueSweeper : spinSweeper;
      return { x, random: stream, sweep: sweeper(this.target, x, stream) };
    });
  }

  save(): ChainState[] {
    return this.chains.map(({ x, random }) => ({
      spins: x.slice(),
      random: random.save(),
    }));
  }

  setInverseTemperature(chain: number, beta: number): void {
    this.betas[chain] = beta;
  }

  advance(steps: number): void {
    for (let chain = 0; chain < this.chains.length; chain++) {
      for (let step = 0; step < steps; step++) this.sweep(chain);
    }
  }

  private sweep(chain: number): void {
    const { x, sweep } = this.chains[chain];
    const logProb = sweep(this.betas[chain], this.logProbs[chain]);
    if (!Number.isFinite(logProb)) {
      throw new InputError(
        `A flip gain of ${modelName(this.target)} is not finite near state ` +
          `${showState(x, this.target)}. Check its single-flip updates.`,
      );
    }
    this.logProbs[chain] = logProb;
  }

  read(chain: number, out: Spins): void {
    out.set(this.chains[chain].x);
  }

  measure(logProb: Float64Array, spinSums: Float64Array): void {
    logProb.set(this.logProbs);
    this.chains.forEach(({ x }, chain) => (spinSums[chain] = this.space.tally(x)));
  }

  count(): void {
    this.chains.forEach(({ x }, chain) => {
      this.space.count(x, (this.ups[chain] ??= new Uint32Array(this.space.entries)));
    });
  }

  takeCounts(chain: number, out: Uint32Array): void {
    this.ups[chain]?.forEach((count, site) => (out[site] += count));
    this.ups[chain]?.fill(0);
  }
}
