import { defineKernel, metropolis, type KernelSetup, type MetropolisKernel } from '@cubewalk/core';
import { fastLangevin } from '../fast-paths/langevin.js';
import { dula } from './dula.js';

/** The published optimum for locally balanced proposals in high dimension. */
const OPTIMAL_ACCEPTANCE = 0.574;

/**
 * The discrete Metropolis-adjusted Langevin algorithm: DULA's move t, accepted with
 *
 *     A = min{1, p(x′) t(x|x′) / (p(x) t(x′|x))}.
 */
export function dmala(setup: KernelSetup): MetropolisKernel {
  return defineKernel({
    ...metropolis(dula(setup), setup.target),
    acceptanceAim: OPTIMAL_ACCEPTANCE,
    tuned: fastLangevin(setup, { stages: 1, adjusted: true }),
  });
}
