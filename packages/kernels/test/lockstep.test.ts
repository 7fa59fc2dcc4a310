import { transitionMatrix } from '@cubewalk/analysis';
import { batched, logProbTable, metropolis, samplerOf, stateSpace, temper } from '@cubewalk/core';
import { blockGibbs, dmala, dmaps, dula, dups, gwg } from '@cubewalk/kernels';
import { denoiserScore, glauberScore, steinScore } from '@cubewalk/scores';
import { clamp, potts, rbm } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { countTransitions, FALSE_ALARM, fit, randomStates } from './support/transitions.js';

/** The target as a black box, without batches and with them. The second counts its calls. */
function blackBoxes({ dimension, cardinalities, logProb, gradient }) {
  const calls = { alone: 0, batches: 0 };
  const target = batched({
    ...{ dimension, cardinalities },
    logProb: (x) => (calls.alone++, logProb(x)),
    gradient: (x, out) => (calls.alone++, gradient(x, out)),
    evaluateBatch(states, logProbs, gradients) {
      calls.batches++;
      states.forEach((x, k) => (logProbs[k] = logProb(x)));
      gradients?.forEach((out, k) => gradient(states[k], out));
    },
  });
  return { plain: { dimension, cardinalities, logProb, gradient }, target, calls };
}

const machine = (visible) =>
  rbm({ visible, hidden: 2, scale: 0.8, visibleBias: 0.2, hiddenBias: -0.4 });
const langevin =
  (kernel, score = steinScore) =>
  (target) =>
    kernel({ target, score: score(target), eta: 1.3 });
/** Both stages follow the gradient, and one has logits that no table reaches. */
function thirdParty(target) {
  const stage = (shift) => ({
    flipLogits(x, out) {
      target.gradient(x, out);
      out.forEach((slope, i) => (out[i] = shift - x[i] * slope));
    },
  });
  const sure = { flipLogits: (x, out) => (stage(-1).flipLogits(x, out), (out[0] = 40)) };
  return metropolis({ u: sure, v: sure }, target);
}

test.each([
  ['dula', langevin(dula), machine(3)],
  ['dmala', langevin(dmala), machine(3)],
  ['dups', langevin(dups), machine(3)],
  ['dmaps', langevin(dmaps), machine(3)],
  ['dmala with the Glauber score', langevin(dmala, glauberScore), machine(3)],
  ['gwg', langevin(gwg), machine(3)],
  ["a third party's kernel", thirdParty, machine(3)],
  ['categorical dmaps', langevin(dmaps), potts({ rows: 1, cols: 2, q: 3, J: 0.8, h: 0.3 })],
])('%s in lockstep fits its exact matrix', (_name, create, source) => {
  const { plain, target } = blackBoxes(source);
  const sampler = samplerOf(target, create(target));
  expect(sampler.path).toBe('batched');
  const { counts } = countTransitions(sampler, target, { quota: 2500 });
  expect(fit(counts, transitionMatrix(plain, create(plain)).to2DArray())).toBeGreaterThan(
    FALSE_ALARM,
  );
});

test.each([
  ['dmala', langevin(dmala), 1],
  ['dmaps', langevin(dmaps), 2],
  ['gwg', langevin(gwg), 1],
  ["a third party's kernel", thirdParty, 2],
])('%s makes one call a stage, also clamped and tempered', (_name, create, stages) => {
  const { target: whole, calls } = blackBoxes(machine(31));
  const target = temper(clamp(whole, [['4', 1]]), 2);
  const batch = samplerOf(target, create(target)).createBatch(16);
  batch.load(randomStates(30, 16));
  Object.assign(calls, { alone: 0, batches: 0 });
  batch.advance(10);
  const [logProbs, x] = [new Float64Array(16), new Int8Array(30)];
  batch.recorder.measure(logProbs, new Float64Array(16));
  expect(calls).toEqual({ alone: 0, batches: 10 * stages });
  batch.read(7, x);
  expect(logProbs[7]).toBeCloseTo(target.logProb(x), 12);
});

test.each([machine(9), potts({ rows: 2, cols: 3, q: 3, J: 0.8, h: 0.3 })])(
  'the Glauber score and enumeration take batches, with the same results',
  (source) => {
    const { plain, target, calls } = blackBoxes(source);
    const space = stateSpace(target);
    const [own, other] = [target, plain].map((model) => {
      const out = new Float64Array(space.entries);
      glauberScore(model)(space.stateAt(77, new Int8Array(space.dimension)), out);
      return out;
    });
    expect(own).toEqual(other);
    expect(calls).toEqual({ alone: 0, batches: 1 });
    expect(logProbTable(target)).toEqual(logProbTable(plain));
    expect(calls.alone).toBe(1);
  },
);

test('DUPS with the ideal denoiser draws each site from its exact posterior', () => {
  const [target, alpha] = [machine(5), 0.8];
  const space = stateSpace(target);
  const states = Array.from({ length: 32 }, (_, k) => space.stateAt(k, new Int8Array(5)));
  const { v } = dups({ target, score: denoiserScore(target, alpha), eta: 1 / alpha });
  const logits = new Float64Array(5);
  for (const y of states) {
    v['flipLogits'](y, logits);
    const weight = (x) =>
      Math.exp(x.reduce((sum, spin, i) => sum + alpha * spin * y[i], target.logProb(x)));
    const mass = (i, spin) => states.reduce((sum, x) => sum + (x[i] === spin ? weight(x) : 0), 0);
    y.forEach((spin, i) =>
      expect(logits[i]).toBeCloseTo(Math.log(mass(i, -spin) / mass(i, spin)), 12),
    );
  }
});

test('fast block Gibbs records log p itself', () => {
  const target = rbm({ visible: 45, hidden: 201, visibleBias: 0.2, hiddenBias: -0.4 });
  const sampler = samplerOf(target, blockGibbs({ target }));
  expect(sampler.path).toBe('simd (block Gibbs)');
  const batch = sampler.createBatch(3);
  batch.load(randomStates(45, 3));
  batch.advance(50);
  const logProbs = new Float64Array(3);
  batch.recorder.measure(logProbs, new Float64Array(3));
  batch.save().forEach(({ spins }, k) => expect(logProbs[k]).toBeCloseTo(target.logProb(spins), 4));
});
