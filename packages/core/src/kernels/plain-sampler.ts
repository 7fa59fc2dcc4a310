import type { Kernel } from '../contracts/kernel.js';
import type { ChainBatch, ChainState, Counters, Sampler } from '../contracts/sampler.js';
import type { Model, Spins } from '../contracts/target.js';
import { Random } from '../math/random.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { requireTarget } from '../targets/define.js';
import { ownDenoiser } from '../targets/denoiser.js';
import { ownBatch } from '../targets/model.js';
import { hasCheapUpdates } from '../targets/track.js';
import { currentKernel } from './define.js';
import { lockstepSampler } from './lockstep.js';
import { requireFit } from './validate-kernel.js';
import {
  metropolisWalker,
  noCounts,
  savedChains,
  singleSiteWalker,
  twoStageWalker,
  type Walker,
} from './walkers.js';

/** Rebuilding a tracker costs about one sweep, and some allocations. */
const sweepsBetweenReloads = (dimension: number): number => 16 + Math.ceil(2 ** 14 / dimension);

/** The kernel's fast path where it has one, and else its description, step by step. */
export function samplerOf(model: Model, kernel: Kernel): Sampler {
  const current = currentKernel(kernel, model);
  requireFit(current, model);
  if (current.tuned) return current.tuned;
  const mayBatch = !('schedule' in current) && (ownBatch(model) ?? ownDenoiser(model));
  return (mayBatch && lockstepSampler(model, current)) || plainSampler(model, current);
}

function plainSampler(model: Model, kernel: Kernel): Sampler {
  const sampler = (walker: () => Walker, counters: Counters = {}): Sampler => ({
    path: 'plain',
    supportsTemperature: false,
    createBatch: (chains) => new PlainBatch(stateSpace(model), chains, walker, counters),
  });
  if ('proposal' in kernel) {
    return sampler(() => metropolisWalker(kernel), noCounts(true));
  }
  if ('v' in kernel) return sampler(() => twoStageWalker(kernel, model.dimension));

  const target = requireTarget(model, 'A single-site kernel');
  const stepsPerSweep = kernel.schedule === 'random' ? target.dimension : 1;
  return {
    ...sampler(() => singleSiteWalker(kernel, target)),
    reloadInterval: hasCheapUpdates(target)
      ? sweepsBetweenReloads(target.dimension) * stepsPerSweep
      : undefined,
  };
}

class PlainBatch implements ChainBatch {
  private readonly walkers: Walker[];
  private readonly counters: Counters[];
  private chains: { spins: Spins; random: Random; step: () => void }[] = [];

  constructor(
    private readonly space: StateSpace,
    count: number,
    createWalker: () => Walker,
    private readonly noCounts: Counters,
  ) {
    this.walkers = Array.from({ length: count }, createWalker);
    this.counters = Array.from({ length: count }, () => ({ ...noCounts }));
  }

  load(states: readonly ChainState[]): void {
    this.chains = states.map((state, chain) => {
      const spins = state.spins.slice();
      const random = new Random(state.random);
      return { spins, random, step: this.walkers[chain](spins, random, this.counters[chain]) };
    });
  }

  save(): ChainState[] {
    return savedChains(this.space, this.chains);
  }

  advance(steps: number): void {
    for (const { step } of this.chains) for (let i = 0; i < steps; i++) step();
  }

  read(chain: number, out: Spins): void {
    out.set(this.chains[chain].spins);
  }

  takeCounters(chain: number): Counters {
    const taken = { ...this.counters[chain] };
    Object.assign(this.counters[chain], this.noCounts);
    return taken;
  }
}
