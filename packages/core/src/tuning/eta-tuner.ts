import type { Kernel } from '../contracts/kernel.js';
import { InputError } from '../errors.js';
import { stateSpace } from '../states/state-space.js';
import { acceptanceTuner } from './acceptance-tuner.js';
import { jumpTuner } from './jump-tuner.js';
import type { Tuner } from './tuner.js';

/** Finds η in warm-up. `kernel` is the kernel at any η, and `name` what messages call it. */
export function etaTuner(kernel: Kernel, chains: number, name = 'This kernel'): Tuner<number> {
  if (!('proposal' in kernel)) {
    throw new InputError(
      `${name} has no acceptance step by which to tune its step size. Give eta, such as 0.5` +
        (kernel.exact ? '.' : ': a smaller one has less bias, and mixes more slowly.'),
    );
  }
  const { target, acceptanceAim } = kernel;
  if (acceptanceAim === undefined) return jumpTuner(stateSpace(target), chains);
  return acceptanceTuner(stateSpace(target), chains, acceptanceAim);
}
