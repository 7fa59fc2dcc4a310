// Where cluster moves are taken or suggested unasked.
import type { Diagnosis } from '@cubewalk/analysis/chains';
import { isTarget, type KernelChoice, type Model, type Registry, type Spec } from '@cubewalk/core';
import { parseSpec } from '@cubewalk/core/internal';
import { asFerromagnet } from '@cubewalk/kernels/internal';
import { isBuiltInKernel } from './built-in-kernels.js';

export const SWENDSEN_WANG = 'swendsen-wang';
/** The share of effective draws below which another kernel may do better. */
const SLOW = 0.1;

/** The better of the two on a ferromagnet, and nothing on any other model. */
export function clusterKernel(registry: Registry, model: Model): string | undefined {
  const ferromagnet = isTarget(model) && asFerromagnet(model);
  if (!ferromagnet) return undefined;
  // A field holds the largest cluster, which Wolff's move would grow again and again in vain.
  const ranked = ferromagnet.hasFields ? [SWENDSEN_WANG] : ['wolff', SWENDSEN_WANG];
  return ranked.find((name) => isBuiltInKernel(registry, name));
}

/**
 * From a random start all clusters are tiny, and a step of `wolff` moves only a few. Its warm-up
 * opens with the kernel that moves them all.
 */
export function clusterOpening(registry: Registry, kernel: Spec): KernelChoice | undefined {
  const both = ['wolff', SWENDSEN_WANG].every((name) => isBuiltInKernel(registry, name));
  return both && parseSpec(kernel).name === 'wolff' ? { kernel: SWENDSEN_WANG } : undefined;
}

/** For a run of that kernel, with so many draws in all, where it was slow and not merely short. */
export function clusterAdvice(
  { registry, model }: { registry: Registry; model: Model },
  { kernel, draws }: { kernel: Spec; draws: number },
  { converged, logProb, magnetization }: Diagnosis,
): string | undefined {
  const isSlow = ({ essBulk, rhat }: Diagnosis['logProb']): boolean =>
    rhat === Infinity || (essBulk ?? Infinity) < SLOW * draws;
  if (converged || ![logProb, magnetization].some(isSlow)) return undefined;
  if (!['gibbs-sweep', 'gibbs', 'glauber-dynamics'].includes(parseSpec(kernel).name))
    return undefined;
  const better = clusterKernel(registry, model);
  return better && `On a ferromagnet such as this, try --kernel ${better} first.`;
}
