import { drawByLogits, type Random, type Spins } from '@cubewalk/core';
import { fieldGain, isSatisfied, shifted, type Bonds } from '../bonds/bonds.js';

/** Grows Fortuin–Kasteleyn clusters: a satisfied edge of weight w is open with chance 1 − e^(−|w|). */
export class Cluster {
  size = 0;
  private readonly members: Int32Array;
  /** The sites of this cluster, and of earlier ones that were not released. */
  private readonly isTaken: Uint8Array;
  private readonly closedChances: Float64Array;
  private readonly logits: Float64Array;

  constructor(private readonly bonds: Bonds) {
    const { dimension, maxCardinality } = bonds.space;
    this.members = new Int32Array(dimension);
    this.isTaken = new Uint8Array(dimension);
    this.closedChances = bonds.weights.map((weight) => Math.exp(-Math.abs(weight)));
    this.logits = new Float64Array(maxCardinality);
  }

  /** Wolff's move, in place. */
  moveOne(x: Spins, random: Random): void {
    const { dimension, maxCardinality } = this.bonds.space;
    this.grow(x, random.below(dimension), random);
    for (let k = 0; k < this.size; k++) this.isTaken[this.members[k]] = 0;
    const shift = 1 + random.below(maxCardinality - 1);
    const gain = this.gain(x, shift);
    if (gain >= 0 || random.exponential() > -gain) this.shift(x, shift);
  }

  /** Swendsen and Wang's move, in place. It gives the mean size of a site's cluster. */
  moveAll(x: Spins, random: Random): number {
    const { logits, isTaken } = this;
    let squares = 0;
    for (let site = 0; site < x.length; site++) {
      if (isTaken[site]) continue;
      this.grow(x, site, random);
      squares += this.size ** 2;
      for (let shift = 1; shift < logits.length; shift++) logits[shift] = this.gain(x, shift);
      logits[0] = 0;
      this.shift(x, drawByLogits(logits, logits.length, random.uniform()));
    }
    isTaken.fill(0);
    return squares / x.length;
  }

  private grow(x: Spins, seed: number, random: Random): void {
    const { bonds, members, isTaken, closedChances } = this;
    const { offsets, neighbours } = bonds;
    let size = 1;
    members[0] = seed;
    isTaken[seed] = 1;
    for (let done = 0; done < size; done++) {
      const site = members[done];
      for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
        const other = neighbours[k];
        if (isTaken[other] || !isSatisfied(bonds, x, site, k)) continue;
        if (random.uniform() < closedChances[k]) continue;
        isTaken[other] = 1;
        members[size++] = other;
      }
    }
    this.size = size;
  }

  private gain(x: Spins, shift: number): number {
    const { bonds, members, size } = this;
    let gain = 0;
    if (bonds.fields) for (let k = 0; k < size; k++) gain += fieldGain(bonds, x, members[k], shift);
    return gain;
  }

  private shift(x: Spins, shift: number): void {
    const { bonds, members, size } = this;
    if (shift === 0) return;
    for (let k = 0; k < size; k++) x[members[k]] = shifted(bonds, x, members[k], shift);
  }
}
