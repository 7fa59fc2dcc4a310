import type { Target } from '@cubewalk/core';
import { bondsOf, type Bonds } from './bonds.js';

export interface Gauge {
  /** 1 for the spins to turn over so that every coupling is positive. */
  readonly turns: Uint8Array;
  /** The sites, with those of each connected component together, and where each component ends. */
  readonly order: Int32Array;
  readonly ends: readonly number[];
}

/** Nothing where the couplings are frustrated. An antiferromagnet on a bipartite graph has one. */
export function gaugeOf({ space, offsets, neighbours, weights }: Bonds): Gauge | undefined {
  const { dimension } = space;
  const [turns, isSeen] = [new Uint8Array(dimension), new Uint8Array(dimension)];
  const order = new Int32Array(dimension);
  const ends: number[] = [];
  for (let first = 0, size = 0; first < dimension; first++) {
    if (isSeen[first]) continue;
    isSeen[first] = 1;
    order[size++] = first;
    for (let done = size - 1; done < size; done++) {
      const site = order[done];
      for (let k = offsets[site]; k < offsets[site + 1]; k++) {
        if (weights[k] === 0) continue;
        const other = neighbours[k];
        const turn = turns[site] ^ Number(weights[k] < 0);
        if (isSeen[other] && turns[other] !== turn) return undefined;
        if (!isSeen[other]) order[size++] = other;
        isSeen[other] = 1;
        turns[other] = turn;
      }
    }
    ends.push(size);
  }
  return { turns, order, ends };
}

/**
 * Says where cluster moves help: one state satisfies all couplings and fields at once. Elsewhere the
 * clusters outgrow the correlations, and their moves achieve little.
 */
export function asFerromagnet(target: Target): { readonly hasFields: boolean } | undefined {
  const bonds = bondsOf(target);
  if (typeof bonds === 'string' || bonds.weights.every((weight) => weight === 0)) return undefined;
  const gauge = gaugeOf(bonds);
  if (!gauge) return undefined;
  const { fields, space } = bonds;
  if (!fields) return { hasFields: false };
  const q = space.maxCardinality;
  function isBestAt(site: number, value: number, own: Float64Array, turns: Uint8Array): boolean {
    for (let other = site * q; other < (site + 1) * q; other++)
      if (own[other] > own[site * q + (value ^ turns[site])]) return false;
    return true;
  }
  const values = Array.from({ length: q }, (_, value) => value);
  const agree = gauge.ends.every((end, k) => {
    const sites = gauge.order.subarray(gauge.ends[k - 1] ?? 0, end);
    return values.some((value) =>
      sites.every((site) => isBestAt(site, value, fields, gauge.turns)),
    );
  });
  return agree ? { hasFields: true } : undefined;
}
