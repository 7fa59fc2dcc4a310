import { defineKernel, type KernelSetup, type TwoStageKernel } from '@cubewalk/core';
import { fastLangevin } from '../fast-paths/langevin.js';
import { scoreStage } from './stages.js';

/**
 * The discrete unadjusted Langevin algorithm, t(x′|x) ∝ exp((x/η + s(x)/2)ᵀx′). It flips each site
 * independently with probability
 *
 *     σ(−2/η − xᵢsᵢ(x)).
 */
export function dula(setup: KernelSetup): TwoStageKernel {
  const { target, score, eta } = setup;
  return defineKernel({
    v: scoreStage(setup, 1),
    symmetric: score.symmetric,
    target,
    score,
    eta,
    bounds: ['dula-contraction', 'dula-error', 'theorem-3', 'theorem-4'],
    tuned: fastLangevin(setup, { stages: 1, adjusted: false }),
  });
}
