import { logProbTable, logSumExp, Random, stateIndex } from '@cubewalk/core';
import { dmala, dula, estimateLogZ, gibbs, gibbsSweep, sampleTempered } from '@cubewalk/kernels';
import { temperedSampler, temperingReport } from '@cubewalk/kernels/internal';
import { scoresPlugin } from '@cubewalk/scores';
import { curieWeiss, pairwise } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import { lengthOf, respace } from '../dist/tempering/spacing.js';
import { addRound, logRatio, noStones } from '../dist/tempering/stepping-stones.js';
import { swapChance } from '../dist/tempering/swap.js';
import { stateOf } from './support/exact-law.js';
import { gaussian, randomModel, smallReal, withTriple } from './support/models.js';
import { FALSE_ALARM, fit, randomStates } from './support/transitions.js';

const sweep = (target) => gibbsSweep({ target });
const langevin = (create) => (target) =>
  create({ target, score: scoresPlugin.scores.glauber.create(target, {}), eta: 1 });
const blackBox = ({ dimension, logProb }) => ({ dimension, logProb });

function lawAt(target, beta) {
  const logs = logProbTable(target).map((logProb) => beta * logProb);
  return [...logs.map((value) => Math.exp(value - logSumExp(logs)))];
}

test('a swap is in detailed balance with the product of the two laws', () => {
  const target = withTriple();
  const logP = logProbTable(target);
  const [hot, cold] = [lawAt(target, 0.3), lawAt(target, 0.8)];
  const flow = (x, y) => hot[x] * cold[y] * swapChance(0.5, logP[x], logP[y]);
  for (const x of logP.keys()) {
    for (const y of logP.keys()) expect(flow(x, y) / flow(y, x)).toBeCloseTo(1, 12);
  }
});

const pair = pairwise({ fields: [0.9, -0.4], edges: [[0, 1, 1.1]] });

describe.each([
  ['simd', sweep, (target) => target],
  ['tracked', sweep, blackBox],
  ['plain', (target) => gibbs({ target }), (target) => target],
  ['plain', langevin(dmala), blackBox],
])('on the %s path (%#)', (path, kernelFor, disguise) => {
  const ladder = { betas: [0, 0.4, 1] };

  test('replicas that start in the product of the laws stay in it', () => {
    const target = disguise(pair);
    const sampler = temperedSampler(target, kernelFor, ladder);
    expect(sampler.path).toBe(path);
    const laws = ladder.betas.map((beta) => lawAt(target, beta));
    const random = Random.fromSeed('product');
    const draw = (law) => {
      let left = random.uniform();
      const spins = stateOf(
        law.findIndex((p) => (left -= p) < 0),
        2,
      );
      return { spins, random: new Uint32Array(4).map(() => random.int32()) };
    };
    const batch = sampler.createBatch(50);
    const counts = new Array(64).fill(0);
    for (let repeat = 0; repeat < 120; repeat++) {
      batch.load(
        Array.from({ length: 50 }, (_, chain) => ({
          ...draw(laws[2]),
          memory: { replicas: laws.map(draw), legs: new Uint8Array(3), ladder, parity: chain % 2 },
        })),
      );
      batch.advance(8);
      for (const { memory } of batch.save()) {
        counts[memory['replicas'].reduce((k, { spins }) => 4 * k + stateIndex(spins), 0)]++;
      }
    }
    const product = counts.map((_, k) => laws[0][k >> 4] * laws[1][(k >> 2) & 3] * laws[2][k & 3]);
    expect(fit([counts], [product])).toBeGreaterThan(FALSE_ALARM);
  });

  test("a chain's path depends neither on its batch nor on pauses", () => {
    const sampler = temperedSampler(disguise(smallReal()), kernelFor, { ...ladder, weighs: true });
    const interval = sampler.reloadInterval ?? 7;
    const states = randomStates(4, 7);
    const together = sampler.createBatch(7);
    together.load(states);
    for (let leg = 0; leg < 3; leg++) {
      if (sampler.reloadInterval) together.load(together.save());
      together.advance(1);
      together.advance(interval - 1);
    }
    let state = states[5];
    for (let leg = 0; leg < 3; leg++) {
      const alone = sampler.createBatch(1);
      alone.load([structuredClone(state)]);
      alone.advance(interval);
      [state] = alone.save();
    }
    expect(together.save()[5]).toEqual(state);
  });
});

test('where every swap succeeds, a round trip ends every second round', () => {
  const flat = { dimension: 3, logProb: () => 0 };
  const batch = temperedSampler(flat, sweep, { betas: [0, 0.1, 0.2, 0.5, 0.7, 1] }).createBatch(1);
  batch.load(randomStates(3, 1));
  batch.advance(24);
  batch.takeCounters(0);
  batch.advance(100);
  expect(batch.takeCounters(0)['round trips']).toBe(50);
});

