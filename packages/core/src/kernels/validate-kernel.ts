import type { Kernel, Stage, TwoStageKernel } from '../contracts/kernel.js';
import type { Model } from '../contracts/target.js';
import { InputError, unknownName } from '../errors.js';
import { modelName, requireSpins } from '../targets/model.js';
import { isValueStage } from './value-stage.js';

const SCHEDULES = ['random', 'sweep', 'continuous'];

/** Checks the shape of a kernel that comes from a user's code. */
export function requireKernel(value: unknown, place: string): Kernel {
  const kernel = Object(value) as Kernel;
  if ('proposal' in kernel) requireStages(kernel.proposal, `the proposal of ${place}`);
  else if ('v' in kernel) requireStages(kernel, place);
  else if (typeof (kernel.flipLogit ?? kernel.valueLogits) !== 'function') {
    throw new InputError(
      `${place} is not a kernel: it must be { u?, v }, metropolis({ u?, v }, target) ` +
        'or { schedule, flipLogit }.',
    );
  } else if (!SCHEDULES.includes(kernel.schedule)) {
    throw unknownName(`schedule of ${place}:`, String(kernel.schedule), SCHEDULES);
  }
  return kernel;
}

function requireStages({ u, v }: TwoStageKernel, place: string): void {
  if (u !== undefined) requireStage(u, `Stage u of ${place}`);
  requireStage(v, `Stage v of ${place}`);
}

function requireStage(stage: Stage, place: string): void {
  const has = (method: string): boolean => typeof Object(stage)[method] === 'function';
  if (!has('flipLogits') && !(has('sample') && has('logProb'))) {
    throw new InputError(
      `${place} needs flipLogits(from, out), or both sample(from, random, out) and logProb(from, to).`,
    );
  }
}

/** Refuses a kernel whose parts are for the other kind of variable than the model's. */
export function requireFit(kernel: Kernel, model: Model): void {
  const stages = 'schedule' in kernel ? undefined : 'proposal' in kernel ? kernel.proposal : kernel;
  const parts = stages ? [stages.u ?? [], stages.v].flat() : [];
  if (parts.some((stage) => 'flipLogits' in stage)) requireSpins(model, 'A stage with flipLogits');
  if ('schedule' in kernel && !kernel.valueLogits)
    requireSpins(model, 'A kernel without valueLogits');
  if (model.cardinalities) return;
  if (parts.some(isValueStage) || ('schedule' in kernel && !kernel.flipLogit)) {
    throw new InputError(
      `The kernel moves categorical values, but ${modelName(model)} runs as spins, as every model of two values does. ` +
        'Give the kernel flip logits where the target has no cardinalities.',
    );
  }
}
