// A chain cannot relax faster than it leaves its stickiest state, however far it jumps on average.
// Warm-up seldom visits that state, so the likely ones are probed.
import type { MetropolisKernel } from '../contracts/kernel.js';
import type { Spins, Target } from '../contracts/target.js';
import { Proposal } from '../kernels/metropolis.js';
import { Random } from '../math/random.js';
import { hammingDistance } from '../states/spins.js';
import { stateSpace } from '../states/state-space.js';
import { checkedLogProb } from '../targets/model.js';
import { corners, logProbsAt, logPseudolikelihood } from './probed-states.js';

const MAX_SWEEPS = 5;
/** A state that holds longer at every η cannot tell them apart: the samples are too few. */
const LONGEST_MEASURABLE = 1000;

/**
 * For each kernel, the longest mean stay in a few states: the peak above `visited`, where large
 * steps stick, and the two corners at which chains start by default, where small ones can.
 */
export function holdingTimes(
  target: Target,
  kernels: readonly MetropolisKernel[],
  visited: Spins,
  samples: number,
): number[] {
  const byState = [peakAbove(target, visited), ...corners(target)]
    .map((x) => {
      // A stay is no delay as far as the state is most of its mode.
      const elsewhere = -Math.expm1(logPseudolikelihood(target, x));
      return kernels.map((kernel) => elsewhere / exitProbability(kernel, x, samples));
    })
    .filter((times) => Math.min(...times) < LONGEST_MEASURABLE);
  return kernels.map((_, index) => Math.max(0, ...byState.map((times) => times[index])));
}

/** The mean acceptance probability of the proposals that leave x. All kernels get one stream. */
export function exitProbability(
  { proposal: stages, target }: MetropolisKernel,
  x: Spins,
  samples: number,
): number {
  const proposal = new Proposal(stages, target.dimension);
  const random = Random.fromSeed('exits');
  const [z, y] = [x.slice(), x.slice()];
  const logProb = checkedLogProb(target, x);
  let sum = 0;
  for (let sample = 0; sample < samples; sample++) {
    proposal.u.sample(x, random, z);
    proposal.v.sample(z, random, y);
    if (hammingDistance(x, y) === 0) continue;
    sum += proposal.acceptance(x, z, y, checkedLogProb(target, y) - logProb);
  }
  return sum / samples;
}

function peakAbove(target: Target, start: Spins): Spins {
  const space = stateSpace(target);
  const x = start.slice();
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const before = x.slice();
    for (let site = 0; site < x.length; site++) {
      const logProbs = logProbsAt(target, x, site);
      x[site] = space.encode(logProbs.indexOf(Math.max(...logProbs)));
    }
    if (hammingDistance(before, x) === 0) break;
  }
  return x;
}
