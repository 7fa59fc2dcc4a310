// Under a penalty for a broken constraint, every single flip is barred at the temperatures at which
// the costs count. An ejection chain flips a site, then whichever repairs most, until all is well.
import type { Random, Spins } from '@cubewalk/core';
import { fieldAt } from '../graphs/spin-graph.js';
import { TIE, type Landscape } from './landscape.js';

const MAX_LENGTH = 12;
/** In visits, of a step and of a flip. */
const OVERHEAD = 10;
/** Steps whose gains differ by under this share of the chain's loss break equally many constraints. */
const MARGIN = 1 / 8;
/** Of the chains, those that may use only half the sites. Greed alone knows one repair for each flip. */
const PARTIAL_SHARE = 0.5;
const HASH_OFFSET = 12345;
const PILOT = { chains: 128, visits: 1e6 };
/** Chains pay where they cost so many powers of ten less than their flips, on average, past the first half. */
const LEAST_SAVING = 0.15;

export class EjectionChains {
  /** The edges and sites that it has looked at, as a measure of its work. */
  visits = 0;
  private x: Spins = new Int8Array(0);
  private readonly fields: Float64Array;
  /** For each site, the neighbours whose barrier its flip can lift, or the reverse. */
  private readonly starts: Int32Array;
  private readonly partners: Int32Array;
  private readonly chain = new Int32Array(MAX_LENGTH);
  private readonly isInChain: Uint8Array;
  private length = 0;
  /** A chain passes over the sites whose hash by this has its top bit set, and with 0 over none. */
  private salt = 0;

  /** A coupling that moves a barrier by less than `leastLift` is a cost, and no constraint. */
  constructor(
    private readonly landscape: Landscape,
    leastLift = 0,
  ) {
    const { graph, barriers, anchor } = landscape;
    const { size, offsets, neighbours, couplings } = graph;
    [this.fields, this.isInChain] = [new Float64Array(size), new Uint8Array(size)];
    [this.starts, this.partners] = [new Int32Array(size + 1), new Int32Array(neighbours.length)];
    for (let site = 0, count = 0; site < size; site++) {
      for (let k = offsets[site]; k < offsets[site + 1]; k++) {
        const other = neighbours[k];
        const needed = Math.max(leastLift, Math.min(barriers[site], barriers[other]) / 2);
        if (other !== anchor && 4 * Math.abs(couplings[k]) >= needed)
          this.partners[count++] = other;
      }
      this.starts[site + 1] = count;
    }
  }

  /** From now on it changes this state, in place. */
  follow(x: Spins): void {
    const { graph } = this.landscape;
    this.x = x;
    for (let site = 0; site < graph.size; site++) this.fields[site] = fieldAt(graph, x, site);
    this.visits += graph.neighbours.length;
  }

  /** So many Metropolis steps, each a chain from a random site. */
  step(temperature: number, count: number, random: Random): void {
    for (let k = 0; k < count; k++) {
      const least = -temperature * random.exponential();
      const site = random.below(this.x.length);
      this.salt = random.uniform() < PARTIAL_SHARE ? random.int32() : 0;
      this.visits += OVERHEAD;
      const isAlone = this.starts[site] === this.starts[site + 1];
      if (!isAlone || -2 * this.x[site] * this.fields[site] >= least)
        this.close(this.extend(site, least) >= least);
    }
  }

  /** What chains gain or lose at the present state, where that is far less than their flips do. */
  scales(random: Random): number[] | undefined {
    const { barriers, strengths } = this.landscape;
    const scales: number[] = [];
    let [saving, tried] = [0, 0];
    for (
      ;
      tried < PILOT.chains && this.visits < PILOT.visits + 16 * this.partners.length;
      tried++
    ) {
      const site = random.below(this.x.length);
      const change = Math.abs(this.extend(site, -barriers[site] / 3));
      const chain = this.chain.subarray(0, this.length);
      const lowest = chain.reduce((least, member) => Math.min(least, barriers[member]), Infinity);
      this.close(false);
      const decades = Math.log10(lowest / change) - 0.5;
      if (!(decades > 0 && change > MAX_LENGTH * TIE * strengths[site])) continue;
      saving += decades;
      scales.push(change);
    }
    return saving > LEAST_SAVING * tried ? scales : undefined;
  }

  /** Flips a chain from `site` until it gains `least`, or can go no further. */
  private extend(site: number, least: number): number {
    const { x, fields } = this;
    let gain = 0;
    while (site >= 0 && site !== this.landscape.anchor) {
      gain -= 2 * x[site] * fields[site];
      this.flip(site);
      this.isInChain[(this.chain[this.length++] = site)] = 1;
      site = gain < least && this.length < MAX_LENGTH ? this.bestRepair(-MARGIN * gain) : -1;
    }
    return gain;
  }

  /** Partners of the chain's first sites go first, so that it closes. It is −1 where all add to the loss. */
  private bestRepair(margin: number): number {
    const { x, fields, starts, partners, chain, isInChain } = this;
    let best = -1;
    let needed = -margin;
    for (let place = 0; place < this.length; place++) {
      const first = starts[chain[place]];
      const end = starts[chain[place] + 1];
      const before = best;
      for (let k = first; k < end; k++) {
        const other = partners[k];
        const gain = -2 * x[other] * fields[other];
        if (gain <= needed || isInChain[other] || Math.imul(other + HASH_OFFSET, this.salt) < 0)
          continue;
        best = other;
        needed = gain;
      }
      if (best !== before) needed += margin;
      this.visits += end - first;
    }
    return best;
  }

  private close(isKept: boolean): void {
    while (this.length > 0) {
      const site = this.chain[--this.length];
      this.isInChain[site] = 0;
      if (!isKept) this.flip(site);
    }
  }

  private flip(site: number): void {
    const { x, fields } = this;
    const { offsets, neighbours, couplings } = this.landscape.graph;
    const change = 2 * (x[site] *= -1);
    const end = offsets[site + 1];
    for (let k = offsets[site]; k < end; k++) fields[neighbours[k]] += change * couplings[k];
    this.visits += OVERHEAD + end - offsets[site];
  }
}
