// Every way to run a kernel, built directly, so that a test runs it also where it would not pay.
import { graphOf } from '@cubewalk/core';
import { scoresPlugin } from '@cubewalk/scores';
import { DenseSweepBatch } from '../../dist/fast-paths/dense-sweep/batch.js';
import { RbmLangevinBatch } from '../../dist/fast-paths/rbm-langevin/batch.js';
import { LaneSweepBatch } from '../../dist/fast-paths/lane-sweep/batch.js';
import { integerModel } from '../../dist/fast-paths/support/weights.js';
import { TrackedLangevinBatch } from '../../dist/fast-paths/tracked-langevin/batch.js';
import { IntegerLangevinBatch } from '../../dist/fast-paths/integer-langevin/batch.js';
import { samplerFor } from './transitions.js';

export const SWEEP = { kernel: 'gibbs-sweep' };
export const SWEEPS = ['lanes', 'dense'];
export const LANGEVIN = {
  dula: { stages: 1, adjusted: false },
  dmala: { stages: 1, adjusted: true },
  dups: { stages: 2, adjusted: false },
  dmaps: { stages: 2, adjusted: true },
};

const ruleOf = (target, { kernel, score = 'glauber', eta }) => ({
  ...LANGEVIN[kernel],
  base: -2 / eta,
  alignment: scoresPlugin.scores[score].create(target, {}).alignment,
});

const BATCHES = {
  plain: (target, choice, n) => samplerFor(target, choice, true).createBatch(n),
  lanes: (target, _, n) => new LaneSweepBatch(target.pairwise, n),
  dense: (target, _, n) => new DenseSweepBatch(target.pairwise, n),
  hidden: (target, choice, n) =>
    new RbmLangevinBatch(target.hiddenLayer, ruleOf(target, choice), n),
  integer: (target, choice, n) =>
    new IntegerLangevinBatch(integerModel(target.pairwise), ruleOf(target, choice), n),
  tracked: (target, choice, n) =>
    new TrackedLangevinBatch(target, graphOf(target), ruleOf(target, choice), n),
};

export const variant = (name, target, choice) => ({
  createBatch: (chains) => BATCHES[name](target, choice, chains),
});
