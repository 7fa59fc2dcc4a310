import { initialStates, logSumExp, Random, samplerOf, softplus } from '@cubewalk/core';
import { generate, inspect, logZ, sample } from '@cubewalk/inference';
import { blockGibbs } from '@cubewalk/kernels';
import { mixture, potts, rbm } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { planted } from '../../../test-support/planted.js';

const method = 'annealed-importance';
const machine = rbm({ visible: 12, hidden: 40, scale: 0.3, visibleBias: -0.3, hiddenBias: 0.2 });

test.each([
  ['an RBM', machine, {}],
  ['a cold RBM', rbm({ visible: 8, hidden: 3, scale: 0.5 }), { temperature: 0.7, runs: 24 }],
  ['a Potts model', potts({ rows: 2, cols: 2, q: 3, J: 0.9, h: 0.2 }), { runs: 24 }],
])('annealed importance sampling finds log Z of %s', async (_name, target, { runs, ...shape }) => {
  const exact = await logZ(target, shape);
  const found = await logZ(target, { ...shape, method, runs, seed: 1, timeLimit: 2 });
  expect(found).toMatchObject({ method, complete: true, tempering: null });
  expect(Math.abs(found.logZ - exact.logZ)).toBeLessThan(6 * found.standardError);
  expect(found.standardError).toBeLessThan(0.2);
});

test.each([1, 2, 3])('a fitted reference does not lose one of two modes, seed %d', async (seed) => {
  // One hidden unit: Z = 2 Π 2cosh w.
  const target = rbm({ weights: [new Array(300).fill(0.6)] });
  const found = await logZ(target, { runs: 24, seed });
  expect(found.method).toBe(method);
  const exact = Math.LN2 + 300 * Math.log(2 * Math.cosh(0.6));
  expect(Math.abs(found.logZ - exact)).toBeLessThan(Math.min(0.3, 4 * found.standardError));
});

test('a narrow mode of a machine is found among its hidden states, and warned of', async () => {
  const random = Random.fromSeed(2);
  const normals = (length, scale) => Array.from({ length }, () => scale * random.normal());
  const weights = Array.from({ length: 6 }, () => normals(600, 2));
  const visibleBias = normals(600, 1).map((bias) => bias - 1);
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const summedOut = (rows) =>
    sum(visibleBias.map((bias, i) => softplus(bias + sum(rows.map((row) => row[i])))));
  // Each unit alone is about as likely on as off, so that the modes compete.
  const hiddenBias = weights.map((row) => summedOut([]) - summedOut([row]) + 6 * random.normal());
  const exact = logSumExp(
    Array.from({ length: 64 }, (_, units) => {
      const on = (_value, j) => (units >> j) & 1;
      return sum(hiddenBias.filter(on)) + summedOut(weights.filter(on));
    }),
  );
  const target = rbm({ weights, visibleBias, hiddenBias, vartype: 'binary' });
  const found = await logZ(target, { method, runs: 8, seed: 1 });
  expect(exact - found.logZ).toBeGreaterThan(5);
  expect(found.warnings[0]).toMatch(/missed a mode/);
  // The error now reaches up to the search's lower bound, which holds most of Z.
  const gap = exact - (found.logZ + found.standardError);
  expect(gap).toBeGreaterThanOrEqual(0);
  expect(gap).toBeLessThan(Math.LN2);
});

test('log Z of a large black box is annealed along its gradient', async () => {
  const { blackBox, exactAt } = planted(260, 1);
  const found = await logZ(blackBox, { temperature: 4, runs: 16, seed: 1 });
  expect(found).toMatchObject({ method, warnings: [] });
  expect(Math.abs(found.logZ - exactAt(4).logZ)).toBeLessThan(4 * found.standardError);
  expect(found.standardError).toBeLessThan(0.2);
});

