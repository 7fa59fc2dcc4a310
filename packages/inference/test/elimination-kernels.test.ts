import { Random, stateSpace } from '@cubewalk/core';
import { sample } from '@cubewalk/inference';
import { createRegistry } from '@cubewalk/inference/internal';
import { rbm } from '@cubewalk/targets';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFactors } from './random-factors.js';

const registry = createRegistry();
const stageOf = (kernel, target) => registry.createKernel({ kernel }, target).v;

function lawOf(target) {
  const space = stateSpace(target);
  const states = Array.from({ length: space.size }, (_, k) =>
    space.stateAt(k, new Int8Array(space.dimension)),
  );
  const logs = states.map((x) =>
    (target.isFeasible?.(x) ?? true) ? target.logProb(x) : -Infinity,
  );
  const weights = logs.map((log) => Math.exp(log - Math.max(...logs)));
  const total = weights.reduce((a, b) => a + b);
  return { space, states, law: weights.map((weight) => weight / total) };
}

/** By Bernstein's inequality, a count of a right sampler fails this with probability under 1e-8. */
function expectDrawsToFollow(law, stage, from, space) {
  const [draws, random, x] = [4000, Random.fromSeed(1), from.slice()];
  const counts = law.map(() => 0);
  for (let k = 0; k < draws; k++) {
    stage.sample(from, random, x);
    counts[space.indexOf(x)]++;
  }
  const excess = law.map(
    (p, k) => Math.abs(counts[k] - draws * p) - (p && 13 + 6.2 * Math.sqrt(draws * p)),
  );
  expect(Math.max(...excess)).toBeLessThanOrEqual(0);
}

async function forRandomModels(check) {
  const sizes = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 3, maxLength: 5 });
  let checked = 0;
  const property = fc.property(
    sizes,
    fc.boolean(),
    fc.constantFrom(1, 1e5),
    fc.nat(),
    (...given) => {
      const target = randomFactors(...given);
      const exact = lawOf(target);
      if (Number.isNaN(exact.law[0])) return;
      checked++;
      check(target, exact);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(checked).toBeGreaterThan(40);
}

test('elimination draws from the exact law', () =>
  forRandomModels((target, { space, states, law }) =>
    expectDrawsToFollow(law, stageOf('elimination', target), states[0], space),
  ));

test("elimination draws an RBM's visible units", () => {
  const target = rbm({ visible: 5, hidden: 3, seed: 1 });
  const { space, states, law } = lawOf(target);
  expectDrawsToFollow(law, stageOf('elimination', target), states[0], space);
});

test.each([0, 1, 2])('block-elimination of width %i keeps the law, and draws as it says', (width) =>
  forRandomModels((target, { space, states, law }) => {
    const stage = stageOf(`block-elimination:width=${width}`, target);
    const rowOf = (from) => states.map((to) => Math.exp(stage.logProb(from, to)));
    const next = law.map(() => 0);
    states.forEach(
      (from, i) => law[i] > 0 && rowOf(from).forEach((p, j) => (next[j] += law[i] * p)),
    );
    expect(Math.max(...next.map((p, j) => Math.abs(p - law[j])))).toBeLessThan(1e-9);
    // This state is often infeasible.
    const row = rowOf(states[0]);
    expect(row.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
    expectDrawsToFollow(row, stage, states[0], space);
  }),
);

/** All are equal, so that no single site can change. */
const equalChain = {
  dimension: 40,
  logProb: (x) => 0.3 * x[0] - 50 * x.filter((spin, i) => i > 0 && spin !== x[i - 1]).length,
  isFeasible: (x) => x.every((spin) => spin === x[0]),
  factors: () => [
    { sites: [0], logs: [-0.3, 0.3] },
    ...Array.from({ length: 39 }, (_, i) => ({
      sites: [i, i + 1],
      logs: [0, -Infinity, -Infinity, 0],
    })),
  ],
};

test('blocks move where zeros stop every single site', async () => {
  const result = await sample(equalChain, { kernel: 'block-elimination', seed: 1 });
  expect(result).toMatchObject({ feasibleShare: 1, warnings: [] });
  expect(Math.abs(result.marginals[39] - 1 / (1 + Math.exp(-0.6)))).toBeLessThan(
    4 * result.standardErrors[39],
  );
});

test.each([
  [equalChain, { kernel: 'block-elimination', tempering: true }, /break hard constraints/],
  ['sk:d=60', { kernel: 'elimination' }, /width 59.*Take block-elimination/],
  [
    { dimension: 2, logProb: (x) => x[0] },
    { kernel: 'block-elimination' },
    /not offer its factors/,
  ],
])('says what it cannot do (%#)', (target, options, message) =>
  expect(sample(target, options)).rejects.toThrow(message),
);

test('a plugin keeps a name that a later built-in has too, but cannot take a reserved one', () => {
  const entry = { summary: 'mine', create: () => ({}) };
  const withKernel = (name) => createRegistry([{ name: 'mine', kernels: { [name]: entry } }]);
  expect(withKernel('elimination').entry('kernels', 'elimination')).toBe(entry);
  expect(() => withKernel('gibbs')).toThrow(/both define/);
});
