import { logProbTable } from '@cubewalk/core';
import { rbm } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { npy, npz } from './graph.js';
import { read, refusal } from './support.js';

const weights = [
  [0.5, -1, 2],
  [0.25, 0.75, -1.5],
];
const [visibleBias, hiddenBias] = [
  [0.1, -0.2, 0.3],
  [1, -1],
];
const byHidden = npy([2, 3], weights.flat());
const byVisible = npy([3, 2], [0.5, 0.25, -1, 0.75, 2, -1.5]);
const [a, b] = [npy([3], visibleBias), npy([1, 2], hiddenBias)];

test.each([
  { W: byVisible, a, b },
  { W: byHidden, a, b },
  { w: byHidden, b_v: a, b_h: b },
  { weights: byHidden, visibleBias: a, hiddenBias: b },
  { components_: byHidden, intercept_visible_: a, intercept_hidden_: b },
])('an RBM is read under each set of names, of 0/1 units unless told (%#)', (arrays) => {
  for (const vartype of [undefined, 'spin']) {
    const { target, warnings } = read(npz(arrays), { vartype });
    const expected = rbm({ weights, visibleBias, hiddenBias, vartype: vartype ?? 'binary' });
    expect(logProbTable(target)).toEqual(logProbTable(expected));
    expect(warnings).toEqual([]);
  }
});

test('a guess at a square matrix, and an unused array, get warnings', () => {
  const { warnings } = read(npz({ W: npy([2, 2], [1, 2, 3, 4]), a: b, b, steps: a }));
  expect(warnings.join()).toMatch(/row for each visible unit.*"steps" was not used/);
});

test('weights that do not fit their biases, or that have unknown names, are refused', () => {
  expect(refusal(() => read(npz({ W: byHidden, a, b: a })))).toMatch(/"W" must have the shape/);
  expect(refusal(() => read(npz({ W: byHidden, b: a, c: b })))).toMatch(/named W a b/);
});
