import {
  currentModel,
  defineTarget,
  InputError,
  isTarget,
  ownFactors,
  type Model,
} from '@cubewalk/core';
import { Assignment } from './assignment.js';
import { restrictTables } from './restrict-tables.js';
import { restrict } from './restrict.js';
import { Split } from './split.js';

/**
 * The model given the values of some variables, in its own terms (±1, 0/1 or an index) or by
 * their names. The result has the free sites alone, and its log p is that of the whole state.
 */
export function clamp(
  model: Model,
  assignments: Iterable<readonly [name: string, value: number | string]>,
): Model {
  const target = currentModel(model);
  const assignment = new Assignment(target);
  for (const [name, value] of assignments) assignment.set(name, value);
  const { fixed } = assignment;
  const earlier = target.embedding?.fixed;
  const ofSites = earlier ? fixed.filter((_, i) => earlier[i] === 0) : fixed;
  const split = new Split(ofSites, target.cardinalities);
  if (split.free.length === target.dimension) return target;
  if (split.free.length === 0) {
    throw new InputError('Every variable is fixed, so no distribution is left. Leave one free.');
  }
  const { name, vartype, exchangeable, labels, valueLabels } = target;
  const whole = target.embedding ?? target;
  const positions = earlier ? new Split(fixed).free : split.free;
  return defineTarget({
    // A model that is rebuilt from its factors brings them anew.
    ...(isTarget(target) &&
      ownFactors(target) && { factors: () => restrictTables(target, ofSites) }),
    ...restrict(target, split),
    name,
    vartype,
    exchangeable,
    labels: Array.from(split.free, (site, i) => labels?.[site] ?? String(positions[i])),
    valueLabels: valueLabels && Array.from(split.free, (site) => valueLabels[site]),
    embedding: {
      fixed,
      labels: whole.labels,
      cardinalities: whole.cardinalities,
      valueLabels: whole.valueLabels,
    },
  });
}
