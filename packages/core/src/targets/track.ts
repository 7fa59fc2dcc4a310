import type { Graph, Spins, Target, Tracker } from '../contracts/target.js';
import { currentModel } from './define.js';
import { checkedLogProb, requireSpins } from './model.js';
import { PairwiseTracker } from './pairwise.js';

/** Whether a flip gain costs less than a call of `logProb`. */
export function hasCheapUpdates(target: Target): boolean {
  const { track, pairwise, trackValues, pairTables } = currentModel(target);
  return Boolean(track ?? pairwise ?? trackValues ?? pairTables);
}

/** Which flip gains a flip can change, where the target says so. */
export function graphOf(target: Target): Graph | undefined {
  const { graph, pairwise, pairTables } = currentModel(target);
  return graph ?? pairwise ?? pairTables;
}

/** Single-flip differences of log p for any target, as cheaply as it allows. Changes `x` in place. */
export function track(given: Target, x: Spins): Tracker {
  const target = currentModel(given);
  requireSpins(target, 'track, unlike trackValues,');
  if (target.track) return target.track(x);
  if (target.pairwise) return new PairwiseTracker(target.pairwise, x);
  return new LogProbTracker(target, x);
}

/** One call of `logProb` a gain, and none for the flip that follows it. */
class LogProbTracker implements Tracker {
  private current: number;
  private triedSite = -1;
  private triedLogProb = 0;

  constructor(
    private readonly target: Target,
    readonly spins: Spins,
  ) {
    this.current = checkedLogProb(target, spins);
  }

  flipGain(site: number): number {
    if (site !== this.triedSite) {
      this.spins[site] *= -1;
      this.triedLogProb = checkedLogProb(this.target, this.spins);
      this.spins[site] *= -1;
      this.triedSite = site;
    }
    return this.triedLogProb - this.current;
  }

  flip(site: number): void {
    this.flipGain(site);
    this.spins[site] *= -1;
    [this.current, this.triedLogProb] = [this.triedLogProb, this.current];
  }
}
