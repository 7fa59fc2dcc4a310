import {
  requireTarget,
  samplerOf,
  temper,
  type Kernel,
  type KernelChoice,
  type Model,
  type Registry,
} from '@cubewalk/core';
import { inlineEngine, type InlineEngine } from '@cubewalk/core/internal';
import {
  annealingSampler,
  importanceSampler,
  readoutSampler,
  temperedSampler,
  type Cooling,
  type Ladder,
  type Readout,
  type Reference,
} from '@cubewalk/kernels/internal';
import { generationSampler, type Generation } from '../generation/generation-sampler.js';

/** A kernel, run as it is, on the rungs of a ladder, or while it cools. Plain JSON. */
export interface SamplerChoice extends KernelChoice {
  readonly ladder?: Ladder;
  readonly cooling?: Cooling;
  /** With a ladder: the rungs that the draws come from, in place of the last. */
  readonly readout?: Readout;
  /** The chains take the model to this temperature, and record the log p that it has there. */
  readonly temperature?: number;
  /** These two bring their own steps: annealed importance sampling, and a denoiser's. */
  readonly reference?: Reference;
  readonly generation?: Generation;
}

/** Steps a model's chains in this thread. Every worker does its share through one of these. */
export function engineFor(registry: Registry, model: Model): InlineEngine<SamplerChoice> {
  let latest = { temperature: 1, engine: engineOn(registry, model) };
  function engineAt({ temperature = 1 }: SamplerChoice): InlineEngine<SamplerChoice> {
    if (temperature !== latest.temperature)
      latest = { temperature, engine: engineOn(registry, temper(model, temperature)) };
    return latest.engine;
  }
  return {
    sampler: (choice) => engineAt(choice).sampler(choice),
    run: (choice, ...rest) => engineAt(choice).run(choice, ...rest),
  };
}

function engineOn(registry: Registry, model: Model): InlineEngine<SamplerChoice> {
  return inlineEngine(model, (choice: SamplerChoice) => {
    const { ladder, cooling, readout, reference, generation } = choice;
    if (reference) return importanceSampler(requireTarget(model, 'log Z'), reference);
    if (generation) return generationSampler(model, generation);
    const kernelFor = (target: Model): Kernel => registry.createKernel(choice, target);
    if (ladder && readout)
      return readoutSampler(requireTarget(model, 'Tempering'), kernelFor, ladder, readout);
    if (ladder) return temperedSampler(requireTarget(model, 'Tempering'), kernelFor, ladder);
    if (cooling) return annealingSampler(requireTarget(model, 'Annealing'), kernelFor, cooling);
    return samplerOf(model, kernelFor(model));
  });
}
