import {
  defineKernel,
  hammingDistance,
  InputError,
  logProbTable,
  logSumExp,
  requireSpins,
  requireTarget,
  stateAt,
  stateIndex,
  type GeneralStage,
  type Model,
  type Spins,
  type Target,
  type TwoStageKernel,
} from '@cubewalk/core';
import { baseLogit } from '../fast-paths/support/langevin-rule.js';
import { noiseStage } from './stages.js';

const LARGEST_DIMENSION = 20;

/**
 * The exact proximal sampler that DUPS approximates: Gibbs sampling of p(x) exp(xᵀz/η).
 *
 *     u(z|x) ∝ exp(xᵀz/η),    v(x′|z) ∝ p(x′) exp(zᵀx′/η).
 *
 * v sums over all states, so d must be small.
 */
export function proximal({ target: model, eta }: { target: Model; eta: number }): TwoStageKernel {
  const target = requireTarget(model, 'The proximal kernel');
  requireSpins(target, 'The proximal kernel');
  if (target.dimension > LARGEST_DIMENSION) {
    throw new InputError(
      `The proximal kernel sums over all 2^d states, so d must be at most ${LARGEST_DIMENSION}, ` +
        `not ${target.dimension}. Take dmaps, which is exact too.`,
    );
  }
  return defineKernel({
    u: noiseStage({ target, eta }),
    v: posteriorStage(target, eta),
    exact: true,
    target,
    symmetric: true,
    eta,
  });
}

function posteriorStage(target: Target, eta: number): GeneralStage {
  const perFlip = baseLogit(eta);
  const logProbs = logProbTable(target);
  const logWeights = new Float64Array(logProbs.length);
  const logNormalisers = new Float64Array(logProbs.length).fill(NaN);
  const logWeight = (z: number, x: number): number => logProbs[x] + perFlip * bitCount(z ^ x);

  function logNormaliser(z: number): number {
    if (Number.isNaN(logNormalisers[z])) {
      for (let x = 0; x < logWeights.length; x++) logWeights[x] = logWeight(z, x);
      logNormalisers[z] = logSumExp(logWeights);
    }
    return logNormalisers[z];
  }

  return {
    logProb: (from: Spins, to: Spins) =>
      logProbs[stateIndex(to)] +
      perFlip * hammingDistance(from, to) -
      logNormaliser(stateIndex(from)),
    sample(from, random, out) {
      const z = stateIndex(from);
      const shift = logNormaliser(z);
      // z comes last, so that what rounding leaves over goes to a likely state.
      let flips = logProbs.length - 1;
      for (let left = random.uniform(); flips > 0; flips--) {
        left -= Math.exp(logWeight(z, z ^ flips) - shift);
        if (left < 0) break;
      }
      stateAt(z ^ flips, out);
    },
  };
}

function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}
