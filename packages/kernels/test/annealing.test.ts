import { logProbTable } from '@cubewalk/core';
import { raise } from '@cubewalk/core/internal';
import { anneal, gibbs, gibbsSweep } from '@cubewalk/kernels';
import { annealingSampler } from '@cubewalk/kernels/internal';
import { expect, test } from 'vitest';
import { descend } from '../dist/annealing/descent.js';
import { betaAt, temperatureRange } from '../dist/annealing/range.js';
import { byClock, byWork, FIRST_ROUNDS } from '../dist/annealing/restarts.js';
import { stateOf } from './support/exact-law.js';
import { gaussian, randomModel } from './support/models.js';
import { randomStates } from './support/transitions.js';

const model = randomModel(12, 5, gaussian(1));
const table = logProbTable(model);

test('annealing finds the mode, the same way for the same seed', async () => {
  const found = await anneal(model, { seed: 3, chains: 4 });
  expect(found.logProb).toBe(Math.max(...table));
  expect(found.hits).toBeGreaterThan(found.anneals / 2);
  expect(await anneal(model, { seed: 3, chains: 4 })).toEqual(found);
});

test('a feasible state beats any infeasible one, and the lack of one is told', async () => {
  const mode = stateOf(table.indexOf(Math.max(...table)), 12);
  const isFeasible = (x) => x[0] !== mode[0];
  const found = await anneal({ ...model, isFeasible }, { seed: 1, chains: 4 });
  expect(found).toMatchObject({
    feasible: true,
    logProb: Math.max(...table.filter((_, k) => isFeasible(stateOf(k, 12)))),
  });
  const barred = await anneal({ ...model, isFeasible: () => false }, { seed: 1, timeLimit: 0.1 });
  expect(barred.feasible).toBe(false);
});

test.each([
  ['the sweep of a black box', { dimension: 12, logProb: model.logProb }, gibbsSweep],
  ['a kernel that is built for each stage', model, gibbs],
])('it cools %s', (_name, target, create) => {
  const cooling = { ...temperatureRange(target), stages: 200, roundsPerStage: 1 };
  const sampler = annealingSampler(target, (raised) => create({ target: raised }), cooling);
  const batch = sampler.createBatch(8);
  batch.load(randomStates(12, 8));
  batch.advance(cooling.stages);
  // These are the chains' own last states, which no descent has touched.
  const ends = batch.save().map(({ spins }) => model.logProb(spins));
  expect(Math.max(...ends)).toBe(Math.max(...table));
});

test("the temperatures follow the model's scale", () => {
  const range = temperatureRange(model);
  const scaled = temperatureRange(raise(model, 2 ** 40));
  for (const end of ['hot', 'cool', 'cold']) {
    expect((scaled[end] * 2 ** 40) / range[end]).toBeCloseTo(1, 12);
  }
  expect(betaAt(range, 0)).toBe(range.hot);
  expect(betaAt(range, 1)).toBeCloseTo(range.cold, 10);
  expect(temperatureRange({ dimension: 5, logProb: () => 7 }).cold).toBeLessThan(Infinity);
});

test('a descent ends where no flip gains', () => {
  for (const { spins } of randomStates(12, 20)) {
    const end = descend(model, spins);
    for (const site of spins.keys()) {
      const neighbour = end.spins.map((spin, i) => (i === site ? -spin : spin));
      expect(model.logProb(neighbour)).toBeLessThanOrEqual(end.logProb);
    }
  }
});

test('restarts fill a time limit, and the longest has much of it', () => {
  let now = 0;
  const restarts = byClock(20, () => now);
  const lengths = [];
  for (let rounds = FIRST_ROUNDS; rounds > 0; rounds = restarts.after(rounds, 1)) {
    lengths.push(rounds * 1e-4);
    now += rounds * 1e-4;
  }
  expect(now).toBeLessThan(20);
  expect(now).toBeGreaterThan(19.9);
  expect(Math.max(...lengths)).toBeGreaterThan(8);
});

test('fixed work goes on while the chains disagree, as far as its budget', () => {
  const restarts = byWork(1e-5);
  expect(restarts.after(FIRST_ROUNDS, 1)).toBeGreaterThan(0);
  expect(restarts.after(20_000, 0.9)).toBe(0);
  expect(restarts.after(20_000, 0.1)).toBe(60_000);
  expect(restarts.after(1e6, 0.1)).toBe(0);
});

test('a search that is stopped at once still gives a local optimum', async () => {
  const found = await anneal(model, { seed: 1, signal: AbortSignal.abort() });
  expect(found).toMatchObject({ complete: false, anneals: 0 });
  expect(descend(model, found.spins).spins).toEqual(found.spins);
});
