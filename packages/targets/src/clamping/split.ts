import type { Spins } from '@cubewalk/core';

/** A model's sites, parted into the fixed and the free. */
export class Split {
  /** For each site of the clamped model, the site that it was. */
  readonly free: Int32Array;
  /** For each old site its new one, or −1 where it is fixed. */
  readonly renumbered: Int32Array;
  /** A state that has the fixed sites' values. */
  readonly state: Spins;
  /** Of the free sites, where they are categorical. */
  readonly cardinalities?: Uint8Array;

  /** `fixed` is as an embedding's: 0 at each free site. */
  constructor(
    readonly fixed: Int8Array,
    cardinalities?: ArrayLike<number>,
  ) {
    this.state = cardinalities ? fixed.map((code) => Math.max(0, code - 1)) : fixed;
    let count = 0;
    this.renumbered = new Int32Array(fixed).map((spin) => (spin === 0 ? count++ : -1));
    this.free = new Int32Array(count);
    this.renumbered.forEach((site, old) => {
      if (site >= 0) this.free[site] = old;
    });
    this.cardinalities = cardinalities && Uint8Array.from(this.free, (old) => cardinalities[old]);
  }

  /** The whole state, written to `whole`, which already holds the fixed values. */
  complete(x: Spins, whole: Spins = this.state.slice()): Spins {
    const { free } = this;
    for (let i = 0; i < free.length; i++) whole[free[i]] = x[i];
    return whole;
  }
}
