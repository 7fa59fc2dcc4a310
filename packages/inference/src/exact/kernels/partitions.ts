// Partitions of the sites into blocks, each of which is cheap to eliminate while the rest is fixed.
import { Random } from '@cubewalk/core';
import { neighboursOf, sizesOf, type Network } from '../elimination/network/network.js';
import { Lowest } from '../elimination/planning/lowest.js';

/** A block's sites, in the order of their elimination. */
export type Block = readonly number[];

/**
 * No block passes on a table of over `entries`. Sites that one partition leaves to its later
 * blocks, where they have few neighbours to move with, are favoured by the next.
 */
export function partitionsOf(network: Network, entries: number, count: number): Block[][] {
  const [sizes, graph] = [sizesOf(network), neighboursOf(network)];
  const random = Random.fromSeed('blocks');
  const timesLeft = sizes.map(() => 0);
  const partitions: Block[][] = [];
  while (partitions.length < count) {
    const reluctance = timesLeft.map((times) => (0.5 + random.uniform()) / 4 ** times);
    const blocks: Block[] = [];
    for (let rest = [...sizes.keys()].filter((site) => sizes[site] > 1); rest.length > 0;) {
      const { block, left } = takeBlock(rest, graph, sizes, entries, reluctance);
      if (blocks.push(block) === 1) for (const site of left) timesLeft[site]++;
      rest = left;
    }
    partitions.push(blocks);
    if (blocks.length <= 1) break;
  }
  return partitions;
}

/** Eliminates the site with the smallest table. Where that is too large, a neighbour is left out. */
function takeBlock(
  sites: readonly number[],
  whole: readonly ReadonlySet<number>[],
  sizes: readonly number[],
  entries: number,
  reluctance: readonly number[],
): { block: number[]; left: number[] } {
  const places = new Map(sites.map((site, k) => [site, k]));
  const graph = sites.map((site) => new Set([...whole[site]].flatMap((a) => places.get(a) ?? [])));
  const bits = sites.map((site) => Math.log2(sizes[site]));
  const widths = graph.map((around) => [...around].reduce((sum, a) => sum + bits[a], 0));
  const scores = new Lowest(sites.length);
  const rank = (k: number): void => scores.set(k, widths[k] + reluctance[sites[k]] / 8);
  function remove(k: number): void {
    scores.set(k, Infinity);
    for (const a of graph[k]) {
      graph[a].delete(k);
      widths[a] -= bits[k];
      rank(a);
    }
  }
  sites.forEach((_, k) => rank(k));
  const [block, left]: number[][] = [[], []];
  while (block.length + left.length < sites.length) {
    const next = scores.best();
    const around = [...graph[next]];
    if (widths[next] > Math.log2(entries) + 1e-6) {
      const burden = (k: number): number => widths[k] * reluctance[sites[k]];
      const heaviest = around.reduce((a, b) => (burden(b) > burden(a) ? b : a));
      left.push(sites[heaviest]);
      remove(heaviest);
      continue;
    }
    for (const a of around)
      for (const b of around) {
        if (a === b || graph[a].has(b)) continue;
        graph[a].add(b);
        widths[a] += bits[b];
      }
    block.push(sites[next]);
    remove(next);
  }
  return { block, left };
}
