// Annealing freezes a site with a high barrier early, in whichever value suits a hot state.
import {
  checkedLogProb,
  graphOf,
  stateSpace,
  trackValues,
  type Graph,
  type Spins,
  type StateSpace,
  type Target,
  type ValueTracker,
} from '@cubewalk/core';
import { isBetter, type Candidate } from './descent.js';

/** A rise within this share of log p may be rounding. */
export const ROUNDING = 1e-10;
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
  const x = start.spins.slice();
  if (!mayGoOn(x.length)) return { ...start, isThorough: false };
  const [space, moves] = [stateSpace(target), new Moves(target, x)];
  const least = ROUNDING * (1 + Math.abs(start.logProb));
  let [feasible, isThorough] = [start.feasible, true];
  for (const { site, value } of moves.changes()) {
    if (!(isThorough = mayGoOn(moves.visits))) break;
    if (value === space.valueAt(x, site)) continue;
    moves.force(site, value);
    moves.descendAround(site);
    moves.release(site);
    const isFeasible = moves.rise > least && (target.isFeasible?.(x) ?? true);
    if (moves.rise > least && (isFeasible || !feasible)) feasible = isFeasible;
    else moves.undo();
  }
  const end = { spins: x, logProb: checkedLogProb(target, x), feasible };
  return { ...(isBetter(end, start) ? end : start), isThorough };
}

/** The parts of a forcing move, on a state that they change in place. */
export class Moves {
  visits = 0;
  /** Of log p, since the last `force`. */
  rise = 0;
  private readonly trail: [site: number, value: number][] = [];
  private readonly space: StateSpace;
  private readonly graph?: Graph;
  private readonly state: ValueTracker;
  private readonly gains: Float64Array;

  constructor(
    target: Target,
    private readonly x: Spins,
  ) {
    [this.space, this.graph, this.state] = [
      stateSpace(target),
      graphOf(target),
      trackValues(target, x),
    ];
    this.gains = new Float64Array(this.space.maxCardinality);
  }

  /** All changes of one site, the worst first. */
  changes(): { site: number; value: number; gain: number }[] {
    const { space, x } = this;
    const changes = [];
    for (let site = 0; site < x.length; site++) {
      const gains = this.gainsAt(site);
      for (let value = 0; value < space.cardinality(site); value++)
        if (value !== space.valueAt(x, site)) changes.push({ site, value, gain: gains[value] });
    }
    return changes.sort((a, b) => a.gain - b.gain);
  }

  force(site: number, value: number): void {
    [this.rise, this.trail.length] = [0, 0];
    this.change(site, value, this.gainsAt(site)[value]);
  }

  descendAround(site: number): void {
    this.descendFrom(this.around(site), site);
  }

  release(site: number): void {
    if (this.trail.length > 1) this.descendFrom([site], -1);
  }

  /** Back to before the last `force`. */
  undo(): void {
    for (const [site, value] of this.trail.splice(0).reverse()) this.state.set(site, value);
  }

  private around(site: number): Iterable<number> {
    const { graph } = this;
    return (
      graph?.neighbours.subarray(graph.offsets[site], graph.offsets[site + 1]) ?? this.x.keys()
    );
  }

  private gainsAt(site: number): Float64Array {
    this.visits++;
    this.state.gains(site, this.gains);
    return this.gains;
  }

  private change(site: number, value: number, gain: number): void {
    this.trail.push([site, this.space.valueAt(this.x, site)]);
    this.rise += gain;
    this.state.set(site, value);
  }

  private descendFrom(sites: Iterable<number>, held: number): void {
    const { space, x } = this;
    const waiting = new Set(sites);
    for (const site of waiting) {
      waiting.delete(site);
      if (site === held) continue;
      let best = space.valueAt(x, site);
      const gains = this.gainsAt(site);
      for (let k = 0; k < space.cardinality(site); k++) if (gains[k] > gains[best]) best = k;
      if (best === space.valueAt(x, site)) continue;
      this.change(site, best, gains[best]);
      if (this.trail.length > MAX_PASSES * x.length) return;
      for (const other of this.around(site)) waiting.add(other);
    }
  }
}
