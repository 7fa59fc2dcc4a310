// Heuristics for the order of elimination, which decides its cost.
import type { Random } from '@cubewalk/core';
import { Lowest } from './lowest.js';

export type Neighbours = readonly (readonly number[])[];

/** What a search has left. It counts operations, not seconds, so that its result is repeatable. */
export interface Effort {
  left: number;
}

export const EFFORT_PER_SECOND = 2.5e8;

/** No table over more neighbours could be held. */
const MAX_DEGREE = 64;
const HOPELESS = 1e30;

/** Breadth first from a far end, as by Cuthill and McKee. On a lattice it beats any greedy rule. */
export function sweepOrder(graph: Neighbours, start: number): number[] {
  function from(first: number): number[] {
    const reached = new Set([first]);
    for (const site of reached) for (const next of graph[site]) reached.add(next);
    return [...reached];
  }
  return [...new Set([...from(from(start).at(-1) as number), ...graph.keys()])];
}

export interface GreedyRule {
  /** A new edge counts as the product of its ends' weights. */
  readonly weights: ArrayLike<number>;
  /** The share by which each score is raised at random. */
  readonly noise: number;
  /** It gives up once its tables have so many entries. */
  readonly limit: number;
}

/** Min-fill: always the site whose elimination joins the fewest new pairs. */
export function minFillOrder(
  given: Neighbours,
  sizes: ArrayLike<number>,
  { weights, noise, limit }: GreedyRule,
  random: Random,
  effort: Effort,
): number[] | undefined {
  const graph = given.map((neighbours) => [...neighbours]);
  const [fills, marks] = [new Float64Array(graph.length), new Int32Array(graph.length)];
  const scores = new Lowest(graph.length);
  let stamp = 0;
  function mark(site: number): number {
    stamp++;
    for (const next of graph[site]) marks[next] = stamp;
    effort.left -= graph[site].length + 8;
    return stamp;
  }
  const entries = (site: number): number =>
    graph[site].reduce((size, next) => size * sizes[next], sizes[site]);
  function rank(site: number): void {
    const tie = Math.log(Math.min(entries(site), HOPELESS)) + 2 * random.uniform();
    scores.set(site, fills[site] * (1 + noise * random.uniform()) + tie / 128);
    effort.left -= 40;
  }
  function countFill(site: number): void {
    fills[site] = graph[site].length > MAX_DEGREE ? HOPELESS : 0;
    if (fills[site] === 0) {
      const own = mark(site);
      const total = graph[site].reduce((sum, next) => sum + weights[next], 0);
      for (const a of graph[site]) {
        let apart = total - weights[a];
        for (const b of graph[a]) if (marks[b] === own) apart -= weights[b];
        fills[site] += (weights[a] * apart) / 2;
        effort.left -= graph[a].length;
      }
    }
    rank(site);
  }

  for (let site = 0; site < graph.length && effort.left > 0; site++) countFill(site);
  const order: number[] = [];
  for (let spent = 0; order.length < graph.length;) {
    const site = scores.best();
    if (effort.left <= 0 || (spent += entries(site)) >= limit) return undefined;
    order.push(site);
    scores.set(site, Infinity);
    const around = graph[site];
    for (const a of around) graph[a].splice(graph[a].indexOf(site), 1);
    const touched = new Set<number>();
    for (const a of around) {
      const own = mark(a);
      for (const b of around) {
        if (b === a || marks[b] === own) continue;
        for (const common of graph[b]) {
          if (marks[common] !== own) continue;
          fills[common] -= weights[a] * weights[b];
          touched.add(common);
        }
        effort.left -= graph[b].length;
        graph[a].push(b);
        graph[b].push(a);
      }
    }
    for (const a of around) touched.delete(a);
    touched.forEach(rank);
    around.forEach(countFill);
  }
  return order;
}
