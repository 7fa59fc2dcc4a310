// Annealing freezes a site with a high barrier early, in whichever value suits a hot state.
import { checkedLogProb, graphOf, stateSpace, trackValues, type Target } from '@cubewalk/core';
import { isBetter, type Candidate } from './descent.js';

/** A rise within this share of log p may be rounding. */
const ROUNDING = 1e-10;
/** A move that changes more sites than this many times their number goes in circles. */
const MAX_PASSES = 4;

/**
 * Forces a site to another value, descends on the others, releases it, and keeps the result if it is
 * better. The highest barriers go first, for as long as `mayGoOn` allows after so many visits of a site.
 */
export function improveByForcing(
  target: Target,
  start: Candidate,
  mayGoOn: (visits: number) => boolean,
): Candidate & { readonly isThorough: boolean } {
  const [space, graph, x] = [stateSpace(target), graphOf(target), start.spins.slice()];
  if (!mayGoOn(x.length)) return { ...start, isThorough: false };
  const [state, gains] = [trackValues(target, x), new Float64Array(space.maxCardinality)];
  const everySite = Int32Array.from(x.keys());
  const around = (site: number): Int32Array =>
    graph?.neighbours.subarray(graph.offsets[site], graph.offsets[site + 1]) ?? everySite;
  let [visits, rise] = [0, 0];
  const trail: [site: number, value: number][] = [];
  function gainsAt(site: number): Float64Array {
    visits++;
    state.gains(site, gains);
    return gains;
  }
  function change(site: number, value: number, gain: number): void {
    trail.push([site, space.valueAt(x, site)]);
    rise += gain;
    state.set(site, value);
  }
  function descendFrom(sites: Iterable<number>, held: number): void {
    const waiting = new Set(sites);
    for (const site of waiting) {
      waiting.delete(site);
      if (site === held) continue;
      let best = space.valueAt(x, site);
      gainsAt(site);
      for (let k = 0; k < space.cardinality(site); k++) if (gains[k] > gains[best]) best = k;
      if (best === space.valueAt(x, site)) continue;
      change(site, best, gains[best]);
      if (trail.length > MAX_PASSES * x.length) return;
      for (const other of around(site)) waiting.add(other);
    }
  }

  const moves: { site: number; value: number; gain: number }[] = [];
  for (const site of everySite) {
    gainsAt(site);
    for (let value = 0; value < space.cardinality(site); value++)
      if (value !== space.valueAt(x, site)) moves.push({ site, value, gain: gains[value] });
  }
  const least = ROUNDING * (1 + Math.abs(start.logProb));
  let [feasible, isThorough] = [start.feasible, true];
  for (const { site, value } of moves.sort((a, b) => a.gain - b.gain)) {
    if (!(isThorough = mayGoOn(visits))) break;
    if (value === space.valueAt(x, site)) continue;
    [rise, trail.length] = [0, 0];
    change(site, value, gainsAt(site)[value]);
    descendFrom(around(site), site);
    if (trail.length > 1) descendFrom([site], -1);
    const isFeasible = rise > least && (target.isFeasible?.(x) ?? true);
    if (rise > least && (isFeasible || !feasible)) feasible = isFeasible;
    else for (const [changed, was] of trail.reverse()) state.set(changed, was);
  }
  const end = { spins: x, logProb: checkedLogProb(target, x), feasible };
  return { ...(isBetter(end, start) ? end : start), isThorough };
}
