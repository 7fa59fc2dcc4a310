import { requireTarget, type Model, type Run, type SampleOptions } from '@cubewalk/core';
import { DEFAULT_CHAINS, runOf, sampleWith } from '@cubewalk/core/internal';
import type { KernelFor } from '../replicas/replicas.js';
import { sweepFor } from '../replicas/replicate.js';
import { ladderTuner } from './ladder-tuner.js';
import type { Ladder } from './ladder.js';
import { temperingReport, type TemperingReport } from './report.js';
import { temperedSampler } from './tempered-sampler.js';

export interface TemperingOptions extends SampleOptions {
  /**
   * Builds the kernel of a rung from its p^β.
   * @default the Gibbs sweep
   * @example (target) => gibbs({ target })
   */
  readonly kernel?: KernelFor;
}

/** Samples in this thread by parallel tempering, with a ladder that tunes itself in warm-up. */
export async function sampleTempered(
  model: Model,
  { kernel = sweepFor, ...options }: TemperingOptions = {},
): Promise<Run & { readonly tempering: TemperingReport }> {
  const target = requireTarget(model, 'Tempering');
  const run = await sampleWith(
    target,
    (ladder: Ladder) => temperedSampler(target, kernel, ladder),
    ladderTuner(target, kernel, options.chains ?? DEFAULT_CHAINS),
    options,
  );
  return { ...runOf(run, kernel(target)), tempering: temperingReport(run.setting, run) };
}
