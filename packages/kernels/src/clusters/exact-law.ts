// The probabilities of cluster moves on a small model, by sums over its sets of sites. A set is a
// bit mask.
import { InputError, logSumExp, type Spins } from '@cubewalk/core';
import { fieldGain, isSatisfied, shifted, type Bonds } from '../bonds/bonds.js';

const MAX_STATES = 4096;

/** The chances of all states after one step from `x`. */
export type Row = (x: Spins) => Float64Array;

/** A stage's `logProb`. It keeps the latest row, since a matrix is asked for row by row. */
export function logProbFrom({ space }: Bonds, rowOf: Row): (from: Spins, to: Spins) => number {
  let latest: { index: number; row: Float64Array } | undefined;
  return (from, to) => {
    if (space.size > MAX_STATES) {
      throw new InputError(
        `The probabilities of a cluster move are known for up to ${MAX_STATES} states only.`,
      );
    }
    const index = space.indexOf(from);
    if (latest?.index !== index) latest = { index, row: rowOf(from) };
    return Math.log(latest.row[space.indexOf(to)]);
  };
}

/** `clusters` of Wolff's moves, of which the last is made with probability ½. */
export function wolffRow(bonds: Bonds, clusters: () => number): Row {
  const { space } = bonds;
  const known: Moves[] = [];
  function afterOne(law: Float64Array): Float64Array {
    const next = new Float64Array(law.length);
    law.forEach((chance, from) => {
      if (chance === 0) return;
      const { ends, chances } = (known[from] ??= movesFrom(bonds, from));
      for (let k = 0; k < ends.length; k++) next[ends[k]] += chance * chances[k];
    });
    return next;
  }
  return (x) => {
    let law: Float64Array = new Float64Array(space.size);
    law[space.indexOf(x)] = 1;
    for (let left = clusters(); left > 1; left--) law = afterOne(law);
    return afterOne(law).map((chance, k) => (chance + law[k]) / 2);
  };
}

interface Moves {
  readonly ends: number[];
  readonly chances: number[];
}

function movesFrom(bonds: Bonds, from: number): Moves {
  const { dimension, maxCardinality: q } = bonds.space;
  const x = bonds.space.stateAt(from, new Int8Array(dimension));
  const sets = new SiteSets(bonds, x);
  const moves: Moves = { ends: [from], chances: [0] };
  for (let set = 1; set <= sets.all; set++) {
    const ofCluster = sets.clusterChance(set, sets.all);
    if (ofCluster === 0) continue;
    const sites = sets.sitesOf(set);
    const proposed = (ofCluster * sites.length) / dimension / (q - 1);
    sets.gains(set).forEach((gain, shift) => {
      if (shift === 0) return;
      const y = x.slice();
      for (const site of sites) y[site] = shifted(bonds, x, site, shift);
      moves.ends.push(bonds.space.indexOf(y));
      moves.chances.push(proposed * Math.exp(Math.min(gain, 0)));
      moves.chances[0] -= proposed * Math.expm1(Math.min(gain, 0));
    });
  }
  return moves;
}

/** A move sorts the sites by their shifts. No edge between two sorts is open, and each takes its shift. */
export function swendsenWangRow(bonds: Bonds): Row {
  const { space } = bonds;
  const { dimension, maxCardinality: q } = space;
  return (x) => {
    const sets = new SiteSets(bonds, x);
    const byShift = sets.shiftChances();
    const y = new Int8Array(dimension);
    return new Float64Array(space.size).map((_, to) => {
      space.stateAt(to, y);
      const sorts = new Int32Array(q);
      for (let site = 0; site < dimension; site++)
        sorts[(space.valueAt(y, site) - space.valueAt(x, site) + q) % q] |= 1 << site;
      let [chance, rest] = [1, sets.all];
      sorts.forEach((sort, shift) => {
        chance *= byShift[shift][sort] * sets.closedChance(sort, rest);
        rest ^= sort;
      });
      return chance;
    });
  };
}

/** The open edges of one state, within each set of sites. */
class SiteSets {
  readonly all: number;
  /** The weight of the satisfied edges within a set. */
  private readonly inner: Float64Array;
  /** The chance that the open edges within a set connect it. */
  private readonly linked: Float64Array;

  constructor(
    private readonly bonds: Bonds,
    private readonly x: Spins,
  ) {
    const { offsets, neighbours, weights } = bonds;
    this.all = 2 ** x.length - 1;
    const inner = (this.inner = new Float64Array(this.all + 1));
    const linked = (this.linked = new Float64Array(this.all + 1));
    const adjacent = new Int32Array(this.all + 1);
    for (let set = 1; set <= this.all; set++) {
      const lowest = set & -set;
      const site = 31 - Math.clz32(lowest);
      inner[set] = inner[set ^ lowest];
      adjacent[set] = adjacent[set ^ lowest];
      for (let k = offsets[site]; k < offsets[site + 1]; k++) {
        if (weights[k] === 0 || !isSatisfied(bonds, x, site, k)) continue;
        adjacent[set] |= 1 << neighbours[k];
        if ((set >> neighbours[k]) & 1) inner[set] += Math.abs(weights[k]);
      }
      let reached = lowest;
      while (adjacent[reached] & set & ~reached) reached |= adjacent[reached] & set;
      if (reached !== set) continue;
      // The set is connected unless its lowest site's cluster is a smaller part of it.
      let apart = 0;
      this.eachCluster(set, (_, chance) => (apart += chance));
      linked[set] = Math.max(0, 1 - apart);
    }
  }

  sitesOf(set: number): number[] {
    return [...this.x.keys()].filter((site) => (set >> site) & 1);
  }

  /** What the fields gain by each shift of the set. */
  gains(set: number): Float64Array {
    const { bonds, x } = this;
    const sites = this.sitesOf(set);
    return new Float64Array(bonds.space.maxCardinality).map((_, shift) =>
      sites.reduce((sum, site) => sum + fieldGain(bonds, x, site, shift), 0),
    );
  }

  /** Of all edges between a part and the rest of the whole. */
  closedChance(part: number, whole: number): number {
    const { inner } = this;
    return Math.exp(Math.min(0, inner[part] + inner[whole ^ part] - inner[whole]));
  }

  /** That the part is a cluster, where only the sites of the whole count. */
  clusterChance(part: number, whole: number): number {
    return this.linked[part] && this.linked[part] * this.closedChance(part, whole);
  }

  /** By shift and by set: the chance that all of the set's own clusters draw that shift. */
  shiftChances(): Float64Array[] {
    const q = this.bonds.space.maxCardinality;
    const chances = Array.from({ length: q }, () => new Float64Array(this.all + 1));
    const drawn: Float64Array[] = [];
    for (const ofShift of chances) ofShift[0] = 1;
    for (let set = 1; set <= this.all; set++) {
      if (this.linked[set] > 0) {
        const gains = this.gains(set);
        const total = logSumExp(gains);
        drawn[set] = gains.map((gain) => Math.exp(gain - total));
      }
      this.eachCluster(set, (part, chance) => {
        for (let shift = 0; shift < q; shift++)
          chances[shift][set] += chance * drawn[part][shift] * chances[shift][set ^ part];
      });
    }
    return chances;
  }

  /** The clusters that the set's lowest site can have within it. */
  private eachCluster(set: number, visit: (part: number, chance: number) => void): void {
    const lowest = set & -set;
    const others = set ^ lowest;
    for (let some = others; ; some = (some - 1) & others) {
      const chance = this.clusterChance(some | lowest, set);
      if (chance > 0) visit(some | lowest, chance);
      if (some === 0) return;
    }
  }
}
