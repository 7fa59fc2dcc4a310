// A pairwise model without fields, as the search takes it: the best x has the highest Σᵢ<ⱼ Jᵢⱼ xᵢxⱼ.
import type { Graph, Pairwise, Spins } from '@cubewalk/core';

export interface SpinGraph extends Graph {
  readonly size: number;
  readonly couplings: Float64Array;
}

export interface Solution {
  readonly spins: Spins;
  readonly value: number;
}

/** A graph of fewer sites, which stands for some of the states of another. */
export interface Coarsening {
  readonly graph: SpinGraph;
  /** The state of the finer graph that this one stands for. */
  lift(x: Spins): Spins;
  /** The values that a state of the finer graph has at the sites that remain. */
  project(x: Spins): Spins;
}

const ANCHOR_RATIO = 3;

/** Collects edges in any order. Parallel ones add up, and those that cancel vanish. */
export class Edges {
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private readonly weights: Float64Array;
  private count = 0;

  constructor(capacity: number) {
    [this.lows, this.highs] = [new Int32Array(capacity), new Int32Array(capacity)];
    this.weights = new Float64Array(capacity);
  }

  add(a: number, b: number, coupling: number): void {
    this.lows[this.count] = a < b ? a : b;
    this.highs[this.count] = a < b ? b : a;
    this.weights[this.count++] = coupling;
  }

  graph(size: number): SpinGraph {
    const { starts, ends, sums } = this.merged(size);
    const offsets = new Int32Array(size + 1);
    for (let site = 0; site < size; site++) {
      for (let k = starts[site]; k < starts[site + 1]; k++) {
        if (sums[k] === 0) continue;
        offsets[site + 1]++;
        offsets[ends[k] + 1]++;
      }
    }
    accumulate(offsets);
    const next = offsets.slice();
    const neighbours = new Int32Array(offsets[size]);
    const couplings = new Float64Array(offsets[size]);
    for (let site = 0; site < size; site++) {
      for (let k = starts[site]; k < starts[site + 1]; k++) {
        if (sums[k] === 0) continue;
        const other = ends[k];
        neighbours[next[site]] = other;
        neighbours[next[other]] = site;
        couplings[next[site]++] = couplings[next[other]++] = sums[k];
      }
    }
    return { size, offsets, neighbours, couplings };
  }

  /** By their lower end. The first of parallel edges has their sum, and the others 0. */
  private merged(size: number): { starts: Int32Array; ends: Int32Array; sums: Float64Array } {
    const { lows, highs, weights, count } = this;
    const starts = new Int32Array(size + 1);
    for (let k = 0; k < count; k++) starts[lows[k] + 1]++;
    accumulate(starts);
    const [next, ends, sums] = [starts.slice(), new Int32Array(count), new Float64Array(count)];
    for (let k = 0; k < count; k++) {
      ends[next[lows[k]]] = highs[k];
      sums[next[lows[k]]++] = weights[k];
    }
    const firsts = next.fill(-1);
    for (let site = 0; site < size; site++) {
      for (let k = starts[site]; k < starts[site + 1]; k++) {
        if (firsts[ends[k]] < starts[site]) firsts[ends[k]] = k;
        else {
          sums[firsts[ends[k]]] += sums[k];
          sums[k] = 0;
        }
      }
    }
    return { starts, ends, sums };
  }
}

export function accumulate(counts: Int32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
}

/** The fields become couplings to one more site, the last, whose spin says which way is up. */
export function withGhostSpin({ fields, offsets, neighbours, couplings }: Pairwise): Coarsening {
  const ghost = fields.length;
  if (fields.every((field) => field === 0) && !couplings.includes(0))
    return chained({ size: ghost, offsets, neighbours, couplings }, []);
  const edges = new Edges(neighbours.length / 2 + ghost);
  for (let site = 0; site < ghost; site++) {
    edges.add(site, ghost, fields[site]);
    for (let k = offsets[site]; k < offsets[site + 1]; k++)
      if (neighbours[k] > site) edges.add(site, neighbours[k], couplings[k]);
  }
  return {
    graph: edges.graph(ghost + 1),
    lift: (x) => x.subarray(0, ghost).map((spin) => spin * x[ghost]),
    project(x) {
      const longer = new Int8Array(ghost + 1).fill(1);
      longer.set(x);
      return longer;
    },
  };
}

/** One after the other, each made of the graph of the one before. */
export function chained(graph: SpinGraph, steps: readonly Coarsening[]): Coarsening {
  // Only the last graph is kept.
  const maps = steps.map(({ lift, project }) => ({ lift, project }));
  return {
    graph: steps.at(-1)?.graph ?? graph,
    lift: (x) => maps.reduceRight((state, { lift }) => lift(state), x),
    project: (x) => maps.reduce((state, { project }) => project(state), x),
  };
}

export function fieldAt(
  { offsets, neighbours, couplings }: SpinGraph,
  x: Spins,
  site: number,
): number {
  let sum = 0;
  for (let k = offsets[site], end = offsets[site + 1]; k < end; k++)
    sum += couplings[k] * x[neighbours[k]];
  return sum;
}

export function solutionOf(graph: SpinGraph, spins: Spins): Solution {
  let twice = 0;
  for (let site = 0; site < graph.size; site++) twice += spins[site] * fieldAt(graph, spins, site);
  return { spins, value: twice / 2 };
}

/** Σⱼ |Jᵢⱼ| for each site. */
export function strengthsOf({ size, offsets, couplings }: SpinGraph): Float64Array {
  const strengths = new Float64Array(size);
  for (let site = 0; site < size; site++) {
    let sum = 0;
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++)
      sum += Math.abs(couplings[k]);
    strengths[site] = sum;
  }
  return strengths;
}

/** The reverse of `withGhostSpin`: the site of most neighbours is held at +1, which loses no value. */
export function asPairwise({ size, offsets, neighbours, couplings }: SpinGraph): {
  pairwise: Pairwise;
  held: number;
} {
  const degree = (site: number): number => offsets[site + 1] - offsets[site];
  let held = 0;
  for (let site = 1; site < size; site++) if (degree(site) > degree(held)) held = site;
  const [edges, fields] = [new Edges(neighbours.length / 2), new Float64Array(size)];
  for (let site = 0; site < size; site++) {
    for (let k = offsets[site]; k < offsets[site + 1]; k++) {
      if (site === held) fields[neighbours[k]] = couplings[k];
      else if (neighbours[k] > site && neighbours[k] !== held)
        edges.add(site, neighbours[k], couplings[k]);
    }
  }
  fields[held] = 1;
  return { pairwise: { ...edges.graph(size), fields, constant: -1 }, held };
}

/** Flips whatever gains, in place, until nothing does or so many passes are over. */
export function relax(graph: SpinGraph, x: Spins, passes: number): Spins {
  for (let pass = 0, moved = true; moved && pass < passes; pass++) {
    moved = false;
    for (let site = 0; site < graph.size; site++) {
      if (x[site] * fieldAt(graph, x, site) >= 0) continue;
      x[site] *= -1;
      moved = true;
    }
  }
  return x;
}

/** A site far stronger than any other, as the ghost spin is, need never flip. It is −1 where there is none. */
export function anchorOf(strengths: Float64Array): number {
  let [strongest, second] = [0, 0];
  for (let site = 1; site < strengths.length; site++) {
    second = Math.max(second, Math.min(strengths[site], strengths[strongest]));
    if (strengths[site] > strengths[strongest]) strongest = site;
  }
  return strengths[strongest] > ANCHOR_RATIO * second ? strongest : -1;
}
