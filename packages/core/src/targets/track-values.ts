import type { Spins, Target, Tracker, ValueTracker } from '../contracts/target.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { currentModel } from './define.js';
import { checkedLogProb } from './model.js';
import { PairTableTracker } from './pair-tables.js';
import { track } from './track.js';

/**
 * Single-site differences of log p for any target, as cheaply as it allows. Changes `x` in place.
 * On spins it serves too, with value 0 for −1.
 */
export function trackValues(given: Target, x: Spins): ValueTracker {
  const target = currentModel(given);
  if (!target.cardinalities) return new SpinValues(track(target, x));
  if (target.trackValues) return target.trackValues(x);
  if (target.pairTables) return new PairTableTracker(target.pairTables, stateSpace(target), x);
  return new LogProbValues(target, stateSpace(target), x);
}

/** Writes the gain of each value of each site of a categorical target: its Glauber score. */
export function allGains(tracker: ValueTracker, space: StateSpace, out: Float64Array): void {
  const gains = new Float64Array(space.maxCardinality);
  for (let site = 0, entry = 0; site < space.dimension; site++) {
    tracker.gains(site, gains);
    for (let k = 0, size = space.cardinality(site); k < size; k++) out[entry++] = gains[k];
  }
}

class SpinValues implements ValueTracker {
  readonly state: Spins;

  constructor(private readonly tracker: Tracker) {
    this.state = tracker.spins;
  }

  gains(site: number, out: Float64Array): void {
    const value = (this.state[site] + 1) >> 1;
    out[1 - value] = this.tracker.flipGain(site);
    out[value] = 0;
  }

  set(site: number, value: number): void {
    if (this.state[site] !== 2 * value - 1) this.tracker.flip(site);
  }
}

/** One call of `logProb` for each other value, and none for the move that follows. */
class LogProbValues implements ValueTracker {
  private current: number;
  private triedSite = -1;
  private readonly tried: Float64Array;

  constructor(
    private readonly target: Target,
    private readonly space: StateSpace,
    readonly state: Spins,
  ) {
    this.current = checkedLogProb(target, state);
    this.tried = new Float64Array(space.maxCardinality);
  }

  gains(site: number, out: Float64Array): void {
    const { state, tried } = this;
    const [own, size] = [state[site], this.space.cardinality(site)];
    for (let k = 0; k < size && site !== this.triedSite; k++) {
      state[site] = k;
      tried[k] = k === own ? this.current : checkedLogProb(this.target, state);
    }
    state[site] = own;
    this.triedSite = site;
    for (let k = 0; k < size; k++) out[k] = tried[k] - this.current;
  }

  set(site: number, value: number): void {
    if (this.state[site] === value) return;
    this.state[site] = value;
    if (site !== this.triedSite) this.triedSite = -1;
    this.current = this.triedSite < 0 ? checkedLogProb(this.target, this.state) : this.tried[value];
  }
}
