import { drawByLogits, Random, sigmoid, stateSpace } from '@cubewalk/core';
import type { Factors } from './factors.js';
import { FactorTracker, type Incidence } from './tracker.js';

/** Above 0, so that repairing a constraint is a step up, and an optimiser ends feasible. */
export const LEAST_MARGIN = 0.5;
const FEASIBLE_AIM = 0.5;
const PILOT = { chains: 4, maxSweeps: 1000, minSweeps: 200, visits: 6e6, gain: 6 };

export interface Pilot {
  readonly exact: Factors;
  /** With the penalties that `setMargin` writes. */
  readonly factors: Factors;
  readonly incidence: Incidence;
  readonly constraints: Int32Array;
  readonly temperature: number;
  setMargin(margin: number): void;
}

/**
 * Gibbs sweeps, between which the margin rises if too few chains are feasible and else falls. Gives
 * its mean over the second half, or nothing if the model is too large or too hard to tell.
 */
export function tuneMargin(pilot: Pilot, margin: number): number | undefined {
  const { exact, factors, incidence, constraints, temperature } = pilot;
  const visitsPerSweep = PILOT.chains * (factors.sites.length + 4 * factors.dimension);
  const sweeps = Math.min(PILOT.maxSweeps, Math.floor(PILOT.visits / visitsPerSweep));
  if (sweeps < PILOT.minSweeps) return undefined;
  const random = Random.fromSeed(0, 'penalty');
  const space = stateSpace(factors);
  const chains = Array.from(
    { length: PILOT.chains },
    () => new FactorTracker(factors, incidence, space.uniform(random)),
  );
  const gains = new Float64Array(space.maxCardinality);
  function redraw(chain: FactorTracker, site: number): void {
    if (space.isCategorical) {
      chain.gains(site, gains);
      chain.set(
        site,
        drawByLogits(gains, space.cardinality(site), random.uniform(), 1 / temperature),
      );
    } else if (random.uniform() < sigmoid(chain.flipGain(site) / temperature)) chain.flip(site);
  }
  const late = { sweeps: 0, margins: 0, shares: 0 };
  for (let sweep = 0; sweep < sweeps; sweep++) {
    pilot.setMargin(margin);
    let share = 0;
    for (const chain of chains) {
      for (let i = 0; i < factors.dimension; i++) redraw(chain, i);
      if (constraints.every((f) => exact.values[chain.entries[f]] > -Infinity))
        share += 1 / chains.length;
    }
    // At first the chains only show where they started.
    if (10 * sweep < sweeps) continue;
    margin = Math.max(
      LEAST_MARGIN,
      margin * Math.exp((PILOT.gain / sweeps) * (FEASIBLE_AIM - share)),
    );
    if (2 * sweep < sweeps) continue;
    late.sweeps++;
    late.margins += margin;
    late.shares += share;
  }
  // Chains that stay infeasible whatever the margin are trapped, and a harsher one would not help.
  return late.shares / late.sweeps < 0.8 * FEASIBLE_AIM ? undefined : late.margins / late.sweeps;
}
