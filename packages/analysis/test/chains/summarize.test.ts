import { summarize } from '@cubewalk/analysis/chains';
import { Random } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { reference } from '../../../../test-support/files.js';
import { autocovariance } from '../../dist/chains/autocovariance.js';
import { Levels } from '../../dist/chains/levels/levels.js';
import { normalQuantiles } from '../../dist/chains/levels/normal-quantile.js';
import { plainLoops } from '../../dist/chains/levels/plain-loops.js';
import { wasmLoops } from '../../dist/chains/levels/wasm-loops.js';
import { fitsSimd } from '../../dist/chains/spectrum/simd-products.js';

test.for(reference('convergence'))('the $name chains match posterior', (row) => {
  const summary = summarize(row.chains);
  for (const figure of ['rhat', 'essBulk', 'essTail', 'mcse']) {
    expect(Math.abs(summary[figure] / row[figure] - 1), figure).toBeLessThan(1e-6);
  }
});

test('the normal quantile inverts the integral of the density', () => {
  const upperTail = (z) => {
    const [intervals, width] = [20000, 1 / 2000];
    let sum = 0;
    for (let k = 0; k <= intervals; k++) {
      sum += (k % intervals === 0 ? 1 : k % 2 ? 4 : 2) * Math.exp(-((z + k * width) ** 2) / 2);
    }
    return (sum * width) / 3 / Math.sqrt(2 * Math.PI);
  };
  for (const p of [1e-9, 1e-4, 0.07, 0.08, 0.3, 0.5, 0.9, 0.99]) {
    expect(upperTail(-normalQuantiles(Float64Array.of(p))[0]) / p).toBeCloseTo(1, 10);
  }
});

test('autocovariances by FFT equal their definition', () => {
  const random = Random.fromSeed(1);
  const chain = new Float64Array(801).map(() => random.normal());
  const mean = chain.reduce((a, b) => a + b) / chain.length;
  const at = autocovariance([chain, chain]);
  for (const lag of [0, 1, 63, 127, 128, 129, 200, 600, 800]) {
    const products = chain.slice(lag).map((value, i) => (value - mean) * (chain[i] - mean));
    expect(at(lag)).toBeCloseTo(products.reduce((a, b) => a + b) / chain.length, 12);
  }
});

// Odd and even powers of two end the transform differently, and five chains leave lanes empty.
test.for([
  [5, 7000],
  [4, 8193],
  [3, 30_000],
  [3000, 12],
])('so do those in SIMD, of %i chains of %i draws', ([count, length]) => {
  const random = Random.fromSeed(6);
  let level = 100;
  const chains = Array.from({ length: count }, () =>
    new Float64Array(length).map(() => (level += 0.01 * random.normal())),
  );
  expect(fitsSimd(chains)).toBe(true);
  const at = autocovariance(chains);
  for (const lag of [0, 3, 4, 9, 11, 40, 63, 64, 500, 4096, length - 1].filter(
    (lag) => lag < length,
  )) {
    let sum = 0;
    for (const chain of chains) {
      const mean = chain.reduce((a, b) => a + b) / length;
      for (let i = lag; i < length; i++) sum += (chain[i] - mean) * (chain[i - lag] - mean);
    }
    expect(at(lag) / at(0)).toBeCloseTo(sum / (count * length) / at(0), 12);
  }
});

test('a chain that mixes well has its first lags summed one by one in SIMD', () => {
  const random = Random.fromSeed(7);
  const chains = Array.from({ length: 5 }, () =>
    new Float64Array(8191).map(() => 3 + random.normal()),
  );
  const at = autocovariance(chains, Array(5).fill(3));
  for (let lag = 0; lag < 70; lag++) {
    let sum = 0;
    for (const chain of chains)
      for (let i = lag; i < chain.length; i++) sum += (chain[i] - 3) * (chain[i - lag] - 3);
    expect(at(lag)).toBeCloseTo(sum / (5 * 8191), 13);
  }
});

const constant = (value) => Array(100).fill(value);

test('a constant chain has no ESS, and says why, also where rounding blurs it', () => {
  const blurred = constant(0.3).map((value, i) => (i < 30 ? 0.1 + 0.2 : value));
  expect(summarize([constant(0.3), blurred])).toEqual({
    mean: expect.closeTo(0.3, 12),
    mcse: null,
    essBulk: null,
    essTail: null,
    rhat: null,
    reason: 'every draw has the same value',
  });
});

test('chains frozen at different values have an infinite R-hat', () => {
  expect(summarize([constant(1), constant(-1)])).toMatchObject({ rhat: Infinity, essBulk: null });
});

