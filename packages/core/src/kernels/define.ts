import type { Kernel, KernelTraits, SingleSiteKernel } from '../contracts/kernel.js';
import { type Model, type Target } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { logSumExp, softplus } from '../math/logistic.js';
import { originOf, withOrigin } from '../origin.js';
import { stateSpace } from '../states/state-space.js';
import { probeState } from '../targets/compare.js';
import { isTarget } from '../targets/model.js';
import { trackValues } from '../targets/track-values.js';
import { track } from '../targets/track.js';

interface Origin extends Pick<KernelTraits, 'tuned' | 'exact' | 'bounds' | 'eta' | 'score'> {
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
  const { tuned, exact, bounds, eta, score } = current;
  const claimed = claimsExactness(current);
  const origin: Origin = {
    description: descriptionOf(current),
    tuned,
    exact,
    bounds,
    eta,
    score,
    claimed,
  };
  return Object.isExtensible(current) ? withOrigin(current, origin) : current;
}

/** The kernel without the traits that a spread has left over from another. Most often, itself. */
export function currentKernel<K extends Kernel>(kernel: K, target = kernel.target): K {
  const origin = originOf<Origin>(kernel);
  const description = descriptionOf(kernel);
  if (!origin) return kernel;
  const isSame = description.every((part, k) => part === origin.description[k]);
  requireEffect(kernel, origin, isSame);
  if (isSame) return kernel;
  const [sameFlips, sameValues] = description.map((part, k) => part === origin.description[k]);
  const traits = {
    // One form of a visit that was replaced leaves the other outdated.
    ...(sameValues && !sameFlips && { valueLogits: undefined }),
    ...(sameFlips && !sameValues && { flipLogit: undefined }),
    tuned: kernel.tuned === origin.tuned ? undefined : kernel.tuned,
    bounds: kernel.bounds === origin.bounds ? undefined : kernel.bounds,
    exact: kernel.exact && (!origin.exact || isExactByForm(kernel, target)),
  };
  const copy: K = Object.create(Object.getPrototypeOf(kernel), {
    ...Object.getOwnPropertyDescriptors(kernel),
    ...Object.getOwnPropertyDescriptors(traits),
  });
  return withOrigin(copy, { ...traits, description: descriptionOf(copy), claimed: kernel.exact });
}

/** Refuses a copy whose new member would be passed over, so that the original would run. */
function requireEffect(kernel: Kernel, origin: Origin, isSame: boolean): void {
  const { proposal, u, v, schedule } = Object(kernel);
  if (
    (u || v) &&
    (schedule || (proposal && ((u && u !== proposal.u) || (v && v !== proposal.v))))
  ) {
    throw new InputError(
      proposal
        ? "An adjusted kernel's stages are in its proposal. Write metropolis({ ...kernel.proposal, v }, target)."
        : 'A kernel with a schedule has no stages. Write { u?, v } without the spread.',
    );
  }
  const label = (['eta', 'score'] as const).find(
    (key) => kernel[key] && origin[key] && kernel[key] !== origin[key],
  );
  if (!label || !isSame) return;
  throw new InputError(
    `A kernel's ${label} only says what its steps were built with, so another changes nothing. Build the kernel anew.`,
  );
}

/** Whether its author may take it to be exact, which the conformance kit then tests. */
export function claimsExactness(kernel: Kernel): boolean {
  return Boolean(kernel.exact || originOf<Origin>(kernel)?.claimed);
}

/** All that decides a step, down to the stages' methods. */
function descriptionOf(kernel: Kernel): unknown[] {
  const { proposal, target, schedule, activity, flipLogit, valueLogits } = Object(kernel);
  const { u, v, reverseAuxiliary } = proposal ?? kernel;
  const methods = [u, v].flatMap((stage) => [stage?.flipLogits, stage?.sample, stage?.logProb]);
  return [
    flipLogit,
    valueLogits,
    proposal,
    target,
    schedule,
    activity,
    u,
    v,
    reverseAuxiliary,
    ...methods,
  ];
}

function isExactByForm(kernel: Kernel, target?: Model): boolean {
  if ('proposal' in kernel) return true;
  return 'schedule' in kernel && target !== undefined && keepsBalance(kernel, target);
}

/** Detailed balance of some moves: P(move) / P(move back) = e^gain. */
function keepsBalance(kernel: SingleSiteKernel, target: Model): boolean {
  if (!isTarget(target) || !(target.cardinalities ? kernel.valueLogits : kernel.flipLogit))
    return false;
  const space = stateSpace(target);
  const x = probeState(target);
  const out = new Float64Array(space.maxCardinality);
  const state = trackValues(target, x);
  function logChance(site: number, value: number): number {
    if (!space.isCategorical) return -softplus(-kernel.flipLogit(track(target as Target, x), site));
    kernel.valueLogits?.(state, site, out);
    return out[value] - logSumExp(out.subarray(0, space.cardinality(site)));
  }
  for (let k = 0; k < PROBED_SITES; k++) {
    const site = Math.floor(k * Math.max(1, target.dimension / PROBED_SITES)) % target.dimension;
    const own = space.valueAt(x, site);
    const next = (own + 1) % space.cardinality(site);
    state.gains(site, out);
    const [gain, forth] = [out[next], logChance(site, next)];
    state.set(site, next);
    if (Math.abs(forth - logChance(site, own) - gain) > TOLERANCE * (1 + Math.abs(gain)))
      return false;
  }
  return true;
}
