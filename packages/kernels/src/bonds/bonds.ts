// Ising and Potts models in the one form that cluster moves need.
import {
  InputError,
  modelName,
  stateSpace,
  type Graph,
  type PairTables,
  type Pairwise,
  type Spins,
  type StateSpace,
  type Target,
} from '@cubewalk/core';

/** log p = constant + Σᵢ fieldsᵢ(xᵢ) + Σ over the satisfied edges of |weight|. */
export interface Bonds extends Graph {
  readonly space: StateSpace;
  readonly constant: number;
  /** For each entry of `neighbours`. Equal values satisfy a positive one, and unequal spins a negative. */
  readonly weights: Float64Array;
  /** For each value of each site. Absent where no site prefers a value. */
  readonly fields?: Float64Array;
}

/** Two weights that differ by the rounding of a few operations count as equal. */
export const ROUNDING = 2 ** -46;

/** The target's bonds, or else why it has none. */
export function bondsOf(target: Target): Bonds | string {
  const space = stateSpace(target);
  if (target.pairwise) return ofSpins(target.pairwise, space);
  return target.pairTables ? ofTables(target.pairTables, space) : 'it is not pairwise';
}

export function requireBonds(target: Target, kernel: string): Bonds {
  const bonds = bondsOf(target);
  if (typeof bonds !== 'string') return bonds;
  throw new InputError(
    `${kernel} needs pairwise spins or a ferromagnetic Potts model, which ${modelName(target)} ` +
      `is not: ${bonds}. Take gibbs-sweep.`,
  );
}

export function isSatisfied(bonds: Bonds, x: Spins, site: number, entry: number): boolean {
  return (x[site] === x[bonds.neighbours[entry]]) === bonds.weights[entry] > 0;
}

/** What a state holds once the site's value has gone up by `shift`, modulo q. Shift 1 flips a spin. */
export function shifted({ space }: Bonds, x: Spins, site: number, shift: number): number {
  return space.encode((space.valueAt(x, site) + shift) % space.maxCardinality);
}

/** What the site's field gains by that. */
export function fieldGain({ space, fields }: Bonds, x: Spins, site: number, shift: number): number {
  if (!fields) return 0;
  const q = space.maxCardinality;
  const value = space.valueAt(x, site);
  return fields[site * q + ((value + shift) % q)] - fields[site * q + value];
}

function ofSpins(form: Pairwise, space: StateSpace): Bonds {
  const { offsets, neighbours, couplings } = form;
  let sizes = 0;
  for (let k = 0; k < couplings.length; k++) sizes += Math.abs(couplings[k]);
  const fields = form.fields.some((field) => field !== 0)
    ? new Float64Array(2 * space.dimension).map((_, k) => (k & 1 ? 1 : -1) * form.fields[k >> 1])
    : undefined;
  const weights = couplings.map((coupling) => 2 * coupling);
  return { space, offsets, neighbours, weights, fields, constant: form.constant - sizes / 2 };
}

function ofTables(form: PairTables, space: StateSpace): Bonds | string {
  const { offsets, neighbours, tableStarts, tables } = form;
  const q = space.maxCardinality;
  if (q < 2) return 'its variables have one value each';
  if (space.entries !== q * space.dimension)
    return 'its variables differ in their numbers of values';
  const weights = new Float64Array(neighbours.length);
  let { constant } = form;
  for (let k = 0, checked = -1; k < weights.length; k++) {
    const start = tableStarts[k];
    if (start !== checked && !isPottsTable(tables.subarray(start, start + q * q), q))
      return 'the table of an edge tells more apart than equal and unequal values';
    checked = start;
    weights[k] = tables[start] - tables[start + 1];
    if (weights[k] < 0) return 'an edge favours unequal values';
    constant += tables[start + 1] / 2;
  }
  const bonds = { space, offsets, neighbours, weights };
  if (form.fields.some((field, k) => field !== form.fields[k - (k % q)]))
    return { ...bonds, constant, fields: form.fields };
  for (let k = 0; k < form.fields.length; k += q) constant += form.fields[k];
  return { ...bonds, constant };
}

function isPottsTable(table: Float64Array, q: number): boolean {
  const [equal, unequal] = table;
  const slack = ROUNDING * (Math.abs(equal) + Math.abs(unequal));
  return table.every((term, k) => Math.abs(term - (k % (q + 1) === 0 ? equal : unequal)) <= slack);
}
