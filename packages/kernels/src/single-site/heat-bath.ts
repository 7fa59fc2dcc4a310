import { type Tracker, type ValueTracker } from '@cubewalk/core';

/** Redrawing site i from its conditional flips it with probability σ(−2xᵢgᵢ): σ of its flip gain. */
function heatBathLogit(state: Tracker, site: number): number {
  return state.flipGain(site);
}

/** A categorical site's conditional is ∝ the exponential of each value's gain. */
function heatBathLogits(state: ValueTracker, site: number, out: Float64Array): void {
  state.gains(site, out);
}

export const HEAT_BATH = { flipLogit: heatBathLogit, valueLogits: heatBathLogits };
