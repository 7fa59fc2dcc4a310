import { Registry } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';
import { rbm, sk } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { evaluationsPerStep } from '../dist/questions/compare/evaluations.js';
import { ranked, verdict } from '../dist/questions/compare/ranking.js';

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
