import { metropolis, stateSpace, trackValues, valueStage } from '@cubewalk/core';
import { gibbsSweep } from '@cubewalk/kernels';
import { glauberScore } from '@cubewalk/scores';
import { describe, test } from 'vitest';
import { randomTables } from '../../../../test-support/categorical.ts';
import { checked, expectFault, expectPass } from './support.ts';

const CATEGORICAL = { categorical: true };

describe('a categorical target', () => {
  const sound = randomTables([3, 2, 4]);
  const { dimension, cardinalities, logProb, gradient, pairTables } = sound;
  const check = (members) =>
    checked('targets', () => ({ dimension, cardinalities, logProb, ...members }));

  test('passes with each capability', () => {
    const members = {
      gradient,
      pairTables,
      graph: pairTables,
      trackValues: (x) => trackValues(sound, x),
    };
    expectPass(check(members), ['values', 'gradient', 'pair-tables', 'graph', 'track-values']);
  });

  test('fails where one value gives no number', () => {
    expectFault(check({ logProb: (x) => [0.1, 0.2, 0.3][x[2]] }), 'values', /state 0,0,3/);
  });

  test('fails with half its gradient', () => {
    const halved = (x, out) => (gradient(x, out), out.forEach((entry, k) => (out[k] = entry / 2)));
    expectFault(check({ gradient: halved }), 'gradient', /off by the factor 0.5/);
  });

  test('fails with a tracker that does not follow its moves', () => {
    function stale(state) {
      const first = trackValues(sound, state.slice());
      return { state, gains: first.gains.bind(first), set: (site, value) => (state[site] = value) };
    }
    expectFault(check({ trackValues: stale }), 'track-values', /gains\(\d\) after set\(\d, \d\)/);
  });

  test('fails with a table that differs between its ends', () => {
    const tables = pairTables.tables.with(1, 9);
    expectFault(
      check({ pairTables: { ...pairTables, tables } }),
      'pair-tables',
      /site 0 at value 1 and site 1 at value 0 is 9/,
    );
  });
});

test('a score that claims to be categorical must write every value', () => {
  expectPass(checked('scores', glauberScore, CATEGORICAL), ['values']);
  const forSpins = () => (x, out) => x.forEach((_, i) => (out[i] = 0));
  expectPass(checked('scores', forSpins), ['values']);
  expectFault(checked('scores', forSpins, CATEGORICAL), 'values', /categorical.*every entry/);
});

describe('a categorical kernel', () => {
  const uniform = (target) => ({
    v: target.cardinalities
      ? valueStage(target, (_, out) => out.fill(0))
      : { flipLogits: (_, out) => out.fill(0) },
  });

  test('passes where it is adjusted', () => {
    const create = ({ target }) => metropolis(uniform(target), target);
    expectPass(checked('kernels', create, CATEGORICAL), ['invariance', 'reach', 'sampler', 'seed']);
  });

  test('fails where it is exact on spins alone', () => {
    const create = ({ target }) =>
      target.cardinalities ? { ...uniform(target), exact: true } : gibbsSweep({ target });
    expectFault(checked('kernels', create, CATEGORICAL), 'invariance', /categorical/);
  });

  test('fails with a fast path that takes two steps for one', () => {
    function create({ target }) {
      const kernel = gibbsSweep({ target });
      if (!stateSpace(target).isCategorical) return kernel;
      const { createBatch, ...traits } = kernel.tuned ?? {};
      const twice = (chains) => {
        const batch = createBatch(chains);
        const advance = batch.advance.bind(batch);
        return Object.assign(batch, { advance: (steps) => advance(2 * steps) });
      };
      return { ...kernel, tuned: createBatch && { ...traits, createBatch: twice } };
    }
    expectFault(checked('kernels', create, CATEGORICAL), 'tuned-law', /simd \(categorical\)/);
  });
});
