import type { Rule } from '../rule.js';
import { batches } from './batches.js';
import type { TargetCase } from './case.js';
import { factorGraph, factors } from './factors.js';
import { gradient } from './gradient.js';
import { exchangeable, graph, hiddenLayer, pairTables, pairwise } from './structure.js';
import { updates, valueUpdates } from './updates.js';
import { feasibility, objective, rebuild, traits, values } from './values.js';

// The gradient comes last, since it may call `logProb` at real x, which could spoil a cache.
export const TARGET_RULES: readonly Rule<TargetCase>[] = [
  values,
  rebuild,
  traits,
  batches,
  updates,
  valueUpdates,
  pairwise,
  pairTables,
  factors,
  factorGraph,
  graph,
  hiddenLayer,
  exchangeable,
  feasibility,
  objective,
  gradient,
];
