import { Edges, type Coarsening, type SpinGraph } from './spin-graph.js';

/** Sites that are tied together, each equal or opposite to the root of its block: a union-find. */
export class Blocks {
  count: number;
  private readonly parents: Int32Array;
  /** A site's spin over its parent's. */
  private readonly signs: Int8Array;

  constructor(private readonly graph: SpinGraph) {
    this.count = graph.size;
    this.parents = new Int32Array(graph.size);
    for (let site = 0; site < graph.size; site++) this.parents[site] = site;
    this.signs = new Int8Array(graph.size).fill(1);
  }

  /** From now on x[site] = sign · x[leader], unless the two are tied already. The leader's root stays one. */
  tie(site: number, leader: number, sign: number): void {
    const own = this.root(site);
    const other = this.root(leader);
    if (own === other) return;
    this.signs[own] = sign * this.signs[site] * this.signs[leader];
    this.parents[own] = other;
    this.count--;
  }

  /** A site for each block. */
  contract(): Coarsening {
    const { parents, signs } = this;
    const { size, offsets, neighbours, couplings } = this.graph;
    const [roots, blocks] = [new Int32Array(this.count), new Int32Array(size)];
    for (let site = 0, block = 0; site < size; site++)
      if (this.root(site) === site) roots[(blocks[site] = block++)] = site;
    for (let site = 0; site < size; site++) blocks[site] = blocks[parents[site]];
    const edges = new Edges(neighbours.length / 2);
    for (let site = 0; site < size; site++) {
      for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
        const other = neighbours[k];
        if (other > site && blocks[other] !== blocks[site])
          edges.add(blocks[site], blocks[other], couplings[k] * signs[site] * signs[other]);
      }
    }
    return { graph: edges.graph(roots.length), ...mapsOf(roots, blocks, signs) };
  }

  /** It also makes the root the parent of every site on the way. */
  private root(site: number): number {
    const { parents, signs } = this;
    let root = site;
    let sign = 1;
    for (; parents[root] !== root; root = parents[root]) sign *= signs[root];
    while (site !== root) {
      const parent = parents[site];
      const own = signs[site];
      parents[site] = root;
      signs[site] = sign;
      sign *= own;
      site = parent;
    }
    return root;
  }
}

function mapsOf(
  roots: Int32Array,
  blocks: Int32Array,
  signs: Int8Array,
): Omit<Coarsening, 'graph'> {
  return {
    lift(x) {
      const fine = new Int8Array(blocks.length);
      for (let site = 0; site < fine.length; site++) fine[site] = signs[site] * x[blocks[site]];
      return fine;
    },
    project(x) {
      const coarse = new Int8Array(roots.length);
      for (let block = 0; block < roots.length; block++) coarse[block] = x[roots[block]];
      return coarse;
    },
  };
}
