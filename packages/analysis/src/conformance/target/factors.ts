import {
  factorEntry,
  factorGraphLogProb,
  ownFactorGraph,
  ownFactors,
  stateSpace,
  type FactorGraph,
} from '@cubewalk/core';
import { factorSum } from '@cubewalk/core/internal';
import { at, requireClose } from '../compare.js';
import { Fault, where, type Rule } from '../rule.js';
import type { TargetCase } from './case.js';

/** A long clause's table may be too large to make, and elimination would not ask for it. */
const MAX_ENTRIES = 2 ** 22;

function entriesOf({ target }: TargetCase): number {
  const space = stateSpace(target);
  let entries = 0;
  for (const factor of ownFactors(target)?.() ?? [])
    entries += Array.from(factor?.sites ?? []).reduce(
      (size, i) => size * (space.cardinality(i) || 1),
      1,
    );
  return entries;
}

export const factors: Rule<TargetCase> = {
  name: 'factors',
  claim: 'The factors sum to logProb, and to −∞ exactly where a state is infeasible',
  select: where((each) => ownFactors(each.target) && entriesOf(each) <= MAX_ENTRIES),
  verify({ target, states }) {
    const [space, all] = [stateSpace(target), [...(ownFactors(target)?.() ?? [])]];
    all.forEach((factor, index) => {
      if (!factor?.sites || !factor.logs)
        throw new Fault(`Factor ${index} must be { sites, logs }.`);
      const sites = Array.from(factor.sites);
      const isSite = (i: number): boolean => Number.isInteger(i) && i >= 0 && i < space.dimension;
      if (!sites.every(isSite) || new Set(sites).size < sites.length)
        throw new Fault(
          `Factor ${index} has the sites ${sites.join(', ')}. They must exist, and differ.`,
        );
      const size = sites.reduce((product, site) => product * space.cardinality(site), 1);
      if (factor.logs.length !== size)
        throw new Fault(`Factor ${index} has ${factor.logs.length} logs, not ${size}.`);
    });
    for (const x of states) {
      const sum = factorSum(all, space, x);
      if (target.isFeasible?.(x) ?? true)
        requireClose(x, ['the factors sum to', sum], ['logProb is', target.logProb(x)]);
      else if (sum !== -Infinity)
        throw new Fault(`${at(x)}, which is infeasible, the factors sum to ${sum}, not −∞.`);
    }
  },
};

export const factorGraph: Rule<TargetCase> = {
  name: 'factor-graph',
  claim:
    'The factor graph sums to logProb, and has a barred entry exactly where a state is infeasible',
  select: where(({ target }) => ownFactorGraph(target)),
  verify({ target, states }) {
    const graph = ownFactorGraph(target) as FactorGraph;
    const { slotStarts, sites, strides, valueStarts } = graph;
    const space = stateSpace(target);
    const all = Array.from(slotStarts.subarray(1).keys());
    for (const f of all) {
      const own = Array.from(sites.subarray(slotStarts[f], slotStarts[f + 1]));
      if (own.some((i) => !(i >= 0 && i < space.dimension)) || new Set(own).size < own.length)
        throw new Fault(
          `Factor ${f} has the sites ${own.join(', ')}. They must exist, and differ.`,
        );
      const steps = own.map((i, k) => (space.cardinality(i) - 1) * strides[slotStarts[f] + k]);
      if (space.isCategorical && steps.some((step) => step < 0))
        throw new Fault(`Factor ${f} has a negative stride, which only a spin may have.`);
      const needed = steps.reduce((sum, step) => sum + Math.abs(step), 1);
      if (!(needed <= valueStarts[f + 1] - valueStarts[f]))
        throw new Fault(`The strides of factor ${f} reach ${needed} values, but it has fewer.`);
    }
    const barred = new Set(graph.barred);
    for (const x of states) {
      const sum = factorGraphLogProb(graph, x);
      requireClose(x, ['the factor graph gives', sum], ['logProb is', target.logProb(x)]);
      if (!graph.barred || !target.isFeasible) continue;
      const isBarred = all.some((f) => barred.has(factorEntry(graph, f, x)));
      if (isBarred === Boolean(target.isFeasible(x)))
        throw new Fault(
          `${at(x)}, isFeasible is ${isBarred}, but ${isBarred ? 'an' : 'no'} entry is barred.`,
        );
    }
  },
};
