// The members of a categorical target, as functions of its free sites.
import {
  stateSpace,
  type PairTables,
  type Spins,
  type StateSpace,
  type ValueTracker,
} from '@cubewalk/core';
import { List } from '../support/list.js';
import type { Split } from './split.js';

export function restrictValueTracker(
  tracker: ValueTracker,
  { free }: Split,
  state: Spins,
): ValueTracker {
  return {
    state,
    gains: (site, out) => tracker.gains(free[site], out),
    set: (site, value) => tracker.set(free[site], (state[site] = value)),
  };
}

/** A fixed neighbour's row of the table joins the site's fields. The tables stay as they are. */
export function restrictPairTables(form: PairTables, whole: StateSpace, split: Split): PairTables {
  const { free, renumbered, state, cardinalities } = split;
  const space = stateSpace({ dimension: free.length, cardinalities });
  const [offsets, fields] = [new Int32Array(free.length + 1), new Float64Array(space.entries)];
  const [neighbours, tableStarts] = [new List(Int32Array), new List(Int32Array)];
  let { constant } = form;
  for (let old = 0; old < whole.dimension; old++) {
    const [site, size] = [renumbered[old], whole.cardinality(old)];
    function addRow(terms: Float64Array, first: number): void {
      if (site < 0) constant += terms[first + state[old]];
      else
        for (let value = 0; value < size; value++)
          fields[space.offset(site) + value] += terms[first + value];
    }
    addRow(form.fields, whole.offset(old));
    for (let k = form.offsets[old]; k < form.offsets[old + 1]; k++) {
      const other = form.neighbours[k];
      if (renumbered[other] < 0) {
        if (site >= 0 || other < old)
          addRow(form.tables, form.tableStarts[k] + state[other] * size);
      } else if (site >= 0) {
        neighbours.push(renumbered[other]);
        tableStarts.push(form.tableStarts[k]);
      }
    }
    if (site >= 0) offsets[site + 1] = neighbours.length;
  }
  return {
    offsets,
    neighbours: neighbours.take(),
    tableStarts: tableStarts.take(),
    constant,
    fields,
    tables: form.tables,
  };
}
