// How often a kernel crosses a barrier, computed from its description. That reaches rates far too
// low to be seen in warm-up.
import type { MetropolisKernel } from '../contracts/kernel.js';
import type { Spins, Target } from '../contracts/target.js';
import { Proposal } from '../kernels/metropolis.js';
import { drawByLogits, logSumExp } from '../math/logistic.js';
import { Random } from '../math/random.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { checkedLogProb } from '../targets/model.js';
import type { Crossing } from './barrier.js';
import { logPseudolikelihood } from './probed-states.js';

/**
 * For the kernel at some η, the chance that one step crosses: the mean of P(x → y) over y's share
 * of its mode. Every η gets the same random numbers, so that the estimates err alike.
 */
export function oneStepRates(
  target: Target,
  crossings: readonly Crossing[],
  samples: number,
): (kernel: MetropolisKernel, eta: number) => number {
  const logShares = crossings.map(([, to]) => logPseudolikelihood(target, to));
  return (kernel, eta) => {
    const sampling = { eta, samples, random: Random.fromSeed('crossings') };
    const rates = crossings.map((crossing, index) =>
      Math.exp(Math.log(moveProbability(kernel, crossing, sampling)) - logShares[index]),
    );
    return rates.reduce((sum, rate) => sum + rate) / rates.length;
  };
}

/** P(x → y) = Σ_z u(z|x) v(y|z) A(x, z, y), by importance sampling of z between x and y. */
export function moveProbability(
  { proposal: stages, target }: MetropolisKernel,
  [x, y]: Crossing,
  { eta, samples, random }: { eta: number; samples: number; random: Random },
): number {
  const proposal = new Proposal(stages, target.dimension);
  const gain = checkedLogProb(target, y) - checkedLogProb(target, x);
  function through(z: Spins, logDensity: number): number {
    const weight = Math.exp(proposal.u.logProb(x, z) + proposal.v.logProb(z, y) - logDensity);
    return weight && weight * proposal.acceptance(x, z, y, gain);
  }
  if (!stages.u) return through(x, 0);

  let sum = 0;
  for (let sample = 0; sample < samples; sample++) {
    const { z, logDensity } = drawBetween(stateSpace(target), [x, y], eta, random);
    sum += through(z, logDensity);
  }
  return sum / samples;
}

/** Draws from the geometric mean of the noise around x and the noise around y. */
function drawBetween(
  space: StateSpace,
  [x, y]: Crossing,
  eta: number,
  random: Random,
): { z: Spins; logDensity: number } {
  const logits = new Float64Array(space.maxCardinality);
  let logDensity = 0;
  const z = x.map((_, site) => {
    const values = space.cardinality(site);
    const [from, to] = [space.valueAt(x, site), space.valueAt(y, site)];
    const logit = (value: number): number => -(Number(value !== from) + Number(value !== to)) / eta;
    for (let value = 0; value < values; value++) logits[value] = logit(value);
    const logTotal = logSumExp(logits.subarray(0, values));
    const drawn = drawByLogits(logits, values, random.uniform());
    logDensity += logit(drawn) - logTotal;
    return space.encode(drawn);
  });
  return { z, logDensity };
}

/** About the rate of crossing site by site: the share of the lowest state on a greedy path. */
export function siteBySiteRate(target: Target, [from, to]: Crossing): number {
  const x = from.slice();
  const left = [...x.keys()].filter((site) => x[site] !== to[site]);
  const start = checkedLogProb(target, x);
  let lowest = start;
  while (left.length > 0) {
    const logProbs = left.map((site) => {
      x[site] = to[site];
      const logProb = checkedLogProb(target, x);
      x[site] = from[site];
      return logProb;
    });
    const best = Math.max(...logProbs);
    const [site] = left.splice(logProbs.indexOf(best), 1);
    x[site] = to[site];
    lowest = Math.min(lowest, best);
  }
  return Math.exp(lowest - start + logPseudolikelihood(target, from));
}
