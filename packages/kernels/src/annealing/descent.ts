import {
  checkedLogProb,
  hasCheapUpdates,
  stateSpace,
  trackValues,
  type Spins,
  type Target,
} from '@cubewalk/core';

/** A state, with what decides whether another is better. */
export interface Candidate {
  readonly spins: Spins;
  readonly logProb: number;
  readonly feasible: boolean;
}

/** Rounding in a cache could otherwise lead in circles over a plateau. */
const MAX_PASSES = 1000;

/** Any feasible state beats any infeasible one. */
export function isBetter(one: Omit<Candidate, 'spins'>, other?: Candidate): boolean {
  if (!other) return true;
  return one.feasible === other.feasible ? one.logProb > other.logProb : one.feasible;
}

/** Says when work on a black box has had so many seconds: one pass of it can outlast any limit. */
export function lateAfter(target: Target, seconds = Infinity): () => boolean {
  if (seconds === Infinity || hasCheapUpdates(target)) return () => false;
  const end = performance.now() + 1000 * seconds;
  return () => performance.now() > end;
}

/** Takes every change of one site that raises log p until none is left, but never leaves the feasible states. */
export function descend(target: Target, start: Spins, isLate = lateAfter(target)): Candidate {
  const spins = start.slice();
  const space = stateSpace(target);
  const state = trackValues(target, spins);
  const gains = new Float64Array(space.maxCardinality);
  const isFeasible = (): boolean => target.isFeasible?.(spins) ?? true;
  let feasible = isFeasible();
  for (let pass = 0, moved = true; moved && pass < MAX_PASSES; pass++) {
    moved = false;
    for (let site = 0; site < spins.length && !isLate(); site++) {
      let own = space.valueAt(spins, site);
      state.gains(site, gains);
      for (let value = 0, size = space.cardinality(site); value < size; value++) {
        if (!(gains[value] > gains[own])) continue;
        state.set(site, value);
        if (feasible && !isFeasible()) state.set(site, own);
        else [own, moved] = [value, true];
      }
    }
    feasible ||= isFeasible();
  }
  return { spins, logProb: checkedLogProb(target, spins), feasible };
}
