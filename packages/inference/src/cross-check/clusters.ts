// Which of the sites that have changed hang together, and which other sites feel them.
import { graphOf, type Spins } from '@cubewalk/core';
import type { HeatBath } from './heat-bath.js';
import type { Departure } from './probes.js';

/** The change in a gain that links two sites, and that which makes a site a neighbour. */
const [LINKED, FELT] = [0.5, 0.05];
/** Without a graph, the cost goes with the square of the sites. */
const MAX_TRIED_SITES = 96;

/** `base`, with the values of `state` at these sites. */
export function withChanges({ base, state }: Departure, sites: Iterable<number>): Spins {
  const changed = base.slice();
  for (const site of sites) changed[site] = state[site];
  return changed;
}

export function clustersOf(chain: HeatBath, { base, state, sites }: Departure): number[][] {
  const graph = graphOf(chain.target);
  if (!graph && sites.length > MAX_TRIED_SITES) return [];
  const left = new Set(sites);
  const gainOf = (site: number): number => chain.gainsAt(site)[chain.space.valueAt(state, site)];
  if (!graph) chain.moveTo(base);
  const before = new Map(graph ? [] : sites.map((site) => [site, gainOf(site)]));
  function linkedTo(site: number): Iterable<number> {
    if (graph) return graph.neighbours.subarray(graph.offsets[site], graph.offsets[site + 1]);
    chain.set(site, chain.space.valueAt(state, site));
    return [...left].filter((other) => Math.abs(gainOf(other) - (before.get(other) ?? 0)) > LINKED);
  }
  const clusters: number[][] = [];
  for (const first of left) {
    left.delete(first);
    if (!graph) chain.moveTo(base);
    const cluster = [first];
    for (const site of cluster)
      for (const other of linkedTo(site)) if (left.delete(other)) cluster.push(other);
    clusters.push(cluster);
  }
  return clusters;
}

/** These sites, and those whose conditional is another in `changed` than in `base`. */
export function regionOf(
  chain: HeatBath,
  base: Spins,
  changed: Spins,
  sites: readonly number[],
): Int32Array {
  const [graph, region] = [graphOf(chain.target), new Set(sites)];
  if (graph) {
    for (const site of sites)
      for (let k = graph.offsets[site]; k < graph.offsets[site + 1]; k++)
        region.add(graph.neighbours[k]);
  } else {
    const others = [...base.keys()].filter((site) => !region.has(site));
    chain.moveTo(base);
    const before = others.map((site) =>
      chain.gainsAt(site).slice(0, chain.space.cardinality(site)),
    );
    chain.moveTo(changed);
    others.forEach((site, k) => {
      const gains = chain.gainsAt(site);
      if (before[k].some((gain, value) => Math.abs(gain - gains[value]) > FELT)) region.add(site);
    });
  }
  return Int32Array.from(region).sort();
}