test('rungs are placed at equal lengths', () => {
  const betas = respace([0, 0.25, 1], [2, 2], 5);
  [0, 0.125, 0.25, 0.5, 1].forEach((beta, rung) => expect(betas[rung]).toBeCloseTo(beta, 14));
  expect(lengthOf(0.95)).toBeCloseTo(0.05, 3);
  expect(lengthOf(0)).toBeLessThan(Infinity);
});

test('the ladder tunes itself to equal swap rates, and grows with the model', async () => {
  const options = { seed: 1, warmup: 3000, draws: 1000, thin: 2 };
  const rungs = [];
  for (const d of [30, 300]) {
    const { tempering } = await sampleTempered(randomModel(d, 4, gaussian(1e4)), options);
    rungs.push(tempering.betas.length);
    if (d > 30) continue;
    expect(Math.min(...tempering.swapRates)).toBeGreaterThan(0.35);
    expect(Math.max(...tempering.swapRates.slice(0, -1))).toBeLessThan(0.8);
  }
  expect(rungs[1]).toBeGreaterThan(2 * rungs[0]);
});

test('two modes behind a barrier get their true weights', async () => {
  const target = curieWeiss({ d: 12, beta: 0.3, b: 0.05 });
  const truth = lawAt(target, 1).reduce((sum, p, k) => sum + p * (k & 1), 0);
  const run = await sampleTempered(target, { seed: 1, warmup: 1000, draws: 500 });
  expect(run.tempering.doubt).toBeNull();
  // By default the draws lie round trips apart, which at worst doubles the variance of a mean.
  expect(Math.abs(run.marginals[0] - truth)).toBeLessThan(4 * Math.sqrt((2 * 0.25) / 2000));
  expect(Math.abs(truth - 0.5)).toBeGreaterThan(0.15);
});

test('few round trips, or replicas that never took one, are a doubt', () => {
  const report = (trips, legs) =>
    temperingReport({ betas: [0, 0.5, 1] }, {
      counters: { 'round trips': trips },
      chains: [{ memory: { legs } }],
    } as never);
  expect(report(12, [1, 2, 1]).doubt).toMatch(/Too few round trips.*: 12,/);
  expect(report(5000, [1, 2, 0]).doubt).toMatch(/1 of 3 replicas/);
  expect(report(5000, [1, 2, 1]).doubt).toBeNull();
});

test('a biased kernel is refused', async () => {
  await expect(sampleTempered(pair, { kernel: langevin(dula) })).rejects.toThrow(/exact kernel/);
});

describe('log Z', () => {
  test('stepping stones are exact where each rung has its exact law', () => {
    // Two states with p = 1 and 9, times e^5000: β = 0, ½ and 1 weigh them 1:1, 1:3 and 1:9.
    const stones = noStones(3);
    for (let round = 0; round < 20; round++) {
      const levels = [2, 4, 10].map((period) => 5000 + (round % period ? Math.log(9) : 0));
      addRound(stones, [0, 0.5, 1], Float64Array.from(levels));
    }
    expect(logRatio([stones, stones])).toBeCloseTo(5000 + Math.log(10 / 2), 9);
  });

  const model = randomModel(12, 4, gaussian(1));
  const isFeasible = (x) => x[0] * x[1] * x[2] * x[3] > 0;

  test('under hard constraints it is that of the feasible states, within its error', async () => {
    const feasible = logProbTable(model).filter((_, k) => isFeasible(stateOf(k, 12)));
    const estimate = await estimateLogZ({ ...model, isFeasible }, { seed: 1 });
    expect(estimate.warnings).toEqual([]);
    expect(estimate.standardError).toBeLessThan(0.02);
    expect(Math.abs(estimate.logZ - logSumExp(feasible))).toBeLessThan(4 * estimate.standardError);
    // Leaving the share out would have shown.
    expect(-Math.log(estimate.feasibleShare)).toBeGreaterThan(8 * estimate.standardError);
  });

  test('there is no number without a feasible draw, or without any', async () => {
    const barred = await estimateLogZ({ ...pair, isFeasible: () => false }, { seed: 1, runs: 2 });
    expect(barred).toMatchObject({ logZ: null, warnings: [expect.stringMatching(/Z may be 0/)] });
    const stopped = await estimateLogZ(model, { signal: AbortSignal.abort() });
    expect(stopped).toMatchObject({ logZ: null, complete: false });
  });
});

test('log Z of a landscape that looked flat is not passed off as exact', async () => {
  const { warnings } = await estimateLogZ(
    { dimension: 4, logProb: () => 0 },
    { seed: 1, timeLimit: 0.5 },
  );
  expect(warnings.join()).toContain('the same log p');
});
