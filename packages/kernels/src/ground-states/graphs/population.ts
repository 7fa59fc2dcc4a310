import type { Spins } from '@cubewalk/core';
import type { SpinGraph } from './spin-graph.js';

/** Up to 16 states side by side: bit k of a site's word is set where state k has the spin −1. */
export interface Population {
  readonly words: Int32Array;
  readonly count: number;
}

export const LANES = 16;

export function populationOf(states: readonly Spins[]): Population {
  const words = new Int32Array(states[0].length);
  states.forEach((x, k) => {
    for (let site = 0; site < x.length; site++) words[site] |= (x[site] >>> 31) << k;
  });
  return { words, count: states.length };
}

export function memberOf({ words }: Population, k: number): Spins {
  const x = new Int8Array(words.length);
  for (let site = 0; site < x.length; site++) x[site] = 1 - 2 * ((words[site] >> k) & 1);
  return x;
}

/** Of all members in one pass: the couplings are summed by which of 8 members have their ends apart. */
export function valuesOf(graph: SpinGraph, { words, count }: Population): number[] {
  const { size, offsets, neighbours, couplings } = graph;
  const sums = new Float64Array(512);
  for (let site = 0; site < size; site++) {
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      if (neighbours[k] < site) continue;
      const apart = words[site] ^ words[neighbours[k]];
      sums[apart & 255] += couplings[k];
      sums[256 + (apart >> 8)] += couplings[k];
    }
  }
  return Array.from({ length: count }, (_, member) => {
    let value = 0;
    for (let apart = 0; apart < 256; apart++)
      value += sums[256 * (member >> 3) + apart] * (1 - 2 * ((apart >> (member & 7)) & 1));
    return value;
  });
}
