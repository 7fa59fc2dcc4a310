import { defineKernel, metropolis, type KernelSetup, type MetropolisKernel } from '@cubewalk/core';
import { fastLangevin } from '../fast-paths/langevin.js';
import { dups } from './dups.js';

/**
 * The discrete Metropolis-adjusted proximal sampler: DUPS's move, accepted with
 *
 *     A_z = min{1, p(x′)/p(x) · exp((x − x′)ᵀ s(z))},
 *
 * which is what the general rule of `metropolis` comes to for these stages.
 */
export function dmaps(setup: KernelSetup): MetropolisKernel {
  return defineKernel({
    ...metropolis(dups(setup), setup.target),
    bounds: ['theorem-9', 'proposition-1', 'proposition-2', 'theorem-10'],
    tuned: fastLangevin(setup, { stages: 2, adjusted: true }),
  });
}
