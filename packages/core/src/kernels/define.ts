import type { Kernel, KernelTraits, SingleSiteKernel } from '../contracts/kernel.js';
import type { Model } from '../contracts/target.js';
import { softplus } from '../math/logistic.js';
import { originOf, withOrigin } from '../origin.js';
import { probeState } from '../targets/compare.js';
import { isTarget } from '../targets/model.js';
import { track } from '../targets/track.js';

interface Origin extends Pick<KernelTraits, 'tuned' | 'exact' | 'bounds'> {
  readonly description: readonly unknown[];
  /** It had `exact` before that was taken for a leftover. */
  readonly claimed?: boolean;
}

const PROBED_SITES = 32;
const TOLERANCE = 1e-9;

/**
 * Records which description a kernel's fast path, bounds and claim to be exact are about. Where a
 * copy of it is later given another stage, proposal or flip logit, they are ignored there.
 * @example
 * const kernel = defineKernel({ u, v, tuned: fastSampler });
 * const variant = { ...kernel, v: myStage }; // Runs by its description.
 */
export function defineKernel<K extends Kernel>(kernel: K, target = kernel.target): K {
  const current = currentKernel(kernel, target);
  const { tuned, exact, bounds } = current;
  const claimed = claimsExactness(current);
  const origin: Origin = { description: descriptionOf(current), tuned, exact, bounds, claimed };
  return Object.isExtensible(current) ? withOrigin(current, origin) : current;
}

/** The kernel without the traits that a spread has left over from another. Most often, itself. */
export function currentKernel<K extends Kernel>(kernel: K, target = kernel.target): K {
  const origin = originOf<Origin>(kernel);
  const description = descriptionOf(kernel);
  if (!origin || description.every((part, k) => part === origin.description[k])) return kernel;
  const traits = {
    tuned: kernel.tuned === origin.tuned ? undefined : kernel.tuned,
    bounds: kernel.bounds === origin.bounds ? undefined : kernel.bounds,
    exact: kernel.exact && (!origin.exact || isExactByForm(kernel, target)),
  };
  const copy = Object.assign(Object.create(Object.getPrototypeOf(kernel)) as K, kernel, traits);
  return withOrigin(copy, { description, ...traits, claimed: kernel.exact });
}

/** Whether its author may take it to be exact, which the conformance kit then tests. */
export function claimsExactness(kernel: Kernel): boolean {
  return Boolean(kernel.exact || originOf<Origin>(kernel)?.claimed);
}

/** All that decides a step, down to the stages' methods. */
function descriptionOf(kernel: Kernel): unknown[] {
  const { proposal, target, schedule, activity, flipLogit } = Object(kernel);
  const { u, v, reverseAuxiliary } = proposal ?? kernel;
  const methods = [u, v].flatMap((stage) => [stage?.flipLogits, stage?.sample, stage?.logProb]);
  return [proposal, target, schedule, activity, flipLogit, u, v, reverseAuxiliary, ...methods];
}

function isExactByForm(kernel: Kernel, target?: Model): boolean {
  if ('proposal' in kernel) return true;
  return 'schedule' in kernel && target !== undefined && keepsBalance(kernel, target);
}

/** Detailed balance of some flips: P(flip) / P(flip back) = e^gain. */
function keepsBalance(kernel: SingleSiteKernel, target: Model): boolean {
  if (!isTarget(target)) return false;
  const state = track(target, probeState(target.dimension));
  const logChance = (site: number): number => -softplus(-kernel.flipLogit(state, site));
  for (let k = 0; k < PROBED_SITES; k++) {
    const site = Math.floor(k * Math.max(1, target.dimension / PROBED_SITES)) % target.dimension;
    const [gain, forth] = [state.flipGain(site), logChance(site)];
    state.flip(site);
    if (Math.abs(forth - logChance(site) - gain) > TOLERANCE * (1 + Math.abs(gain))) return false;
  }
  return true;
}
