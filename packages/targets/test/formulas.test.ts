import { logSumExp, Random } from '@cubewalk/core';
import { clamp } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import {
  allStates,
  expectClose,
  expectConsistent,
  expectTrueFactors,
  logZ,
  read,
  refusal,
  trueTable,
} from './support.js';

const isTrue = (x) => (literal) => x[Math.abs(literal) - 1] * literal > 0;

/** A formula on 8 variables, of which 1, 3, 5 and 7 have weights. A literal may come twice. */
function randomFormula(seed) {
  const random = Random.fromSeed(seed);
  const literals = (count) =>
    Array.from({ length: count }, () => random.spin() * (1 + random.below(8)));
  const clauses = Array.from({ length: random.below(12) }, () => literals(2 + random.below(3)));
  const xors = Array.from({ length: random.below(3) }, () => literals(1 + random.below(6)));
  const weights = [1, -1, 3, -3, 5, -5, 7, -7].map((literal) => [
    literal,
    0.1 + 2 * random.uniform(),
  ]);
  const text = [
    `p cnf 8 ${clauses.length + xors.length}`,
    ...xors.map((xor) => `x${xor.join(' ')} 0`),
    ...clauses.map((clause) => `${clause.join(' ')} 0`),
    ...weights.map((weight) => `c p weight ${weight.join(' ')} 0`),
  ].join('\n');
  const logProb = (x) =>
    clauses.every((clause) => clause.some(isTrue(x))) &&
    xors.every((xor) => xor.filter(isTrue(x)).length % 2)
      ? weights.reduce((sum, [literal, w]) => sum + (isTrue(x)(literal) ? Math.log(w) : 0), 0)
      : -Infinity;
  return { text, logProb };
}

describe.each(Array.from({ length: 30 }, (_, seed) => seed))('random formula %i', (seed) => {
  const { text, logProb } = randomFormula(seed);
  const options = { penalty: 3 };

  test('has the log p of its definition, also in its factors and when clamped', () => {
    const { target, warnings } = read(text, options);
    const expected = allStates(8).map(logProb);
    expectClose(trueTable(target), expected);
    expect(warnings).toEqual([]);
    expectTrueFactors(target);
    expectConsistent(target);
    const feasible = expected.findLastIndex(Number.isFinite);
    if (feasible < 0) return;
    const last = feasible >> 6;
    const clamped = clamp(target, [
      ['7', last & 1],
      ['8', last >> 1],
    ]);
    expectClose(trueTable(clamped), expected.slice(64 * last, 64 * last + 64));
    expectTrueFactors(clamped);
  });

  test('projected, allows the states that have an extension', () => {
    const { target } = read(`c p show 1 3 0\n${text}\nc p show 7 5 0`, options);
    const extensions = (y) =>
      allStates(4).map((z) => logProb([...y].flatMap((spin, k) => [spin, z[k]])));
    expect(target.labels).toEqual(['1', '3', '5', '7']);
    expectClose(
      trueTable(target),
      allStates(4).map((y) => Math.max(...extensions(y))),
    );
    expectTrueFactors(target);
  });
});

