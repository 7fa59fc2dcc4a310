// One chain of a Langevin kernel on any target with cheap updates and a graph. A proposal is made in
// place; only the rates around its flips are worked out again, and a rejection puts the old ones back.
import {
  checkedLogProb,
  Random,
  spinSum,
  track,
  type ChainState,
  type Graph,
  type Spins,
  type Target,
  type Tracker,
} from '@cubewalk/core';
import { flipRate, undefinedRate, type LocalRule } from '../support/langevin-rule.js';
import { Tally } from '../support/tally.js';
import { RateTree } from './rate-tree.js';

/** What a step needs only while it runs, and the chains of a batch therefore share. */
export class Scratch {
  readonly flips: Int32Array;
  /** The sites whose rates have changed, in order, and what those were. */
  readonly changed: Int32Array;
  readonly oldRates: Float64Array;
  /** 0 between uses. */
  readonly marks: Uint8Array;

  constructor(sites: number) {
    this.flips = new Int32Array(2 * sites);
    this.changed = new Int32Array(2 * sites);
    this.oldRates = new Float64Array(2 * sites);
    this.marks = new Uint8Array(sites);
  }
}

export class TrackedChain {
  readonly spins: Spins;
  readonly tally: Tally;
  readonly counters = { accepted: 0, flips: 0, squaredFlips: 0 };
  random!: Random;
  logProb = NaN;
  spinSum = 0;
  private state!: Tracker;
  private readonly tree: RateTree;
  private readonly noiseRate: number;
  private changes = 0;

  constructor(
    private readonly target: Target,
    private readonly graph: Graph,
    private readonly rule: LocalRule,
    private readonly scratch: Scratch,
  ) {
    this.spins = new Int8Array(target.dimension);
    this.tally = new Tally(this.spins);
    this.tree = new RateTree(target.dimension);
    this.noiseRate = flipRate(rule, 0);
  }

  load({ spins, random }: ChainState): void {
    this.tally.close();
    this.spins.set(spins);
    this.random = new Random(random);
    this.logProb = checkedLogProb(this.target, this.spins);
    this.spinSum = spinSum(spins);
    this.state = track(this.target, this.spins);
    for (let site = 0; site < spins.length; site++) this.tree.set(site, this.rateOf(site));
  }

  /** DULA or DMALA. */
  oneStageStep(): void {
    const count = this.tree.drawFlips(this.random, this.scratch.flips, 0);
    const forward = this.alignmentSum(0, count);
    const gain = this.flip(0, count);
    // log t(x′|x) is the sum of the flipped sites' logits, less the sum of all rates.
    const logRatio = forward - this.alignmentSum(0, count) - this.refresh(0, count);
    if (this.accepts(gain + logRatio)) this.commit(count, gain);
    else this.undo(count);
  }

  /** DUPS or DMAPS. */
  twoStageStep(): void {
    const noisy = this.drawNoise();
    let gain = this.flip(0, noisy);
    this.refresh(0, noisy);
    const count = this.tree.drawFlips(this.random, this.scratch.flips, noisy);
    // (x − x′)ᵀs(z), as (x − z)ᵀs(z) + (z − x′)ᵀs(z).
    const tilt = 2 * (this.alignmentSum(noisy, count) - this.alignmentSum(0, noisy));
    gain += this.flip(noisy, count);
    if (this.accepts(gain + tilt)) {
      this.refresh(noisy, count);
      this.commit(count, gain);
    } else this.undo(count);
  }

  /** Lists the sites that the first stage flips, by geometric skips. */
  private drawNoise(): number {
    let count = 0;
    for (let site = 0; ; site++) {
      const skip = this.random.exponential() / this.noiseRate;
      if (!(skip < this.spins.length - site)) return count;
      this.scratch.flips[count++] = site += skip | 0;
    }
  }

  private rateOf(site: number): number {
    const rate = flipRate(this.rule, this.rule.alignment(this.state.flipGain(site)));
    if (Number.isNaN(rate)) throw undefinedRate(site);
    return rate;
  }

  /** Σ xᵢsᵢ over a stretch of the flips. Only an accept step needs it. */
  private alignmentSum(from: number, to: number): number {
    let sum = 0;
    for (let k = from; k < to && this.rule.adjusted; k++) {
      sum += this.rule.alignment(this.state.flipGain(this.scratch.flips[k]));
    }
    return sum;
  }

  /** Makes a stretch of the flips, and gives the gain in log p. */
  private flip(from: number, to: number): number {
    const { flips } = this.scratch;
    let gain = 0;
    for (let k = from; k < to; k++) {
      gain += this.state.flipGain(flips[k]);
      this.state.flip(flips[k]);
    }
    return gain;
  }

  /** Renews the rates around a stretch of the flips, and gives the change in their sum. */
  private refresh(from: number, to: number): number {
    const { flips, changed, oldRates, marks } = this.scratch;
    const { offsets, neighbours } = this.graph;
    let end = this.changes;
    for (let k = from; k < to; k++) {
      const last = offsets[flips[k] + 1];
      for (let entry = offsets[flips[k]]; entry <= last; entry++) {
        const site = entry < last ? neighbours[entry] : flips[k];
        if (marks[site] === 0) changed[end++] = site;
        marks[site] = 1;
      }
    }
    let change = 0;
    for (let k = this.changes; k < end; k++) {
      const site = changed[k];
      marks[site] = 0;
      const rate = this.rateOf(site);
      change += rate - (oldRates[k] = this.tree.rates[site]);
      this.tree.set(site, rate);
    }
    this.changes = end;
    return change;
  }

  private accepts(logAcceptance: number): boolean {
    return !this.rule.adjusted || logAcceptance >= 0 || this.random.exponential() >= -logAcceptance;
  }

  private undo(count: number): void {
    const { flips, changed, oldRates } = this.scratch;
    for (let k = 0; k < count; k++) this.state.flip(flips[k]);
    for (let k = this.changes - 1; k >= 0; k--) this.tree.set(changed[k], oldRates[k]);
    this.changes = 0;
  }

  private commit(count: number, gain: number): void {
    const { flips, marks } = this.scratch;
    // A site that is listed twice has not moved.
    for (let k = 0; k < count; k++) marks[flips[k]] ^= 1;
    let moves = 0;
    for (let k = 0; k < count; k++) {
      const site = flips[k];
      if (marks[site] === 0) continue;
      marks[site] = 0;
      moves++;
      this.spinSum += 2 * this.spins[site];
      this.tally.flipped(site);
    }
    if (moves > 0) this.logProb += gain;
    this.changes = 0;
    this.counters.accepted++;
    this.counters.flips += moves;
    this.counters.squaredFlips += moves * moves;
  }
}
