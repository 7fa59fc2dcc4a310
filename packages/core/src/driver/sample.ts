import type { Kernel } from '../contracts/kernel.js';
import type { Sampler } from '../contracts/sampler.js';
import type { Model, Spins } from '../contracts/target.js';
import { InputError, requireKnownOptions } from '../errors.js';
import { currentKernel } from '../kernels/define.js';
import { samplerOf } from '../kernels/plain-sampler.js';
import { requireKernel } from '../kernels/validate-kernel.js';
import { stateSpace } from '../states/state-space.js';
import { looksAlike } from '../targets/compare.js';
import { requireModel } from '../targets/model.js';
import { probeModel } from '../targets/probe.js';
import { etaTuner } from '../tuning/eta-tuner.js';
import { PLAIN_SWEEP, withBlackBoxOpening } from '../tuning/opening.js';
import { fixedSetting, type Tuner } from '../tuning/tuner.js';
import { drive, type RunControl } from './drive.js';
import { inlineEngine } from './engine.js';
import { DEFAULT_CHAINS, planRun, type RunOptions } from './plan.js';
import { runOf, type DrivenRun, type Run } from './run.js';

export interface SampleOptions extends RunOptions, RunControl {
  /** Sees every draw, each chain's in order. `x` is reused, so copy what is to be kept. */
  readonly onDraw?: (x: Spins, chain: number) => void;
}

const OPTIONS: (keyof SampleOptions)[] = [
  'chains',
  'draws',
  'thin',
  'warmup',
  'init',
  'seed',
  'timeLimit',
  'signal',
  'onProgress',
  'onDraw',
];

/**
 * Samples in this thread. Given a function of η in place of a kernel, it tunes η in warm-up and
 * then freezes it, so that the draws stay exact.
 */
export async function sample(
  target: Model,
  kernel: Kernel | ((eta: number) => Kernel),
  options: SampleOptions = {},
): Promise<Run> {
  requireModel(target, 'the first argument of sample');
  const kernelAt = (eta: number | null): Kernel =>
    currentKernel(
      requireKernel(
        typeof kernel === 'function' ? kernel(eta ?? 1) : kernel,
        'The second argument of sample',
      ),
      target,
    );
  const first = kernelAt(null);
  if (first.target && !looksAlike(first.target, target)) {
    throw new InputError(
      'The kernel was built for another target. Build it anew from this one, also after temper or clamp.',
    );
  }
  if (typeof kernel !== 'function') {
    const run = await sampleWith(
      target,
      () => samplerOf(target, first),
      fixedSetting(null),
      options,
    );
    return runOf(run, first);
  }
  const family = { trial: first, at: kernelAt, timeLimit: options.timeLimit };
  const etas = etaTuner(family, options.chains ?? DEFAULT_CHAINS);
  const run = await sampleWith<number | 'sweep'>(
    target,
    (setting) => samplerOf(target, setting === 'sweep' ? PLAIN_SWEEP : kernelAt(setting)),
    withBlackBoxOpening<number | 'sweep'>(etas, family, 'sweep'),
    options,
  );
  const eta = run.setting === 'sweep' ? etas.next([]) : run.setting;
  return runOf(run, { exact: kernelAt(eta).exact, eta });
}

/** Samples in this thread with any sampler, whose setting the tuner finds in warm-up. */
export async function sampleWith<Setting>(
  target: Model,
  createSampler: (setting: Setting) => Sampler,
  tuner: Tuner<Setting>,
  options: SampleOptions = {},
): Promise<DrivenRun<Setting>> {
  requireKnownOptions(options, OPTIONS);
  probeModel(target);
  const engine = inlineEngine(target, createSampler);
  const { signal, onProgress, onDraw } = options;
  const space = stateSpace(target);
  const x = new Int8Array(target.dimension);
  return drive(target, engine, tuner, planRun(target, tuner, options), {
    signal,
    onProgress,
    onDraws:
      onDraw &&
      ((records) =>
        records.forEach(({ packed, feasible }, chain) => {
          for (let draw = 0; draw < feasible.length; draw++)
            onDraw(space.unpack(packed, draw, x), chain);
        })),
  });
}
