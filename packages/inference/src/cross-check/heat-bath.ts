import {
  checkedLogProb,
  stateSpace,
  trackValues,
  type Random,
  type Spins,
  type StateSpace,
  type Target,
  type ValueTracker,
} from '@cubewalk/core';
import type { Allowance } from './allowance.js';

export interface SweepOptions {
  readonly beta?: number;
  /** 1 for each site that keeps its value. */
  readonly held?: Uint8Array;
  /** Each gain counts as if it had moved `factor` times as far from its entry in `usual`. */
  readonly pull?: { readonly usual: Float64Array; readonly factor: number };
}

/**
 * A Gibbs chain that can be steered. Each visit takes one random number, so two chains with one
 * stream are coupled: they come together, unless they are in different modes.
 */
export class HeatBath {
  readonly x: Spins;
  readonly space: StateSpace;
  logProb: number;
  private readonly tracker: ValueTracker;
  private readonly gains: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    readonly target: Target,
    start: Spins,
    readonly allowance: Allowance,
  ) {
    this.x = start.slice();
    this.space = stateSpace(target);
    this.logProb = checkedLogProb(target, start);
    this.tracker = trackValues(target, this.x);
    this.gains = new Float64Array(this.space.maxCardinality);
    this.weights = new Float64Array(this.space.maxCardinality);
  }

  /** The array is reused. */
  gainsAt(site: number): Float64Array {
    this.allowance.spent++;
    this.tracker.gains(site, this.gains);
    return this.gains;
  }

  /** Of each value of each site. */
  allGains(): Float64Array {
    const { space } = this;
    const all = new Float64Array(space.isCategorical ? space.entries : 2 * space.dimension);
    for (let site = 0; site < space.dimension; site++) {
      const gains = this.gainsAt(site);
      for (let v = 0; v < space.cardinality(site); v++) all[firstGain(space, site) + v] = gains[v];
    }
    return all;
  }

  set(site: number, value: number): void {
    if (this.space.valueAt(this.x, site) === value) return;
    this.logProb += this.gainsAt(site)[value];
    this.tracker.set(site, value);
  }

  moveTo(y: Spins): void {
    for (let site = 0; site < y.length; site++)
      if (y[site] !== this.x[site]) this.set(site, this.space.valueAt(y, site));
  }

  /** Redraws these sites, and gives the log of the chance of what it drew. */
  sweep(sites: Int32Array, random: Random, { beta = 1, held, pull }: SweepOptions = {}): number {
    const { weights, space } = this;
    let [log, chance] = [0, 1];
    for (let k = 0; k < sites.length; k++) {
      const site = sites[k];
      const uniform = random.uniform();
      if (held?.[site]) continue;
      const gains = this.gainsAt(site);
      const size = space.cardinality(site);
      let most = -Infinity;
      for (let v = 0, at = pull ? firstGain(space, site) : 0; v < size; v++, at++) {
        weights[v] = pull ? pull.usual[at] + pull.factor * (gains[v] - pull.usual[at]) : gains[v];
        if (weights[v] > most) most = weights[v];
      }
      let total = 0;
      for (let v = 0; v < size; v++)
        total += weights[v] = weights[v] === most ? 1 : Math.exp(beta * (weights[v] - most));
      let value = 0;
      for (let left = uniform * total; value < size - 1 && (left -= weights[value]) >= 0;) value++;
      // A log for each visit would double its cost.
      if ((chance *= weights[value] / total) < 1e-200) [log, chance] = [log + Math.log(chance), 1];
      if (value === space.valueAt(this.x, site)) continue;
      this.logProb += gains[value];
      this.tracker.set(site, value);
    }
    return log + Math.log(chance);
  }
}

function firstGain(space: StateSpace, site: number): number {
  return space.isCategorical ? space.offset(site) : 2 * site;
}
