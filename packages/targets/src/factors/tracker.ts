import {
  factorEntry,
  LIMITS,
  type Graph,
  type Spins,
  type Tracker,
  type ValueTracker,
} from '@cubewalk/core';
import { List } from '../support/list.js';
import { arity, factorCount, type Factors } from './factors.js';

/** Site i lies in `factors[starts[i] .. starts[i + 1])`, with those strides. */
export interface Incidence {
  readonly starts: Int32Array;
  readonly factors: Int32Array;
  readonly strides: Int32Array;
}

export function incidenceOf({ dimension, slotStarts, sites, strides }: Factors): Incidence {
  const starts = new Int32Array(dimension + 1);
  for (let slot = 0; slot < sites.length; slot++) starts[sites[slot] + 1]++;
  for (let i = 0; i < dimension; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const incidence = {
    starts,
    factors: new Int32Array(sites.length),
    strides: new Int32Array(sites.length),
  };
  for (let f = 0; f + 1 < slotStarts.length; f++) {
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      const k = next[sites[slot]]++;
      incidence.factors[k] = f;
      incidence.strides[k] = strides[slot];
    }
  }
  return incidence;
}

/** Caches each factor's entry. Those are integers, so nothing drifts. */
export class FactorTracker implements Tracker, ValueTracker {
  readonly entries: Int32Array;
  readonly state: Spins;
  private readonly values: Float64Array;
  private readonly cardinalities: Factors['cardinalities'];

  constructor(
    factors: Factors,
    private readonly incidence: Incidence,
    readonly spins: Spins,
  ) {
    this.state = spins;
    this.cardinalities = factors.cardinalities;
    this.values = factors.values;
    this.entries = new Int32Array(factorCount(factors));
    for (let f = 0; f < this.entries.length; f++) this.entries[f] = factorEntry(factors, f, spins);
  }

  flipGain(site: number): number {
    const { values, entries } = this;
    const { starts, factors, strides } = this.incidence;
    const spin = this.spins[site];
    let gain = 0;
    for (let k = starts[site], end = starts[site + 1]; k < end; k++) {
      const entry = entries[factors[k]];
      gain += values[entry - spin * strides[k]] - values[entry];
    }
    return gain;
  }

  flip(site: number): void {
    const { starts, factors, strides } = this.incidence;
    const spin = (this.spins[site] = -this.spins[site]);
    for (let k = starts[site], end = starts[site + 1]; k < end; k++) {
      this.entries[factors[k]] += spin * strides[k];
    }
  }

  /** For categorical factors, as the two above are for spins. */
  gains(site: number, out: Float64Array): void {
    const { values, entries } = this;
    const { starts, factors, strides } = this.incidence;
    const [own, size] = [this.state[site], this.cardinalities?.[site] ?? 0];
    for (let value = 0; value < size; value++) out[value] = 0;
    for (let k = starts[site], end = starts[site + 1]; k < end; k++) {
      const entry = entries[factors[k]];
      for (let value = 0; value < size; value++) {
        out[value] += values[entry + (value - own) * strides[k]] - values[entry];
      }
    }
  }

  set(site: number, value: number): void {
    const { starts, factors, strides } = this.incidence;
    const change = value - this.state[site];
    this.state[site] = value;
    for (let k = starts[site], end = starts[site + 1]; k < end; k++) {
      this.entries[factors[k]] += change * strides[k];
    }
  }
}

/**
 * The sites that share a factor, found when first asked for, as a sweep never asks. A clause of k
 * literals has k² such pairs, so a model with very long ones goes without.
 */
export function sharingGraph(factors: Factors, incidence: Incidence): Graph | undefined {
  let pairs = 0;
  for (let f = 0; f < factorCount(factors); f++)
    pairs += (arity(factors, f) * (arity(factors, f) - 1)) / 2;
  if (pairs > LIMITS.terms) return undefined;
  let graph: Graph | undefined;
  const found = (): Graph => (graph ??= findSharing(factors, incidence));
  return {
    get offsets() {
      return found().offsets;
    },
    get neighbours() {
      return found().neighbours;
    },
  };
}

export function findSharing(
  { dimension, slotStarts, sites }: Factors,
  incidence: Incidence,
): Graph {
  const offsets = new Int32Array(dimension + 1);
  const neighbours = new List(Int32Array);
  const lastListedFor = new Int32Array(dimension).fill(-1);
  for (let i = 0; i < dimension; i++) {
    lastListedFor[i] = i;
    for (let k = incidence.starts[i]; k < incidence.starts[i + 1]; k++) {
      const f = incidence.factors[k];
      for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
        if (lastListedFor[sites[slot]] !== i) neighbours.push(sites[slot]);
        lastListedFor[sites[slot]] = i;
      }
    }
    offsets[i + 1] = neighbours.length;
  }
  return { offsets, neighbours: neighbours.take().slice() };
}
