import {
  requireTarget,
  samplerOf,
  type Kernel,
  type KernelChoice,
  type Model,
  type Registry,
} from '@cubewalk/core';
import { inlineEngine, type InlineEngine } from '@cubewalk/core/internal';
import {
  annealingSampler,
  temperedSampler,
  type Cooling,
  type Ladder,
} from '@cubewalk/kernels/internal';

/** A kernel, run as it is, on the rungs of a ladder, or while it cools. Plain JSON. */
export interface SamplerChoice extends KernelChoice {
  readonly ladder?: Ladder;
  readonly cooling?: Cooling;
}

/** Steps a model's chains in this thread. Every worker does its share through one of these. */
export function engineFor(registry: Registry, model: Model): InlineEngine<SamplerChoice> {
  return inlineEngine(model, (choice: SamplerChoice) => {
    const { ladder, cooling } = choice;
    const kernelFor = (target: Model): Kernel => registry.createKernel(choice, target);
    if (ladder) return temperedSampler(requireTarget(model, 'Tempering'), kernelFor, ladder);
    if (cooling) return annealingSampler(requireTarget(model, 'Annealing'), kernelFor, cooling);
    return samplerOf(model, kernelFor(model));
  });
}
