import { checkedLogProb, track, type Spins, type Target } from '@cubewalk/core';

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

/** Takes every flip that raises log p until none is left, but never leaves the feasible states. */
export function descend(target: Target, start: Spins): Candidate {
  const spins = start.slice();
  const state = track(target, spins);
  const isFeasible = (): boolean => target.isFeasible?.(spins) ?? true;
  let feasible = isFeasible();
  for (let pass = 0, moved = true; moved && pass < MAX_PASSES; pass++) {
    moved = false;
    for (let site = 0; site < spins.length; site++) {
      if (!(state.flipGain(site) > 0)) continue;
      state.flip(site);
      if (feasible && !isFeasible()) state.flip(site);
      else moved = true;
    }
    feasible ||= isFeasible();
  }
  return { spins, logProb: checkedLogProb(target, spins), feasible };
}
