import type { Random } from '@cubewalk/core';
import { entriesOf, type Table } from '../elimination/network/network.js';
import { layoutOf } from '../elimination/planning/layout.js';
import { stepsOf, type Step } from '../elimination/planning/steps.js';
import { conditional, Contraction, type Operands } from '../elimination/running/contraction.js';
import { operandsOf } from '../elimination/running/passes.js';
import { Potential } from '../elimination/running/potential.js';
import { drawIndex } from './draw-index.js';

/** An elimination that keeps its tables. They give each site's law, given the sites after it. */
export class Conditionals {
  /** The caller writes the tables' logs into these, before each `eliminate`. */
  readonly tables: readonly Float64Array[];
  private readonly inputs: readonly Potential[];
  private readonly operands: readonly Operands[];
  private readonly contractions: readonly Contraction[];
  private readonly wayBack: readonly { site: number; operands: Operands }[];
  private readonly weights: Float64Array;

  constructor(
    scopes: readonly Pick<Table, 'sites'>[],
    private readonly sizes: readonly number[],
    order: readonly number[],
  ) {
    const steps = stepsOf(scopes, sizes, order) as Step[];
    const layout = layoutOf(steps, 'draws', Infinity);
    this.inputs = scopes.map(
      ({ sites }) => new Potential(sites, new Float64Array(entriesOf(sites, sizes))),
    );
    this.tables = this.inputs.map(({ values }) => values);
    const operands = operandsOf(steps, this.inputs, layout, new Float64Array(layout.entries));
    this.operands = operands;
    this.contractions = steps.map((step, k) => new Contraction(step, operands[k], sizes));
    this.wayBack = steps
      .flatMap(({ site }, k) => (site === undefined ? [] : { site, operands: operands[k] }))
      .reverse();
    this.weights = new Float64Array(order.reduce((most, site) => Math.max(most, sizes[site]), 0));
  }

  /** log Z of the tables that have sites. Where it is −∞, there are no conditionals. */
  eliminate(): number {
    for (const input of this.inputs) if (input.holdLogs().scale === -Infinity) return -Infinity;
    let log = 0;
    for (let k = 0; k < this.contractions.length; k++) {
      const [contraction, result] = [this.contractions[k], this.operands[k][2]];
      contraction.begin(false);
      for (let block = 0; block < contraction.blocks; block++) contraction.forth(block);
      result.close();
      if (result.scale === -Infinity) return -Infinity;
      if (result.sites.length === 0) log += result.log;
    }
    return log;
  }

  /** Redraws its sites in `state`, which holds the place of each site's value. */
  draw(state: Int32Array, random: Random): void {
    const { sizes, weights } = this;
    for (const { site, operands } of this.wayBack) {
      conditional(operands, site, state, sizes, weights);
      state[site] = drawIndex(weights, sizes[site], random);
    }
  }

  /** Of drawing the values that `state` has. */
  logChance(state: Int32Array): number {
    const { sizes, weights } = this;
    let log = 0;
    for (const { site, operands } of this.wayBack) {
      conditional(operands, site, state, sizes, weights);
      if (weights[state[site]] === 0) return -Infinity;
      const total = weights.subarray(0, sizes[site]).reduce((a, b) => a + b);
      log += Math.log(weights[state[site]] / total);
    }
    return log;
  }
}
