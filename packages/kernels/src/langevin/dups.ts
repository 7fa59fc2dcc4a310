import { defineKernel, type KernelSetup, type TwoStageKernel } from '@cubewalk/core';
import { fastLangevin } from '../fast-paths/langevin.js';
import { noiseStage, scoreStage } from './stages.js';

/**
 * The discrete unadjusted proximal sampler. Each stage flips the sites independently:
 *
 *     u: x → z   with probability σ(−2/η),
 *     v: z → x′  with probability σ(−2/η − 2zᵢsᵢ(z)).
 */
export function dups(setup: KernelSetup): TwoStageKernel {
  const { target, score, eta } = setup;
  return defineKernel({
    u: noiseStage(setup),
    v: scoreStage(setup, 2),
    symmetric: score.symmetric,
    target,
    score,
    eta,
    bounds: ['dups-contraction', 'dups-error', 'theorem-6', 'theorem-7'],
    tuned: fastLangevin(setup, { stages: 2, adjusted: false }),
  });
}
