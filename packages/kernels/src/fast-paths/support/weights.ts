// What the fast paths ask of a pairwise model's weights.
import type { Pairwise } from '@cubewalk/core';

/** A weight may miss an integer multiple of the unit by the rounding of a few operations. */
const ROUNDING = 2 ** -49;
/** Tables by local field stay small up to so many units. */
const LARGEST_REACH = 1023;

/** The largest |local field| that a site can have. */
export function reachOf({ offsets, fields, couplings }: Pairwise, site: number): number {
  let reach = Math.abs(fields[site]);
  for (let k = offsets[site]; k < offsets[site + 1]; k++) reach += Math.abs(couplings[k]);
  return reach;
}

export function largestReach(model: Pairwise): number {
  let largest = 0;
  for (let site = 0; site < model.fields.length; site++) {
    largest = Math.max(largest, reachOf(model, site));
  }
  return largest;
}

/** All fields and couplings are small integer multiples of `unit`. */
export interface IntegerUnit {
  readonly unit: number;
  /** No local field is stronger than so many units. */
  readonly reach: number;
}

/** A model that holds those multiples. */
export interface IntegerModel extends Pairwise, IntegerUnit {}

const integerUnits = new WeakMap<Pairwise, IntegerUnit | undefined>();
const integerModels = new WeakMap<Pairwise, IntegerModel>();

/** A unit in which every local field is small, where there is one. */
export function integerUnit(model: Pairwise): IntegerUnit | undefined {
  if (!integerUnits.has(model)) integerUnits.set(model, findIntegerUnit(model));
  return integerUnits.get(model);
}

/** The model in that unit. */
export function integerModel(model: Pairwise): IntegerModel | undefined {
  const integer = integerUnit(model);
  if (integer && !integerModels.has(model)) {
    const { offsets, neighbours, constant } = model;
    const inUnits = (weight: number): number => Math.round(weight / integer.unit);
    const [fields, couplings] = [model.fields.map(inUnits), model.couplings.map(inUnits)];
    integerModels.set(model, { offsets, neighbours, constant, fields, couplings, ...integer });
  }
  return integerModels.get(model);
}

function findIntegerUnit(model: Pairwise): IntegerUnit | undefined {
  const reach = largestReach(model);
  const smallest = Math.min(smallestOf(model.fields), smallestOf(model.couplings), reach || 1);
  for (let parts = 1; parts <= LARGEST_REACH; parts++) {
    const unit = smallest / parts;
    if (!(Math.round(reach / unit) <= LARGEST_REACH)) break;
    const isInteger = (weight: number): boolean =>
      Math.abs(weight - Math.round(weight / unit) * unit) <= ROUNDING * Math.abs(weight);
    if (model.fields.every(isInteger) && model.couplings.every(isInteger))
      return { unit, reach: Math.round(reach / unit) };
  }
  return undefined;
}

/** The smallest size of a weight that is not 0. */
export function smallestOf(weights: Float64Array): number {
  let smallest = Infinity;
  for (let k = 0; k < weights.length; k++) {
    if (weights[k] !== 0) smallest = Math.min(smallest, Math.abs(weights[k]));
  }
  return smallest;
}