test('a fair coin has every figure, though its folded ranks and upper tail are constant', () => {
  const random = Random.fromSeed(2);
  const chain = Array.from({ length: 1000 }, () => random.spin());
  const summary = summarize([chain, chain.map((spin) => -spin)]);
  expect(summary.rhat).toBeLessThan(1.01);
  expect(summary.essTail).toBeCloseTo(summary.essBulk, 6);
});

test('short and empty chains give a reason, and NaN is refused', () => {
  expect(summarize([[1, 2, 3], []])).toMatchObject({
    mean: 2,
    reason: expect.stringContaining('under 12'),
  });
  expect(summarize([[], []])).toMatchObject({ mean: null, reason: 'there are no draws' });
  expect(() => summarize([[1, NaN]])).toThrow('NaN');
});

test('a slow chain has the same autocovariances on both sides of a change in padding', () => {
  const random = Random.fromSeed(3);
  let level = 0;
  const walk = new Float64Array(1800).map(() => (level += random.normal()));
  const mean = walk.reduce((a, b) => a + b) / walk.length;
  const at = autocovariance([walk]);
  for (let lag = 0; lag < 300; lag++) {
    const sum = walk
      .slice(lag)
      .reduce((total, value, i) => total + (value - mean) * (walk[i] - mean), 0);
    expect(at(lag)).toBeCloseTo(sum / walk.length, 8);
  }
});

test.for([
  ['smooth', (random) => random.normal()],
  ['few', (random) => random.below(5) - 2],
  ['spread over every size', (random) => random.spin() * 2 ** (2046 * random.uniform() - 1023)],
  ['crowded beside an outlier', (random, i) => (i === 7 ? 1e300 : 1 + 1e-9 * random.uniform())],
  ['tied but for rounding', (random) => 7 + random.below(50) + 1e-13 * random.below(3)],
  ['zeros of both signs', (random) => random.spin() * random.below(2)],
  ['all the same', () => 0.3],
])('the levels in WebAssembly equal the plain ones on values that are %s', ([, draw]) => {
  const random = Random.fromSeed(4);
  const chains = [0, 1, 2].map(() => new Float64Array(7001).map((_, i) => draw(random, i)));
  const loops = wasmLoops(chains);
  expect(loops).toBeDefined();
  const [fast, plain] = [loops, plainLoops(chains)].map((loops) => new Levels(chains, loops));
  const gap = (one, other) => one.reduce((most, x, k) => Math.max(most, Math.abs(x - other[k])), 0);
  expect(fast.values.length).toBe(plain.values.length);
  expect(gap(fast.values, plain.values)).toBe(0);
  expect(fast.halves).toEqual(plain.halves);
  const median = plain.quantile(0.5);
  expect(fast.quantile(0.5) - median).toBe(0);
  for (const [split, tolerance] of [
    [(levels) => levels.split(), 0],
    [(levels) => levels.splitAt(median), 0],
    // The two logarithms may differ in their last bit.
    [(levels) => levels.splitRanks(), 1e-14],
    [(levels) => levels.splitRanks(median), 1e-14],
  ]) {
    const [one, other] = [fast, plain].map(split);
    expect(gap(one.centres, other.centres)).toBeLessThanOrEqual(tolerance);
    one.chains.forEach((half, k) =>
      expect(gap(half, other.chains[k])).toBeLessThanOrEqual(tolerance),
    );
  }
});

test('distinct draws whose arrays end just where a page of memory does are ranked', () => {
  // More than any other test has, so that no larger memory is at hand.
  const draws = new Float64Array(12_736 + 40 * 2 ** 14).map((_, k) => k);
  const [early, late] = new Levels([draws]).splitRanks(draws.at(-1)).centres;
  expect(early).toBeCloseTo(Math.sqrt(2 / Math.PI), 4);
  expect(late).toBeCloseTo(-early, 9);
});

test('levels count every draw, also of more values than the table of repeats holds', () => {
  const random = Random.fromSeed(5);
  const chains = [0, 1].map(() => new Float64Array(50_001).map(() => random.below(40_000) / 8));
  const levels = new Levels(chains);
  const sorted = Float64Array.from(chains.flatMap((chain) => [...chain])).sort();
  expect([...levels.values]).toEqual([...new Set(sorted)]);
  expect(levels.quantile(0.5)).toBe((sorted[50_000] + sorted[50_001]) / 2);
  expect(levels.split().chains[3]).toEqual(chains[1].subarray(25_001));
});
