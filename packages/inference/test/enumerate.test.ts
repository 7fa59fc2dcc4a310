import { logProbTable, logSumExp, stateAt, stateIndex } from '@cubewalk/core';
import { rbm, sk } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { enumerate } from '../dist/exact/enumerate.js';

test.each([
  ['a glass', sk({ d: 10, beta: 3, h: 0.1 })],
  ['an RBM', rbm({ visible: 3, hidden: 2, visibleBias: 0.3 })],
  [
    'a black box with a huge penalty',
    {
      dimension: 9,
      logProb: (x) => (x[0] + x[1] === 2 ? -1e17 : 0.1 * x[0] * x[2] * x[8] + 0.3 * x[1]),
      isFeasible: (x) => x[0] + x[1] < 2,
    },
  ],
])('enumeration of %s is the plain sum over its feasible states', (_, target) => {
  const x = new Int8Array(target.dimension);
  const table = [...logProbTable(target)].map((value, k) =>
    (target.isFeasible?.(stateAt(k, x)) ?? true) ? value : -Infinity,
  );
  const logZ = logSumExp(table);
  const marginals = Array.from(x, (_, i) =>
    table.reduce((sum, value, k) => sum + ((k >> i) & 1) * Math.exp(value - logZ), 0),
  );
  const found = enumerate(target);
  expect([found.logZ, ...found.marginals]).toEqual(
    [logZ, ...marginals].map((value) => expect.closeTo(value, 11)),
  );
  expect(found.feasibleStates).toBe(table.filter(Number.isFinite).length);
  expect(table[stateIndex(found.mode)]).toBeCloseTo(Math.max(...table), 11);
});
