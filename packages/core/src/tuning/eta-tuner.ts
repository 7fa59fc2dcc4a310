import type { Kernel, MetropolisKernel } from '../contracts/kernel.js';
import { InputError } from '../errors.js';
import { stateSpace } from '../states/state-space.js';
import { acceptanceTuner } from './acceptance-tuner.js';
import { jumpTuner } from './jump-tuner.js';
import type { Tuner } from './tuner.js';

export interface KernelFamily {
  /** The kernel at any η. */
  readonly trial: Kernel;
  at(eta: number): Kernel;
  /** Of the run, in seconds. Probes of the kernel take a small share of it. */
  readonly timeLimit?: number;
}

/** Finds η in warm-up. `name` is what messages call the kernel. */
export function etaTuner(
  family: KernelFamily,
  chains: number,
  name = 'This kernel',
): Tuner<number> {
  const kernel = family.trial;
  if (!('proposal' in kernel)) {
    throw new InputError(
      `${name} has no acceptance step by which to tune its step size. Give eta, such as 0.5` +
        (kernel.exact ? '.' : ': a smaller one has less bias, and mixes more slowly.'),
    );
  }
  const { target, acceptanceAim } = kernel;
  if (acceptanceAim !== undefined)
    return acceptanceTuner(stateSpace(target), chains, acceptanceAim);
  return jumpTuner(target, (eta) => family.at(eta) as MetropolisKernel, chains, family.timeLimit);
}