test.each([
  ['p cnf 2 1\nc p weight 1 3/10 0\nc p weight -1 2e0 0\n1 2 0', 2 * 0.3 + 2],
  ['p cnf 2 1\nc p weight 1 0 0\nc p weight -1 5 0\n1 2 0', 5],
  ['p cnf 2 1\nw 1 0.3\nw 2 -1\n1 2 0', 2 * 0.3 + 0.7],
  ['p cnf 2 1\nw 1 3\nw -1 5\n1 2 0', 2 * 3 + 5],
  ['p wcnf 2 1\nw 1 3 0\nw -1 5 0\n1 2 0', 2 * 3 + 5],
  ['c weights 3 5 7 11\np cnf 2 1\n1 2 0', 3 * 18 + 5 * 7],
  ['p cnf 2 1\n1\nc p weight 1 3 0\n2 0\n%\n0\nc p weight -1 5 0', 2 * 3 + 5],
  ['p wcnf 1 1 9\nc p weight 1 3 0\nc p weight -1 5 0\n2 1 0', 3 + 5 * Math.exp(-2)],
  ['p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2**10', 3 * 1024],
  ['p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 5/2 0', 7.5],
  ['p cnf 3 1\nx 1 2 3 0\n1 -2 0', 3],
  ['p cnf 3 1\nc ind 1 0\nc ind 2 0\n1 2 3 0', 4],
  ['c weights are random\nc index 7\np cnf 1 1\n1 0\n0\n', 1],
  ['2 0\nh 1 0', Math.exp(-2)],
  ['p wcnf 1 2 9\n2 0\n9 1 0', Math.exp(-2)],
  [
    'p cnf 2 1\nc p weight 1 0.25 0\n1 2 0',
    2 * 0.25 + 0.75,
    /1 has a weight w and -1 has none.*1 − w/,
  ],
  ['p cnf 2 1\nc p weight -1 4 0\n1 2 0', 2 + 4, /-1 has a weight w and 1 has none/],
  ['p cnf 2 1\nw 1 0.3\n1 2 0', 0.3 + 0.35, /As in Cachet.*1 variable/],
  [
    'p wcnf 1 1 9\nc weights 1 8\n2 1 0',
    1 + Math.exp(-2),
    /line 2: .*literal weights, which was not/,
  ],
  ['p cnf 2 2\n1 2 0\n0', 0, /line 3: This hard clause is empty/],
  ['h 0\n1 1 0', 0, /line 1: This hard clause is empty/],
])('%j has Z = %d', (text, Z, warning) => {
  const { target, warnings } = read(text);
  expect(trueTable(target).reduce((sum, log) => sum + Math.exp(log), 0)).toBeCloseTo(Z, 9);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('a weight may lie beyond the range of a double', () => {
  const { target } = read('p cnf 1 0\nc p weight 1 0.025e-400 0\nc p weight -1 3E+400 0');
  expectClose(trueTable(target), [
    Math.log(3) + 400 * Math.LN10,
    Math.log(0.025) - 400 * Math.LN10,
  ]);
});

test('with weights on literals, the best state is the likeliest and not the cheapest', () => {
  expect(read('p cnf 1 0\nw 1 0.3').target.objective).toBeUndefined();
});

const range = (count) => Array.from({ length: count }, (_, i) => i + 1);

test('a long XOR takes no table, and gets a finite penalty', () => {
  const { target } = read(`p cnf 200 1\nx${range(200).join(' ')} 0`);
  const x = new Int8Array(200).fill(1);
  expect([target.isFeasible(x), target.isFeasible(x.with(77, -1))]).toEqual([false, true]);
  expect(target.logProb(x)).toSatisfy((value) => value < 0 && value > -20);
  expectConsistent(target);
});

describe('a projection', () => {
  test('reaches along a chain of thousands of hidden variables', () => {
    const chain = range(2999).map((i) => `-${i} ${i + 1} 0`);
    const { target } = read(`p cnf 3000 2999\nc p show 1 3000 0\n${chain.join('\n')}`);
    expectClose(trueTable(target), [0, -Infinity, 0, 0]);
  });

  test('keeps the variables that an independent support determines', () => {
    const { target, description } = read('c ind 1 2 0\np cnf 3 3\n-3 1 0\n-3 2 0\n3 -1 -2 0');
    expect([target.dimension, logZ(target)]).toEqual([3, logSumExp([0, 0, 0, 0])]);
    expect(description).toContain('determine the others');
  });

  test('that is too wide is refused by name, or warned of where it may be a support', () => {
    const formula = `p cnf 60 1\n${range(60).join(' ')} 0`;
    expect(refusal(() => read(`c p show 1 0\n${formula}`))).toMatch(
      /line 1: The projection "c p show"/,
    );
    const { target, warnings } = read(`c ind 1 0\n${formula}`);
    expect(target.dimension).toBe(60);
    expect(warnings).toEqual([
      expect.stringMatching(/line 1: The projection "c ind" was not applied/),
    ]);
  });
});

test('hard and soft are told apart exactly beyond 2⁵³', () => {
  const top = 2n ** 63n - 1n;
  const { target, warnings } = read(
    `p wcnf 3 3 ${top}\n${top - 1n} 1 0\n${top} 2 0\n${top + 1n} 3 0`,
  );
  expect(allStates(3).map(target.isFeasible)).toEqual(allStates(3).map((x) => x[1] + x[2] === 2));
  expect(warnings).toEqual([expect.stringMatching(/line 2: .*9223372036854775806" exceeds 2⁵³/)]);
  expect(read(`p wcnf 1 2 ${top}\n${top} 1 0\n3 -1 0`).warnings).toEqual([]);
  expect(read(`${2 ** 53} 1 0\n1 -1 0`).warnings.join()).toMatch(/add up to 2⁵³ or more/);
});

test.each([
  ['c p weight 1 -0.5 0', /line 2: .*at least 0, but is "-0.5"/],
  ['c p weight 1 1/0 0', /line 2: .*"1\/0"/],
  ['c p weight 1 0.5 0.5 0', /line 2: .*one real weight/],
  ['c p weight 3 0.5 0', /line 2: .*from -2 to 2/],
  ['c p weight 1 0.5 0\nc p weight 1 0.6 0', /line 3: .*another weight/],
  ['w 1 1.5', /line 2: .*a probability or -1/],
  ['what', /line 2: /],
  ['c weights 1 2 3', /line 2: .*literal -2 is missing/],
  ['c p show 0', /line 2: The projection has no variable/],
  ['c p show 3 0', /line 2: .*from 0 to 2/],
  ['c p show 1 0\nc p weight 2 0.3 0', /line 2: .*variable 2 is left out, but has a weight/],
])('a formula with %j is refused with its place and cause', (line, message) => {
  expect(refusal(() => read(`p cnf 2 1\n${line}\n1 2 0`))).toMatch(message);
});
