import type { FactorGraph, Spins, Target } from '../contracts/target.js';

/** Its own `factorGraph`. A target may keep other data under that name instead. */
export function ownFactorGraph({ factorGraph }: Target): FactorGraph | undefined {
  return ArrayBuffer.isView(factorGraph?.slotStarts) ? factorGraph : undefined;
}

/** The index in `values` that factor f takes in state x. */
export function factorEntry(
  { slotStarts, sites, strides, valueStarts }: FactorGraph,
  f: number,
  x: Spins,
): number {
  let entry = valueStarts[f];
  for (let slot = slotStarts[f], end = slotStarts[f + 1]; slot < end; slot++) {
    // The larger of 0 and the product, with no branch that a random state would mislead.
    const step = Math.imul(x[sites[slot]], strides[slot]);
    entry += step & ~(step >> 31);
  }
  return entry;
}

export function factorGraphLogProb(graph: FactorGraph, x: Spins): number {
  let sum = 0;
  for (let f = 0; f + 1 < graph.slotStarts.length; f++)
    sum += graph.values[factorEntry(graph, f, x)];
  return sum;
}
