import { defineKernel, requireTarget, type Model, type SingleSiteKernel } from '@cubewalk/core';
import { fastSweep } from '../fast-paths/sweep.js';
import { HEAT_BATH } from './heat-bath.js';

/** Redraws every site from its conditional, in index order. Not in the paper: it is common practice. */
export function gibbsSweep({ target }: { target: Model }): SingleSiteKernel {
  const tuned = fastSweep(requireTarget(target, 'Gibbs sampling'));
  return defineKernel({ schedule: 'sweep', ...HEAT_BATH, exact: true, target, tuned });
}
