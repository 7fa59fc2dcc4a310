// The Gibbs sweep of any target, with a temperature for each chain. log p follows the flips' gains,
// so a look at it costs nothing, and a change of temperature rebuilds no cache.
import {
  checkedLogProb,
  hasCheapUpdates,
  InputError,
  modelName,
  Random,
  showState,
  spinSum,
  track,
  type ChainState,
  type Recorder,
  type Sampler,
  type Spins,
  type Target,
  type Tracker,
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

class TrackedSweepBatch implements HeatableBatch, Recorder {
  readonly recorder: Recorder = this;
  private chains: { readonly state: Tracker; readonly random: Random }[] = [];
  private readonly betas: Float64Array;
  private readonly logProbs: Float64Array;
  private readonly ups: Uint32Array[] = [];

  constructor(
    private readonly target: Target,
    chains: number,
  ) {
    this.betas = new Float64Array(chains).fill(1);
    this.logProbs = new Float64Array(chains);
  }

  load(states: readonly ChainState[]): void {
    this.chains = states.map(({ spins, random }, chain) => {
      this.logProbs[chain] = checkedLogProb(this.target, spins);
      return { state: track(this.target, spins.slice()), random: new Random(random) };
    });
  }

  save(): ChainState[] {
    return this.chains.map(({ state, random }) => ({
      spins: state.spins.slice(),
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
    const { state, random } = this.chains[chain];
    const beta = this.betas[chain];
    let logProb = this.logProbs[chain];
    for (let site = 0, { length } = state.spins; site < length; site++) {
      const gain = state.flipGain(site);
      const logit = beta * gain;
      if (logit < HOPELESS || random.uniform() * (1 + Math.exp(-logit)) >= 1) continue;
      state.flip(site);
      logProb += gain;
    }
    if (!Number.isFinite(logProb)) {
      throw new InputError(
        `A flip gain of ${modelName(this.target)} is not finite near state ` +
          `${showState(state.spins)}. Check its single-flip updates.`,
      );
    }
    this.logProbs[chain] = logProb;
  }

  read(chain: number, out: Spins): void {
    out.set(this.chains[chain].state.spins);
  }

  measure(logProb: Float64Array, spinSums: Float64Array): void {
    logProb.set(this.logProbs);
    this.chains.forEach(({ state }, chain) => (spinSums[chain] = spinSum(state.spins)));
  }

  count(): void {
    this.chains.forEach(({ state: { spins } }, chain) => {
      const ups = (this.ups[chain] ??= new Uint32Array(spins.length));
      spins.forEach((spin, site) => (ups[site] += (spin + 1) >> 1));
    });
  }

  takeCounts(chain: number, out: Uint32Array): void {
    this.ups[chain]?.forEach((count, site) => (out[site] += count));
    this.ups[chain]?.fill(0);
  }
}
