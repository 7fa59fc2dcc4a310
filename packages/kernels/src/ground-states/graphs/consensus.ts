// Good states agree on most edges. Contracting those leaves a smaller problem, in which one flip
// moves a whole domain: the renormalisation of Houdayer and Martin.
import type { Random, Spins } from '@cubewalk/core';
import { Blocks } from './blocks.js';
import type { Population } from './population.js';
import { accumulate, strengthsOf, type Coarsening, type SpinGraph } from './spin-graph.js';

/** The share of the sites that remain: at most, and at least where the states are unanimous. */
const REMAINING = { most: 0.5, least: 0.1 };
/** Edges on which equally many states dissent are ranked by so many grades of strength. */
const GRADES = 16;

/** Ties sites as they are in `best`: first along the edges with least dissent, and of those the strongest. */
export function contractByConsensus(
  graph: SpinGraph,
  best: Spins,
  { words, count }: Population,
  random: Random,
): Coarsening {
  const { offsets, neighbours, couplings } = graph;
  const strengths = strengthsOf(graph);
  const everyState = -1 >>> (32 - count);
  const edges = neighbours.length / 2;
  const [ranks, starts] = [new Uint16Array(edges), new Int32Array(GRADES * (count + 2) + 1)];
  let noise = random.below(2 ** 31);
  for (let site = 0, edge = 0; site < graph.size; site++) {
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      const other = neighbours[k];
      if (other < site) continue;
      const sign = best[site] * best[other];
      const dissent = bitCount((words[site] ^ words[other] ^ (sign >> 1)) & everyState);
      const share = Math.abs(couplings[k]) / Math.min(strengths[site], strengths[other]);
      noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
      // In halvings, and at random within them, since a fixed order would give long thin blocks.
      const halvings = Math.min(GRADES - 2, Math.clz32(share * (noise >>> 0)));
      const grade = sign * couplings[k] < 0 ? GRADES - 1 : halvings;
      starts[(ranks[edge++] = dissent * GRADES + grade) + 1]++;
    }
  }
  const unanimous = starts.subarray(0, GRADES + 1).reduce((a, b) => a + b);
  accumulate(starts);
  const ends = new Int32Array(2 * edges);
  for (let site = 0, edge = 0; site < graph.size; site++) {
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      if (neighbours[k] < site) continue;
      const place = 2 * starts[ranks[edge++]]++;
      ends[place] = site;
      ends[place + 1] = neighbours[k];
    }
  }
  const blocks = new Blocks(graph);
  for (let edge = 0; edge < edges; edge++) {
    if (blocks.count <= graph.size * (edge < unanimous ? REMAINING.least : REMAINING.most)) break;
    const site = ends[2 * edge];
    const other = ends[2 * edge + 1];
    blocks.tie(other, site, best[site] * best[other]);
  }
  return blocks.contract();
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
