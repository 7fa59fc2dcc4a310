import { readdirSync, readFileSync } from 'node:fs';
import { Registry, temper } from '@cubewalk/core';
import { inspect, logZ, marginals, optimize } from '@cubewalk/inference';
import {
  clamp,
  ising,
  pairwise,
  rbm,
  readEvidence,
  readModel,
  sk,
  targetsPlugin,
} from '@cubewalk/targets';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { publicModel } from '../../../test-support/files.js';
import { randomFactors } from './random-factors.js';
import { randomFields } from './traps.js';

const registry = new Registry([targetsPlugin]);
const read = (text) => readModel({ name: 'model', bytes: Buffer.from(text) }, { registry }).target;
const farthest = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));

test.each([undefined, 0.001])(
  'matches enumeration on random factor graphs, within %s MiB',
  async (maxMemory) => {
    const sizes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 3, maxLength: 7 });
    let [conditioned, impossible] = [0, 0];
    const property = fc.asyncProperty(
      sizes,
      fc.boolean(),
      fc.constantFrom(1, 300, 1e5),
      fc.nat(),
      async (sizes, isSpins, scale, seed) => {
        const target = randomFactors(sizes, isSpins, scale, seed);
        const given = {
          clamp: seed % 2 ? { 1: isSpins ? -1 : 0 } : {},
          temperature: seed % 3 ? 1 : 0.5,
        };
        const truth = await inspect(target, given);
        const terms = { ...given, maxMemory, method: 'elimination' };
        const sum = await logZ(target, terms);
        if (truth.logZ === null) {
          impossible++;
          expect(sum.logZ).toBeNull();
          return void (await expect(marginals(target, given)).rejects.toThrow(
            /meets all hard constraints/,
          ));
        }
        const slack = 1e-12 * (scale + Math.abs(truth.logZ));
        expect(Math.abs(sum.logZ - truth.logZ)).toBeLessThan(slack);
        const result = await marginals(target, { ...terms, method: 'exact' });
        expect(result.method).toBe('elimination');
        expect(farthest(result.marginals, truth.marginals)).toBeLessThan(10 * slack);
        conditioned += result.elimination.conditioned;
        const best = await optimize(target, terms);
        expect(best).toMatchObject({ proven: true, feasible: true });
        expect(Math.abs(best.logProb - truth.mode.logProb)).toBeLessThan(slack);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect([conditioned > 20, impossible > 0]).toEqual([maxMemory !== undefined, true]);
  },
);

test.each([
  ['a dense model', sk({ d: 15, beta: 2, h: 0.3 })],
  ['a lattice of other values', 'potts:rows=3,cols=3,q=3,J=-0.7,h=0.4,periodic=true'],
  ['weighted clauses', read('p wcnf 5 4 9\n9 1 -2 3 0\n2 -1 4 -5 2 0\n1.5 -3 0\n9 5 4 0\n')],
  [
    'a tempered network, then clamped',
    clamp(temper(read('MARKOV 3 3 2 2 1 3 2 0 1 12 1 0 2 3 4 0 6 7 8 9 1 2'), 2), [['1', 1]]),
  ],
])('matches enumeration on %s', async (_, target) => {
  const [truth, result] = [await inspect(target), await marginals(target)];
  expect(result).toMatchObject({
    method: 'elimination',
    exact: true,
    logZ: expect.closeTo(truth.logZ, 10),
  });
  expect(farthest(result.marginals, truth.marginals)).toBeLessThan(1e-12);
});

test('factors that no longer describe a copy are not used, and wrong ones are refused', async () => {
  const network = read('MARKOV 2 2 2 1 2 0 1 4 1 2 3 4');
  const barred = await marginals({ ...network, isFeasible: (x) => x[0] > 0 });
  expect(barred).toMatchObject({
    method: 'enumeration',
    marginals: [1, expect.closeTo(4 / 7, 12)],
  });
  const { dimension, logProb } = network;
  const withFactor = (factor) => marginals({ dimension, logProb, factors: () => [factor] });
  await expect(withFactor({ sites: [0, 1], logs: [1, 2, 3, 4] })).rejects.toThrow(
    /another distribution/,
  );
  await expect(withFactor({ sites: [0, 1], logs: [1, 2] })).rejects.toThrow(/Factor 0 .* 2 logs/);
  await expect(withFactor({ sites: [0, 2], logs: [] })).rejects.toThrow(/from 0 to 1/);
});

test('a model that is too wide is sampled, and an exact answer refused with its width', async () => {
  const target = sk({ d: 60, beta: 0.3 });
  await expect(marginals(target, { method: 'exact' })).rejects.toThrow(/out of reach.*width 59/);
  const result = await marginals(target, { seed: 1, timeLimit: 2 });
  expect(result).toMatchObject({
    exact: false,
    logZ: null,
    reason: expect.stringMatching(/width 59/),
  });
  // With no field, each marginal is ½.
  result.marginals.forEach((p, i) =>
    expect(Math.abs(p - 0.5)).toBeLessThan(6 * result.standardErrors[i]),
  );
});

