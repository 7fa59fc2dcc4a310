import { logZ, marginals, optimize, sample } from '@cubewalk/inference';
import { ising, sk } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import {
  combination,
  contract,
  hidden,
  lockedGroup,
  meanField,
  randomFields,
  worstGap,
} from './traps.js';

const SEEDS = [1, 2, 3, 4, 5];
const cubic = () => meanField(260, (m) => 0.75 * m ** 3);

describe('a black box is right, or warned of', () => {
  test.each([
    ['a pair that is seldom up', () => hidden(lockedGroup(2, 20)), /0=1|1=1/],
    ['a contract', () => hidden(contract()), /with 0=1, .*nearly all.*--clamp 0=1/],
    [
      'an unlikely contract',
      () => hidden(contract({ gain: -3, others: 300 }), true),
      /about [3-7]%/,
    ],
    ['two keys', () => hidden(contract({ keys: 2, gain: 0 })), /[01]=1, [01]=1, .*about [4-6]\d%/],
    ['a combination of values', () => hidden(combination(6)), /about [5-9]%/],
    ['a narrow mode', cubic, /nearly all.*--init/],
  ])('%s', async (_, make, finding) => {
    const { target, truth } = await make();
    const found = [];
    for (const seed of SEEDS) {
      const result = await sample(target, { seed });
      const [warning] = result.warnings;
      expect(result.converged).toBe(!warning);
      if (result.crossCheck) expect(worstGap(result, truth)).toBeLessThan(5);
      if (warning?.includes('missed a mode')) found.push(warning);
    }
    expect(found.length).toBeGreaterThan(0);
    for (const warning of found) expect(warning).toMatch(finding);
  });
});

test.each([
  ['a spin glass', sk({ d: 200, beta: 0.4 })],
  ['a lattice', ising({ rows: 40, cols: 40, J: 0.2 })],
  ['sites that strong fields freeze', randomFields(30, 0.2, 5, 1)],
  ['a narrow mode of no weight', meanField(120, (m) => 0.55 * m ** 3).target],
])('%s raises no alarm', async (_, target) => {
  for (const seed of SEEDS.slice(0, 3))
    expect(await sample(target, { seed })).toMatchObject({ crossCheck: 'probes', warnings: [] });
});

test('a model with factors is checked against its exact marginals, and keeps its estimates', async () => {
  const counts = [0, 0];
  const result = await sample(contract(), { seed: 1, onDraw: (x) => counts[(x[1] + 1) / 2]++ });
  expect(result).toMatchObject({ crossCheck: 'exact marginals', converged: false });
  expect(result.warnings[0]).toMatch(/P\(0=1\) is 0.99909, not 0;.*marginals gives the exact/);
  expect(result.marginals[1]).toBe(counts[1] / 4000);
});

test('log Z is warned of where the runs missed a mode, and its error covers that', async () => {
  for (const { target, logZ: truth } of [await hidden(contract(), true), cubic()]) {
    const result = await logZ(target, { seed: 1, timeLimit: 1.5 });
    expect(result.warnings[0]).toMatch(/missed a mode/);
    expect(Math.abs(result.logZ - truth)).toBeLessThan(2 * result.standardError);
  }
});

test('a forcing move finds the best state that annealing misses', async () => {
  const model = contract({ others: 30 });
  const [truth, { target }] = [await optimize(model), await hidden(model, true)];
  const result = await optimize(target, { seed: 1, timeLimit: 0.5 });
  expect(result).toMatchObject({
    logProb: expect.closeTo(truth.logProb, 9),
    annealing: { hits: 0 },
  });
});

test('marginals starts again from a missed mode that outweighs the rest, and says so', async () => {
  const { target, truth } = await hidden(contract({ gain: 15 }), true);
  const result = await marginals(target, { seed: 1, timeLimit: 3 });
  expect(result.warnings[0]).toMatch(/No chain crosses.*e\^1[3-7]/);
  expect(worstGap(result, truth)).toBeLessThan(5);
});

test('a log p that never changes is told by every question', async () => {
  const target = { dimension: 8, vartype: 'binary', logProb: (x) => x.filter(Boolean).length };
  for (const ask of [sample, marginals, logZ, optimize])
    expect((await ask(target, { seed: 1 })).warnings).toEqual([
      expect.stringMatching(/log p never changed.*x holds ±1/),
    ]);
});
