import { generate, inspect, logZ, sample } from '@cubewalk/inference';
import { mixture, potts, rbm } from '@cubewalk/targets';
import { expect, test } from 'vitest';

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

test('an RBM is sampled by block Gibbs', async () => {
  expect(await sample(machine, { draws: 50, seed: 1 })).toMatchObject({ kernel: 'block-gibbs' });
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
