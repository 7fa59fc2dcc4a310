// One chain of each form of kernel, stepped straight from the kernel's description.
import type { MetropolisKernel, SingleSiteKernel, TwoStageKernel } from '../contracts/kernel.js';
import type { ChainState, Counters } from '../contracts/sampler.js';
import type { Spins, Target } from '../contracts/target.js';
import { checkDeadline } from '../deadline.js';
import { InputError } from '../errors.js';
import { drawByLogits, sigmoid } from '../math/logistic.js';
import type { Random } from '../math/random.js';
import { hammingDistance } from '../states/spins.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { checkedLogProb } from '../targets/model.js';
import { trackValues } from '../targets/track-values.js';
import { track } from '../targets/track.js';
import { Proposal, undefinedAcceptance } from './metropolis.js';
import { undefinedFlip } from './stage.js';
import { undefinedMove } from './value-stage.js';

/** Binds a kernel to a chain: the function that it returns makes one step, changing `x` in place. */
export type Walker = (x: Spins, random: Random, counters: Counters) => () => void;

export function twoStageWalker(kernel: TwoStageKernel, dimension: number): Walker {
  const { u, v } = new Proposal(kernel, dimension);
  const z = new Int8Array(dimension);
  return (x, random) => () => {
    checkDeadline();
    u.sample(x, random, z);
    v.sample(z, random, x);
  };
}

export function metropolisWalker({ proposal: kernel, target }: MetropolisKernel): Walker {
  const proposal = new Proposal(kernel, target.dimension);
  const z = new Int8Array(target.dimension);
  const proposed = new Int8Array(target.dimension);
  return (x, random, counters) => {
    let logProb = checkedLogProb(target, x);
    return () => {
      checkDeadline();
      proposal.u.sample(x, random, z);
      proposal.v.sample(z, random, proposed);
      const flips = hammingDistance(x, proposed);
      const proposedLogProb = flips === 0 ? logProb : checkedLogProb(target, proposed);
      const logRatio =
        flips === 0 ? 0 : proposedLogProb - logProb + proposal.logReversalRatio(x, z, proposed);
      if (!isAccepted(logRatio, random, x, proposed)) return;
      x.set(proposed);
      logProb = proposedLogProb;
      countAccepted(counters, flips);
    };
  };
}

export function noCounts(isAdjusted: boolean): Counters {
  return isAdjusted ? { accepted: 0, flips: 0, squaredFlips: 0 } : {};
}

export function countAccepted(counters: Counters, flips: number): void {
  counters.accepted++;
  counters.flips += flips;
  counters.squaredFlips += flips * flips;
}

export function savedChains(
  space: StateSpace,
  chains: readonly { spins: Spins; random: Random }[],
): ChainState[] {
  const stray = chains.find(({ spins }) => space.isCategorical && !space.contains(spins));
  if (stray) {
    throw new InputError(
      `The kernel led to ${stray.spins.subarray(0, 40).join()}, which is no state of this categorical target.`,
    );
  }
  return chains.map(({ spins, random }) => ({ spins: spins.slice(), random: random.save() }));
}

export function isAccepted(logRatio: number, random: Random, x: Spins, proposed: Spins): boolean {
  if (Number.isNaN(logRatio)) throw undefinedAcceptance(x, proposed);
  return random.exponential() >= -logRatio;
}

export function singleSiteWalker(kernel: SingleSiteKernel, target: Target): Walker {
  const { dimension } = target;
  const { schedule, activity = 1 } = kernel;
  return (x, random) => {
    const visit = (target.cardinalities ? valueVisit : spinVisit)(kernel, target, x, random);
    return {
      random(): void {
        if (random.uniform() < activity) visit(random.below(dimension));
      },
      sweep(): void {
        for (let site = 0; site < dimension; site++) visit(site);
      },
      continuous(): void {
        // The d clocks together ring at rate d. They have no memory, so each step starts them anew.
        for (let time = random.exponential(); time < dimension; time += random.exponential()) {
          visit(random.below(dimension));
        }
      },
    }[schedule];
  };
}

type Visit = (
  kernel: SingleSiteKernel,
  target: Target,
  x: Spins,
  random: Random,
) => (site: number) => void;

const spinVisit: Visit = (kernel, target, x, random) => {
  const state = track(target, x);
  return (site) => {
    checkDeadline();
    const logit = kernel.flipLogit(state, site);
    if (Number.isNaN(logit)) throw undefinedFlip(x, site);
    if (random.uniform() < sigmoid(logit)) state.flip(site);
  };
};

const valueVisit: Visit = (kernel, target, x, random) => {
  const space = stateSpace(target);
  const state = trackValues(target, x);
  const logits = new Float64Array(space.maxCardinality);
  return (site) => {
    checkDeadline();
    kernel.valueLogits?.(state, site, logits);
    const value = drawByLogits(logits, space.cardinality(site), random.uniform());
    if (value < 0) throw undefinedMove(x, site);
    if (value !== x[site]) state.set(site, value);
  };
};
