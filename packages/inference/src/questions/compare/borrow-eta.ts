import {
  metropolis,
  sample,
  type Kernel,
  type Model,
  type Registry,
  type SampleOptions,
  type TwoStageKernel,
} from '@cubewalk/core';
import type { Candidate } from './candidates.js';

/** Two kernels with the same stages, and the same score or none, read η alike. */
function isAdjustedForm(lender: Candidate, borrower: Candidate): boolean {
  const hasTwoStages = (kernel: Kernel): boolean =>
    'proposal' in kernel ? hasTwoStages(kernel.proposal) : 'u' in kernel && kernel.u !== undefined;
  return (
    lender.eta === 'auto' &&
    hasTwoStages(lender.example) === hasTwoStages(borrower.example) &&
    (borrower.score === null || lender.score === borrower.score)
  );
}

/** The η that an adjusted kernel of the same form has found, or else that its own one finds now. */
export async function borrowEta(
  { registry, model }: { registry: Registry; model: Model },
  borrower: Candidate,
  tuned: ReadonlyMap<Candidate, number | null>,
  options: SampleOptions,
): Promise<number> {
  for (const [lender, eta] of tuned) if (eta && isAdjustedForm(lender, borrower)) return eta;
  const { kernel, score } = borrower;
  const adjusted = (eta: number): Kernel =>
    metropolis(registry.createKernel({ kernel, score, eta }, model) as TwoStageKernel, model);
  return (await sample(model, adjusted, options)).eta as number;
}
