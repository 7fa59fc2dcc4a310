import type { Pairwise, Spins, Target, Tracker } from '../contracts/target.js';
import { defineTarget } from './define.js';
import { rememberForm } from './forms.js';

/** The target of a quadratic form, continued to real x by the same formula. */
export function pairwiseTarget(pairwise: Pairwise): Target {
  const target = defineTarget<Target>({
    dimension: pairwise.fields.length,
    pairwise,
    multilinear: true,
    logProb: (x) => pairwiseLogProb(pairwise, x),
    gradient: (x, out) => localFields(pairwise, x, out),
  });
  return rememberForm(target);
}

function pairwiseLogProb(pairwise: Pairwise, x: Spins): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    sum += x[i] * (pairwise.fields[i] + neighbourField(pairwise, x, i) / 2);
  }
  return pairwise.constant + sum;
}

function neighbourField({ offsets, neighbours, couplings }: Pairwise, x: Spins, i: number): number {
  let sum = 0;
  for (let k = offsets[i], end = offsets[i + 1]; k < end; k++) {
    sum += couplings[k] * x[neighbours[k]];
  }
  return sum;
}

function localFields(pairwise: Pairwise, x: Spins, out: Float64Array): void {
  for (let i = 0; i < x.length; i++) out[i] = pairwise.fields[i] + neighbourField(pairwise, x, i);
}

/** Caches each site's local field, so that a gain costs one product and a flip its degree. */
export class PairwiseTracker implements Tracker {
  private readonly local: Float64Array;

  constructor(
    private readonly pairwise: Pairwise,
    readonly spins: Spins,
  ) {
    this.local = new Float64Array(spins.length);
    localFields(pairwise, spins, this.local);
  }

  flipGain(site: number): number {
    return -2 * this.spins[site] * this.local[site];
  }

  flip(site: number): void {
    const { offsets, neighbours, couplings } = this.pairwise;
    const change = 2 * (this.spins[site] = -this.spins[site]);
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      this.local[neighbours[k]] += change * couplings[k];
    }
  }
}
