import { logProbTable, logSumExp, temper } from '@cubewalk/core';
import { clamp, describePenalty } from '@cubewalk/targets';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  allStates,
  bitsOf,
  expectClose,
  expectConsistent,
  logZ,
  read,
  trueTable,
} from './support.js';

const states = allStates(5).map(bitsOf);
const settings = { seed: 1, numRuns: 30 };
const feasibleShare = (target) => Math.exp(logZ(target) - logSumExp(logProbTable(target)));

test('tables of any arity and order of scope give the product of their potentials', () => {
  const factor = fc.shuffledSubarray([0, 1, 2, 3, 4]).chain((scope) => {
    const size = { minLength: 2 ** scope.length, maxLength: 2 ** scope.length };
    const table = fc
      .array(fc.constantFrom(0, 0.1, 0.5, 1, 7), size)
      .filter((values) => values.some(Boolean));
    return fc.tuple(fc.constant(scope), table);
  });
  const property = fc.property(fc.array(factor, { maxLength: 4 }), (factors) => {
    const lists = (k) => factors.map((pair) => `${pair[k].length} ${pair[k].join(' ')}`).join('\n');
    const { target } = read(`MARKOV 5 2 2 2 2 2 ${factors.length}\n${lists(0)}\n${lists(1)}`);
    const potential = (bits, [scope, table]) =>
      table[scope.reduce((at, site) => 2 * at + bits[site], 0)];
    expectClose(
      trueTable(target),
      states.map((bits) => factors.reduce((sum, f) => sum + Math.log(potential(bits, f)), 0)),
    );
    expectConsistent(target);
  });
  fc.assert(property, settings);
});

test('clauses give their violated weight, with repeated and opposite literals too', () => {
  const literal = fc.constantFrom(1, 2, 3, 4, 5, -1, -2, -3, -4, -5);
  const clause = fc.tuple(
    fc.constantFrom(0, 1, 2.5, 99),
    fc.array(literal, { minLength: 1, maxLength: 5 }),
  );
  const property = fc.property(fc.array(clause, { maxLength: 8 }), (clauses) => {
    const lines = clauses.map(([weight, literals]) => `${weight} ${literals.join(' ')} 0`);
    const { target } = read(`p wcnf 5 ${clauses.length} 99\n${lines.join('\n')}`);
    const costs = states.map((bits) =>
      clauses
        .filter(([, literals]) => !literals.some((l) => bits[Math.abs(l) - 1] === Number(l > 0)))
        .reduce((sum, [weight]) => sum + (weight === 99 ? Infinity : weight), 0),
    );
    expectClose(
      trueTable(target),
      costs.map((cost) => -cost),
    );
    expectConsistent(target);
    const worstFeasible = Math.max(...costs.filter(Number.isFinite));
    allStates(5).forEach((x, k) => {
      if (costs[k] < Infinity) expect(target.objective.value(x)).toBe(costs[k]);
      else expect(target.objective.value(x)).toBeGreaterThan(worstFeasible);
    });
  });
  fc.assert(property, settings);
});

test('a clause of 20000 literals needs no table and no graph', () => {
  const literals = Array.from({ length: 20000 }, (_, i) => i + 1);
  const { target } = read(`p wcnf 20000 1\n3 ${literals.join(' ')} 0`);
  const tracker = target.track(new Int8Array(20000).fill(-1));
  expect([tracker.flipGain(7), target.graph]).toEqual([3, undefined]);
  tracker.flip(9);
  expect([tracker.flipGain(7), tracker.flipGain(9)]).toEqual([0, -3]);
});

test('a table of three variables is pairwise only if it has no cubic term', () => {
  const model = (last) => read(`MARKOV 3 2 2 2 1 3 0 1 2 8 1 2 3 6 5 10 105 ${last}`).target;
  expect(model(210).pairwise).toBeDefined();
  expectConsistent(model(210));
  expect(model(210.0001).pairwise).toBeUndefined();
});

test('a variable with one value stays at 0', () => {
  const { target } = read('MARKOV 2 1 2 1 2 0 1 2 3 5');
  expectClose(trueTable(target), [Math.log(3), -Infinity, Math.log(5), -Infinity]);
});

describe('the penalty', () => {
  const cover = (weight) =>
    [1, 2, 3, 4, 5, 6, 7].map((i) => `${weight * i} -${i} 0\nh ${i} ${(i % 7) + 1} 0`).join('\n');
  const implications = Array.from({ length: 11 }, (_, i) => `-1 ${i + 2} 0`).join('\n');

  test.each([
    ['light weights', cover(0.1), 1],
    ['heavy weights', cover(1000), 1],
    ['heavy weights at a high temperature', cover(1000), 5000],
    ['a clause that halves the states eleven times', `p cnf 12 12\n1 0\n${implications}`, 1],
    [
      'a rare cause of a certain effect',
      'MARKOV 2 2 2 3 1 0 2 0 1 1 1 2 1 1e-9 4 1 0 0 1 2 0 1',
      1,
    ],
  ])(
    'leaves a good share feasible, the likeliest state included, with %s',
    (_, text, temperature) => {
      const target = temper(read(text, { temperature }).target, temperature);
      expect(feasibleShare(target)).toBeGreaterThan(0.25);
      expect(Math.max(...logProbTable(target))).toBe(Math.max(...trueTable(target)));
    },
  );

  test('is the same at every reading, and is stated', () => {
    const [first, second] = [0, 1].map(() => read('p cnf 3 2\n1 2 3 0\n-1 -2 0'));
    expect(logProbTable(first.target)).toEqual(logProbTable(second.target));
    const [, stated] = /2 hard constraints, sampled with a penalty of ([\d.]+) /.exec(
      first.description,
    );
    expect(-first.target.logProb(Int8Array.of(-1, -1, -1))).toBeCloseTo(Number(stated), 2);
  });

  test('can be given, and then survives clamping', () => {
    const { target } = read('p cnf 3 1\n1 2 3 0', { penalty: 12 });
    const clamped = clamp(target, [['3', 0]]);
    expect([...logProbTable(clamped)]).toEqual([-12, 0, 0, 0]);
    expect(describePenalty(clamped)).toContain('penalty of 12 ');
  });

  test('is absent where p has no zero', () => {
    const { target } = read('p wcnf 2 1\n3 1 2 0');
    expect([target.isFeasible, describePenalty(target)]).toEqual([undefined, undefined]);
  });
});