test.each([0.6, 25, 1e4])('a strip with J = %d has the same numbers in less memory', async (J) => {
  const strip = randomFields(13, J, J, 1);
  const [roomy, tight] = [await marginals(strip), await marginals(strip, { maxMemory: 8 })];
  expect([roomy.elimination.mebibytes, tight.elimination]).toMatchObject([
    expect.toSatisfy((mebibytes) => mebibytes > 1),
    { mebibytes: 1, conditioned: 0 },
  ]);
  expect(farthest(tight.marginals, roomy.marginals)).toBeLessThan(1e-12 * J);
  const best = (maxMemory) => optimize(strip, { method: 'elimination', maxMemory });
  expect((await best(8)).logProb).toBeCloseTo((await best(4096)).logProb, 6);
});

test('an RBM is eliminated with its hidden units, but not for its best state', async () => {
  const small = rbm({ visible: 12, hidden: 5, seed: 3 });
  const given = { clamp: { 2: 1 } };
  const [truth, result] = [await inspect(small, given), await marginals(small, given)];
  expect(result).toMatchObject({ method: 'elimination', logZ: expect.closeTo(truth.logZ, 10) });
  expect(farthest(result.marginals, truth.marginals)).toBeLessThan(1e-12);
  await expect(optimize(small, { method: 'elimination' })).rejects.toThrow(/not offer its factors/);
  expect((await marginals(small, { temperature: 2 })).method).toBe('enumeration');
});

test('components that fit are exact beside those that do not', async () => {
  const range = (length, from = 0) => Array.from({ length }, (_, i) => from + i);
  const clique = (size, from, J) =>
    range(size, from).flatMap((i) => range(i - from, from).map((j) => [i, j, J]));
  // Two mean-field magnets, too wide to eliminate, and a pair that chains would not move.
  const [sizes, J, h] = [[50, 44], 0.005, 0.1];
  const edges = [...clique(50, 2, J), ...clique(44, 52, J), [0, 1, 20]];
  const target = pairwise({ fields: range(96).map(() => h), edges });
  const magnets = sizes.map((n) => {
    let ways = 1;
    const weights = range(n + 1).map((k) => {
      ways *= k ? (n - k + 1) / k : 1;
      return ways * Math.exp(h * (2 * k - n) + (J * ((2 * k - n) ** 2 - n)) / 2);
    });
    const Z = weights.reduce((a, b) => a + b);
    return { logZ: Math.log(Z), up: weights.reduce((sum, w, k) => sum + w * k, 0) / Z / n };
  });

  const result = await marginals(target, { seed: 1, timeLimit: 3 });
  expect(result).toMatchObject({ exact: false, reason: expect.stringMatching(/94 of the 96/) });
  expect(result.marginals[0]).toBeCloseTo(1 / (1 + Math.exp(-4 * h)), 12);
  expect(result.standardErrors.map(Math.sign)).toEqual(range(96).map((i) => Number(i > 1)));
  for (const i of range(94, 2))
    expect(Math.abs(result.marginals[i] - magnets[Number(i >= 52)].up)).toBeLessThan(
      5 * result.standardErrors[i],
    );

  const sum = await logZ(target, { seed: 1, timeLimit: 2 });
  const truth = magnets[0].logZ + magnets[1].logZ + 20 + Math.log(2 * Math.cosh(2 * h));
  expect(Math.abs(sum.logZ - truth)).toBeLessThan(5 * sum.standardError);
  const best = await optimize(target, { seed: 1, timeLimit: 1 });
  expect(best).toMatchObject({ proven: false, state: range(96).map(() => 1) });
});

test('a target may keep its own data under the name factors', async () => {
  const target = {
    dimension: 2,
    factors: [1, 2],
    logProb(x) {
      return this.factors[0] * x[0] + this.factors[1] * x[1];
    },
  };
  const result = await marginals(target, { temperature: 2, clamp: { 0: 1 } });
  expect(result.marginals[1]).toBeCloseTo(1 / (1 + Math.exp(-2)), 12);
});

test('a signal stops it', async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort();
  const work = marginals(ising({ rows: 20, cols: 20, J: 0.4 }), {
    signal: controller.signal,
    onProgress,
  });
  await expect(work).rejects.toMatchObject({ name: 'AbortError' });
});

test('the public UAI files have their published marginals and log Z', async (context) => {
  const open = (name) => ({ name, bytes: readFileSync(publicModel(context, `uai/${name}`)) });
  const numbers = (name) => String(open(name).bytes).trim().split(/\s+/).slice(1).map(Number);
  const names = readdirSync(publicModel(context, 'uai')).filter((name) => name.endsWith('.MAR'));
  expect(names.length).toBeGreaterThan(5);
  for (const name of names.map((each) => each.slice(0, -4))) {
    const { target } = readModel(open(name), { registry });
    const result = await marginals(target, { clamp: readEvidence(open(`${name}.evid`), target) });
    const laws = result.probabilities ?? result.marginals.map((p) => [1 - p, p]);
    const words = [laws.length, ...laws.flatMap((law) => [law.length, ...law])];
    expect(farthest(words, numbers(`${name}.MAR`)), name).toBeLessThan(1e-5);
    expect(result.logZ / Math.LN10 / numbers(`${name}.PR`)[0]).toBeCloseTo(1, 5);
  }
});