test('and that of a batched one with categorical variables, even by a poor gradient', async () => {
  const [dimension, fields] = [260, [0, 0.3, -0.4]];
  const logProb = (x) => x.reduce((sum, value) => sum + fields[value], 0);
  const gradient = (_x, out) => out.forEach((_, entry) => (out[entry] = 0.5 * fields[entry % 3]));
  function evaluateBatch(states, logProbs, gradients) {
    states.forEach((x, k) => (logProbs[k] = logProb(x)));
    gradients?.forEach((out, k) => gradient(states[k], out));
  }
  const cardinalities = new Array(dimension).fill(3);
  const target = { dimension, cardinalities, logProb, gradient, evaluateBatch };
  const found = await logZ(target, { runs: 12, seed: 1 });
  expect(found.method).toBe(method);
  const exact = dimension * Math.log(fields.reduce((sum, field) => sum + Math.exp(field), 0));
  expect(Math.abs(found.logZ - exact)).toBeLessThan(4 * found.standardError);
  expect(found.standardError).toBeLessThan(0.2);
});

test('an RBM is sampled by block Gibbs', async () => {
  expect(await sample(machine, { draws: 50, seed: 1 })).toMatchObject({ kernel: 'block-gibbs' });
});

test('its draws do not depend on where the run pauses', () => {
  const sampler = samplerOf(machine, blockGibbs({ target: machine }));
  const ends = [[12], [5, 1, 6]].map((stretches) =>
    stretches.reduce(
      (states, steps) => {
        const batch = sampler.createBatch(states.length);
        batch.load(states);
        batch.advance(steps);
        return batch.save();
      },
      initialStates(machine.dimension, 4, 1, 'random'),
    ),
  );
  expect(sampler.path).toBe('simd (block Gibbs)');
  expect(ends[1]).toEqual(ends[0]);
});

test('denoising draws from the posterior', async () => {
  const [prior, noisy, flipProbability] = [mixture({ d: 4, beta: 0.8 }), [1, 1, 0, 1], 0.3];
  const alpha = Math.log((1 - flipProbability) / flipProbability) / 2;
  const logProb = (x) =>
    x.reduce((sum, spin, i) => sum + alpha * spin * (2 * noisy[i] - 1), prior.logProb(x));
  const exact = await inspect({ dimension: 4, logProb });
  const drawn = await generate(prior, { from: [noisy], flipProbability, draws: 4000, seed: 1 });
  drawn.marginals.forEach((p, i) =>
    expect(Math.abs(p - exact.marginals[i])).toBeLessThan(4 * drawn.standardErrors[i]),
  );
});

test('inpainting ends at the clamped values, and says that it is approximate', async () => {
  const drawn = await generate('mixture:d=4,beta=2', {
    clamp: { 0: 1, 1: 1, 2: 1 },
    draws: 400,
    seed: 1,
  });
  expect(drawn.marginals.slice(0, 3)).toEqual([1, 1, 1]);
  expect(drawn.marginals[3]).toBeGreaterThan(0.5 + 4 * drawn.standardErrors[3]);
  expect(drawn.warnings).toEqual([expect.stringContaining('approximately')]);
});

test.each([
  [/go together/, machine, { flipProbability: 0.1 }],
  [/0\.5 at place 1/, 'bits:d=2,beta=1', { from: [[1, 0.5]], flipProbability: 0.1 }],
  [/at most 12/, 'bits:d=13,beta=1', {}],
  [
    /gives NaN/,
    { dimension: 2, denoise: (_y, alpha, out) => out.forEach((row) => row.fill(0 / alpha)) },
    {},
  ],
  [/no temperature/, { dimension: 2, denoise() {} }, { temperature: 2 }],
])('generate refuses with %s', async (message, model, options) => {
  await expect(generate(model, options)).rejects.toThrow(message);
});

test('a batch that disagrees with logProb is refused, and data of that name is left alone', async () => {
  const target = { dimension: 3, logProb: (x) => x[0] };
  const evaluateBatch = (states, out) => states.forEach((x, k) => (out[k] = -x[0]));
  await expect(inspect({ ...target, evaluateBatch })).rejects.toThrow(
    /evaluateBatch.*but logProb gives/,
  );
  const { capabilities } = await inspect({ ...target, evaluateBatch: 16, denoise: true });
  expect(capabilities).toEqual(['log p']);
});
