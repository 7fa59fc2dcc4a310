import {
  InputError,
  isTarget,
  type Kernel,
  type Model,
  type Registry,
  type Spec,
} from '@cubewalk/core';
import { parseSpec } from '@cubewalk/core/internal';
import { defaultScore, TRIAL_ETA } from '../../defaults/choose-kernel.js';

export interface CandidateOptions {
  /**
   * @default every registered kernel that can run on the model
   * @example ['gibbs-sweep', 'dmala']
   */
  readonly kernel?: Spec | readonly Spec[];
  /**
   * Each goes with every kernel that takes one.
   * @default as for `sample`
   */
  readonly score?: Spec | readonly Spec[];
  /**
   * For the kernels that cannot tune their own step size.
   * @default that of their adjusted form
   */
  readonly eta?: number;
}

export interface Candidate {
  readonly kernel: Spec;
  readonly score: Spec | null;
  /** The kernel at some η, which shows its form and traits. */
  readonly example: Kernel;
  /** `'borrowed'` where it needs a step size and has no acceptance step by which to tune one. */
  readonly eta: 'auto' | 'borrowed' | null;
}

export interface SkippedKernel {
  readonly kernel: string;
  readonly reason: string;
}

export const nameOf = (spec: Spec): string =>
  typeof spec === 'string' ? spec : parseSpec(spec).name;

/** Those that borrow a step size come last. A kernel that was asked for by name must be able to run. */
export function candidatesOf(
  registry: Registry,
  model: Model,
  wanted: CandidateOptions,
): { candidates: Candidate[]; skipped: SkippedKernel[] } {
  const candidates: Candidate[] = [];
  const skipped: SkippedKernel[] = [];
  const scores = [...new Set([wanted.score ?? defaultScore(model)].flat())];
  for (const score of scores) registry.createScore(score, model);
  for (const kernel of new Set([wanted.kernel ?? registry.names('kernels')].flat())) {
    const { takes } = registry.entry('kernels', kernel);
    const needsEta = takes?.eta === 'required';
    for (const score of takes?.score ? scores : [null]) {
      try {
        const example = registry.createKernel(
          { kernel, score, eta: needsEta ? TRIAL_ETA : null },
          model,
        );
        const eta = needsEta ? ('proposal' in example ? 'auto' : 'borrowed') : null;
        candidates.push({ kernel, score, example, eta });
      } catch (error) {
        if (wanted.kernel || !InputError.is(error)) throw error;
        skipped.push({ kernel: nameOf(kernel), reason: error.message });
      }
    }
  }
  const borrower = candidates.find(({ eta }) => eta === 'borrowed');
  if (borrower && wanted.eta === undefined && !(isTarget(model) && 'v' in borrower.example)) {
    throw new InputError(
      `Kernel "${nameOf(borrower.kernel)}" needs a step size, and has no adjusted form on this ` +
        'model by which to tune one. Give --eta, such as 0.5.',
    );
  }
  const borrows = ({ eta }: Candidate): number => Number(eta === 'borrowed');
  return { candidates: candidates.sort((a, b) => borrows(a) - borrows(b)), skipped };
}
