import { samplerOf, stateSpace, type Kernel, type Sampler, type Target } from '@cubewalk/core';
import { currentKernel } from '@cubewalk/core/internal';
import { gibbsSweep } from '../single-site/gibbs-sweep.js';
import { HEAT_BATH } from '../single-site/heat-bath.js';
import { LaneReplicas, type HeatableBatch } from './lane-replicas.js';
import type { KernelFor, Replication } from './replicas.js';
import { RungReplicas } from './rung-replicas.js';
import { trackedSweep } from './tracked-sweep.js';

/** Moving a state to another rung's kernel costs about as much as two of its steps. */
const STEPS_OF_A_GLOBAL_KERNEL = 8;
/** A kernel for each rung is about so many times more expensive per round than the tracked sweep. */
const COST_OF_RUNG_KERNELS = 6;
const SECONDS_TO_MOVE_A_STATE = 1e-5;

export const sweepFor: KernelFor = (target) => gibbsSweep({ target });

export function replicate(target: Target, kernelFor: KernelFor): Replication {
  const kernel = currentKernel(kernelFor(target), target);
  const stepsPerRound = roundLength(kernel, target);
  const sampler = heatableSampler(kernel, target);
  if (!sampler) {
    return {
      path: samplerOf(target, kernel).path,
      lanes: 1,
      stepsPerRound,
      // Every round starts with a load, so a pause between two rounds changes nothing.
      reloadInterval: stepsPerRound,
      secondsPerRound: SECONDS_TO_MOVE_A_STATE + COST_OF_RUNG_KERNELS * sweepSeconds(target, 1),
      create: (chains) => new RungReplicas(target, kernelFor, chains),
    };
  }
  const { path, lanes = 1, reloadInterval = stepsPerRound > 1 ? 1 : undefined } = sampler;
  return {
    path,
    lanes,
    stepsPerRound,
    reloadInterval: reloadInterval && stepsPerRound * Math.ceil(reloadInterval / stepsPerRound),
    secondsPerRound: sweepSeconds(target, lanes),
    create: (chains, rungs) =>
      new LaneReplicas(sampler.createBatch(chains * rungs) as HeatableBatch, chains * rungs),
  };
}

function roundLength(kernel: Kernel, { dimension }: Target): number {
  if (!('schedule' in kernel)) return STEPS_OF_A_GLOBAL_KERNEL;
  return kernel.schedule === 'random' ? dimension : 1;
}

function heatableSampler(kernel: Kernel, target: Target): Sampler | undefined {
  if (kernel.tuned && supportsTemperature(kernel.tuned)) return kernel.tuned;
  const visit = target.cardinalities ? 'valueLogits' : 'flipLogit';
  const isHeatBathSweep =
    'schedule' in kernel && kernel.schedule === 'sweep' && kernel[visit] === HEAT_BATH[visit];
  return isHeatBathSweep ? trackedSweep(target) : undefined;
}

function supportsTemperature(sampler: Sampler): boolean {
  if (sampler.supportsTemperature !== undefined) return sampler.supportsTemperature;
  const { setInverseTemperature, recorder, takeCounters } = sampler.createBatch(1);
  // Counts go by lane, and so could not follow the last rung.
  return Boolean(setInverseTemperature && recorder && !takeCounters);
}

/** Roughly, for one chain. */
export function sweepSeconds(target: Target, lanes: number): number {
  const { dimension, pairwise, pairTables, hiddenLayer, track, trackValues } = target;
  const { isCategorical, entries } = stateSpace(target);
  const nanoseconds = (): number => {
    if (pairTables && lanes > 1)
      return 40 + entries * (1.5 + (0.2 * pairTables.neighbours.length) / dimension);
    if (isCategorical) return entries * (pairTables || trackValues ? 30 : 40 + 3 * dimension);
    if (pairwise && lanes > 1) return 40 + 1.5 * dimension + 0.25 * pairwise.neighbours.length;
    if (pairwise) return 40 + 15 * dimension + 0.1 * pairwise.neighbours.length;
    if (hiddenLayer) return 40 * (dimension + hiddenLayer.weights.length);
    return dimension * (track ? 40 : 40 + 3 * dimension);
  };
  return 1e-9 * nanoseconds();
}
