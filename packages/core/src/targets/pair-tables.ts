import type { PairTables, Spins, Target, ValueTracker } from '../contracts/target.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { defineTarget } from './define.js';
import { rememberForm } from './forms.js';

/** The categorical target of these tables, continued multilinearly to one-hot inputs. */
export function pairTablesTarget(cardinalities: ArrayLike<number>, pairTables: PairTables): Target {
  const dimension = cardinalities.length;
  const space = stateSpace({ dimension, cardinalities });
  const target = defineTarget<Target>({
    dimension,
    cardinalities,
    pairTables,
    multilinear: true,
    logProb: (x) => sumOfTables(pairTables, space, x),
    gradient(x, out) {
      for (let i = 0; i < dimension; i++)
        localFields(pairTables, space, x, i, out, space.offset(i));
    },
  });
  return rememberForm(target);
}

function sumOfTables(form: PairTables, space: StateSpace, x: Spins): number {
  const { offsets, neighbours, fields, tableStarts, tables } = form;
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const size = space.cardinality(i);
    sum += fields[space.offset(i) + x[i]];
    for (let k = offsets[i], end = offsets[i + 1]; k < end; k++) {
      if (neighbours[k] < i) sum += tables[tableStarts[k] + x[neighbours[k]] * size + x[i]];
    }
  }
  return form.constant + sum;
}

/** Writes, from `out[at]` on, the terms of log p that each of a site's values would bring. */
function localFields(
  { offsets, neighbours, fields, tableStarts, tables }: PairTables,
  space: StateSpace,
  x: Spins,
  site: number,
  out: Float64Array,
  at: number,
): void {
  const size = space.cardinality(site);
  const first = space.offset(site);
  for (let value = 0; value < size; value++) out[at + value] = fields[first + value];
  for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
    const row = tableStarts[k] + x[neighbours[k]] * size;
    for (let value = 0; value < size; value++) out[at + value] += tables[row + value];
  }
}

/** Sums a site's terms afresh, so that nothing is cached and nothing can drift. */
export class PairTableTracker implements ValueTracker {
  constructor(
    private readonly form: PairTables,
    private readonly space: StateSpace,
    readonly state: Spins,
  ) {}

  gains(site: number, out: Float64Array): void {
    localFields(this.form, this.space, this.state, site, out, 0);
    const own = out[this.state[site]];
    for (let k = this.space.cardinality(site) - 1; k >= 0; k--) out[k] -= own;
  }

  set(site: number, value: number): void {
    this.state[site] = value;
  }
}
