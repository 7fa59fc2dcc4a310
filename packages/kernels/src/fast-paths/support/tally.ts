// Draws are counted by flips. A site's tally gains the number of draws so far when it goes down, and
// loses it when it goes up. With the draws added for a site that is up now, that is its count.
import type { Spins } from '@cubewalk/core';

export class Tally {
  draws = 0;
  private readonly counts: Int32Array;

  constructor(private readonly spins: Spins) {
    this.counts = new Int32Array(spins.length);
  }

  /** To be called after each flip that lasts. */
  flipped(site: number): void {
    this.counts[site] -= this.spins[site] * this.draws;
  }

  /** Turns the tallies into plain counts. To be called before the spins change in any other way. */
  close(): void {
    const { counts, spins, draws } = this;
    if (draws === 0) return;
    for (let i = 0; i < counts.length; i++) counts[i] += draws * ((spins[i] + 1) >> 1);
    this.draws = 0;
  }

  take(out: Uint32Array): void {
    const { counts } = this;
    this.close();
    for (let i = 0; i < counts.length; i++) out[i] += counts[i];
    counts.fill(0);
  }
}
