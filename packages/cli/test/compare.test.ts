import { compareKernels } from '@cubewalk/cli';
import { Registry } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';
import { rbm, sk } from '@cubewalk/targets';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, refusal } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';
import { evaluationsPerStep } from '../dist/compare/evaluations.js';
import { ranked, verdict } from '../dist/compare/ranking.js';

function module(source) {
  const path = join(scratchFolder(), 'module.mjs');
  writeFileSync(path, `export default ${source}`);
  return path;
}

test('neither an unconverged nor a biased kernel wins, however high its ESS', () => {
  const entry = (kernel, exact, converged, essPerSecond, essPerEvaluation) =>
    ({ kernel, exact, converged, essPerSecond, essPerEvaluation }) as never;
  const losers = [entry('stuck', true, false, 1e9, 1), entry('biased', false, true, 1e6, 1)];
  const all = [...losers, entry('thrifty', true, true, 5, 0.5), entry('fast', true, true, 9, 0.1)];
  expect(ranked(all).map(({ kernel }) => kernel)).toEqual(['fast', 'thrifty', 'biased', 'stuck']);
  expect(verdict(all)).toMatchObject({
    winner: { kernel: 'fast' },
    winnerPerEvaluation: { kernel: 'thrifty' },
  });
  expect(verdict(losers)).toMatchObject({ winner: null, warnings: [expect.any(String)] });
});

test('evaluations are counted alike with and without a fast path', () => {
  const registry = new Registry([kernelsPlugin, scoresPlugin]);
  const count = (model, choice) =>
    evaluationsPerStep(registry, model, choice, { from: new Int8Array(9).fill(1), seconds: 60 });
  const model = sk({ d: 9 });
  const blackBox = { dimension: 9, logProb: model.logProb, gradient: model.gradient };
  for (const target of [model, blackBox]) {
    expect(count(target, { kernel: 'gibbs-sweep' })).toBe(9);
    expect(count(target, { kernel: 'gibbs' })).toBe(1);
  }
  // At so large a step nearly every proposal is a new state, with its log p and its gradient.
  const dmala = { kernel: 'dmala', score: 'stein', eta: 100 };
  expect(count(model, dmala)).toBe(count(blackBox, dmala));
  expect(count(model, dmala)).toBeGreaterThan(1.5);
  expect(count(model, dmala)).toBeLessThanOrEqual(2);
  expect(count(rbm({ visible: 9, hidden: 3 }), { kernel: 'block-gibbs' })).toBeNull();
});

test("by default every kernel that can run does, a plugin's too", async () => {
  const plugin = module(`{ name: 'mine', kernels: { barker: { summary: '', create: () =>
    ({ schedule: 'sweep', exact: true, flipLogit: (state, site) => state.flipGain(site) }) } } }`);
  const { results, absent } = await json(`compare sk:d=6 --plugin ${plugin} --time-limit 3`);
  const byName = Object.fromEntries(results.map((result) => [result.kernel, result]));
  expect(absent).toEqual([{ kernel: 'block-gibbs', reason: expect.stringMatching(/hidden/) }]);
  expect(byName.barker).toMatchObject({ exact: true, score: null, eta: null });
  expect(byName.dups).toMatchObject({ exact: false, score: 'glauber' });
  expect(results).toHaveLength(Object.keys(kernelsPlugin.kernels).length);
});

test('independent draws are worth one each, however far the run was thinned', async () => {
  const { results } = await compareKernels({
    ...{ target: 'ising:rows=4,cols=4,J=0,h=0.2', kernel: ['gibbs-sweep'] },
    ...{ timeLimit: 1.5, seed: 1 },
  });
  expect(results[0].evaluationsPerStep).toBe(16);
  // An ESS of some thousands is good to about 5%.
  expect(Math.abs(16 * results[0].essPerEvaluation - 1)).toBeLessThan(0.25);
});

test('chains that are caught in two modes give no winner', async () => {
  const request = { target: 'curie-weiss:d=32,beta=1', kernel: ['gibbs-sweep'], timeLimit: 0.3 };
  expect(await compareKernels(request)).toMatchObject({
    winner: null,
    results: [{ converged: false }],
  });
});

test('what cannot run is refused where it is asked for', async () => {
  expect(await refusal('compare sk:d=6 --kernel gibbs,block-gibbs')).toMatch(/no hidden layer/);
  const scoreOnly = module('{ dimension: 3, gradient: (x, out) => out.fill(0.1) }');
  expect(await refusal(`compare ${scoreOnly}`)).toMatch(/Give --eta/);
});
