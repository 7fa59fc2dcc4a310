import { Random, sigmoid, stateSpace, trackValues, type Spins, type Target } from '@cubewalk/core';
import { descend, lateAfter } from './descent.js';

/** Inverse temperatures. */
export interface Range {
  readonly hot: number;
  /** Beyond this, little but single spins still moves. */
  readonly cool: number;
  readonly cold: number;
}

/** Pilot states are added until they have so many sites between them. */
const PILOT_SITES = 2048;
const MAX_PILOTS = 16;
/** The share of a local optimum's sites that a sweep would flip. */
const RESTLESS_SHARE = { cool: 5e-3, cold: 2e-4 };
const SLOW_PART = 0.85;
/** Gains this far below the typical one are rounding errors of a tie. */
const TIE = 1e-9;

/**
 * From where a typical flip is taken with ease, to where a local optimum is all but frozen. Both
 * come from the model's own flip gains, so scaling a model leaves its annealing as it is.
 */
export function temperatureRange(target: Target, seconds?: number): Range {
  const isLate = lateAfter(target, seconds);
  const { dimension } = target;
  const random = Random.fromSeed('range');
  const starts = Array.from(
    { length: Math.min(MAX_PILOTS, Math.ceil(PILOT_SITES / dimension)) },
    () => stateSpace(target).uniform(random),
  );
  const [atRandom, atOptima]: number[][] = [[], []];
  for (const x of starts) {
    atRandom.push(...flipCosts(target, x, random, isLate));
    if (isLate()) break;
    const { spins } = descend(target, x, isLate);
    if (isLate()) break;
    atOptima.push(...flipCosts(target, spins, random, isLate));
  }
  if (atOptima.length === 0) atOptima.push(...atRandom);
  const typical = Math.max(rootMeanSquare(atRandom), rootMeanSquare(atOptima) / 2) || 1;

  const costs = atOptima.filter((cost) => cost > TIE * typical);
  const restless = (beta: number): number =>
    costs.reduce((sum, cost) => sum + sigmoid(-beta * cost), 0) / atOptima.length;
  const freezing = (share: number): number => {
    let beta = 4 / typical;
    while (restless(beta) > share) beta *= 1.2;
    return beta;
  };
  return {
    hot: 1.5 / typical,
    cool: freezing(RESTLESS_SHARE.cool),
    cold: freezing(RESTLESS_SHARE.cold),
  };
}

/** β once `part` of an anneal is over: geometric, and far slower before `cool` than after. */
export function betaAt({ hot, cool, cold }: Range, part: number): number {
  if (part <= SLOW_PART) return hot * (cool / hot) ** (part / SLOW_PART);
  return cool * (cold / cool) ** ((part - SLOW_PART) / (1 - SLOW_PART));
}

/** Of all sites, or of a sample where there are many or time runs out. */
function flipCosts(target: Target, x: Spins, random: Random, isLate: () => boolean): number[] {
  const space = stateSpace(target);
  const state = trackValues(target, x);
  const gains = new Float64Array(space.maxCardinality);
  const sites =
    x.length <= 4 * PILOT_SITES
      ? Array.from(x.keys())
      : Array.from({ length: 4 * PILOT_SITES }, () => random.below(x.length));
  return sites.flatMap((site, index) => {
    if (index > 0 && isLate()) return [];
    state.gains(site, gains);
    const others = gains
      .subarray(0, space.cardinality(site))
      .filter((_, k) => k !== space.valueAt(x, site));
    // A site's cheapest move decides when it freezes.
    return others.length > 0 ? Math.abs(Math.max(...others)) : [];
  });
}

function rootMeanSquare(values: readonly number[]): number {
  return values.reduce((norm, value) => Math.hypot(norm, value), 0) / Math.sqrt(values.length);
}
