// In index order a site usually waits for the one just before it, which stalls the processor. Any
// order that keeps each pair of neighbours in index order gives the same sweep, so the sites go in
// waves: each wave holds those whose earlier neighbours are all done.
import type { Graph } from '@cubewalk/core';

/** The sites in the order of their visits. Like degrees go together, for predictable loops. */
export function visitOrder({ offsets, neighbours }: Graph): Int32Array {
  const waves = new Int32Array(offsets.length - 1);
  for (let site = 0; site < waves.length; site++) {
    for (let k = offsets[site]; k < offsets[site + 1]; k++) {
      if (neighbours[k] < site) waves[site] = Math.max(waves[site], waves[neighbours[k]] + 1);
    }
  }
  const degree = (site: number): number => offsets[site + 1] - offsets[site];
  return waves
    .map((_, site) => site)
    .sort((a, b) => waves[a] - waves[b] || degree(a) - degree(b) || a - b);
}
