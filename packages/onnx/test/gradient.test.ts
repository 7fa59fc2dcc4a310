import { Random } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { network, read, total } from './support.js';

const onVector =
  (operator, attributes = {}) =>
  (b, w) =>
    b.op(operator, [b.op('MatMul', ['x', w(6, 5)])], attributes);
const positive = (b) => b.add(b.mul('x', 'x'), 'x', 1);
const VECTOR = {
  ...Object.fromEntries(
    'Neg Abs Cos Erf Tanh Sigmoid Softplus Softsign Relu LeakyRelu Elu Celu Selu HardSigmoid HardSwish Softmax LogSoftmax Identity Dropout'
      .split(' ')
      .map((operator) => [operator, onVector(operator)]),
  ),
  ...Object.fromEntries(
    ['Exp', 'Log', 'Sqrt', 'Reciprocal', 'Sinh', 'Cosh'].map((op) => [
      op,
      (b) => b.op(op, [b.mul(positive(b), 0.6)]),
    ]),
  ),
  ...Object.fromEntries(
    ['Mean', 'Max', 'Min', 'L2', 'SumSquare', 'LogSumExp'].map((kind) => [
      `Reduce${kind}`,
      (b, w) =>
        b.op(`Reduce${kind}`, [b.reshape(b.op('MatMul', ['x', w(6, 6)]), [-1, 2, 3])], {
          axes: [-1],
          keepdims: 0,
        }),
    ]),
  ),
  Clip: (b, w) => b.op('Clip', [b.op('MatMul', ['x', w(6, 9)]), -1, 1]),
  PRelu: (b, w) => b.op('PRelu', ['x', w(6)]),
  Pow: (b) => b.op('Pow', [positive(b), 1.5]),
  'Div, broadcast': (b) => b.div('x', b.sum(positive(b), [1])),
  'Max and Where': (b, w) =>
    b.op('Where', [b.op('Greater', [w(6), 0]), b.op('Max', ['x', w(6)]), b.sub(1, 'x')]),
  'a quadratic form': (b, w) =>
    b.op('MatMul', [b.unsqueeze(b.op('MatMul', ['x', w(6, 6)]), [1]), b.unsqueeze('x', [2])]),
  'MatMul by a vector': (b, w) => b.unsqueeze(b.op('MatMul', ['x', w(6)]), [1]),
  Einsum: (b, w) => b.op('Einsum', ['x', w(6, 2, 6), 'x'], { equation: 'bi,ikj,bj->bk' }),
  'Split and Concat': (b) =>
    b.op('Concat', [b.mul(...b.split('x', 1, [2, 2, 2]).slice(1)), 'x'], { axis: -1 }),
  Gather: (b) => b.op('Gather', ['x', b.integers([4, 0, 4])], { axis: 1 }),
  Slice: (b) => b.op('Slice', ['x', ...[1, 6, 1, 2].map((k) => b.integers([k]))]),
  LayerNormalization: (b, w) => b.op('LayerNormalization', ['x', w(6), w(6)]),
};
const onImage =
  (operator, attributes = {}) =>
  (b, w) =>
    b.op(operator, [b.op('Conv', ['x', w(2, 2, 2, 2)], { pads: [1, 1, 0, 0] })], attributes);
const window = { kernel_shape: [3, 2], strides: [2, 2] };
const IMAGE = {
  'Conv, strided and grouped': (b, w) =>
    b.op('Conv', ['x', w(4, 1, 2, 2), w(4)], { group: 2, strides: [2, 3], dilations: [2, 1] }),
  'Conv, same': (b, w) =>
    b.op('Conv', ['x', w(2, 2, 2, 3)], { auto_pad: 'SAME_LOWER', strides: [2, 2] }),
  ConvTranspose: (b, w) =>
    b.op('ConvTranspose', ['x', w(2, 3, 3, 3)], {
      strides: [2, 2],
      pads: [1, 1, 1, 1],
      output_padding: [1, 1],
    }),
  MaxPool: onImage('MaxPool', { ...window, pads: [1, 1, 1, 0] }),
  'MaxPool, rounded up': onImage('MaxPool', { ...window, ceil_mode: 1 }),
  AveragePool: onImage('AveragePool', { ...window, pads: [1, 0, 1, 1] }),
  GlobalAveragePool: onImage('GlobalAveragePool'),
  GlobalMaxPool: onImage('GlobalMaxPool'),
  Transpose: (b, w) => b.mul(b.op('Transpose', ['x'], { perm: [0, 2, 3, 1] }), w(5, 6, 2)),
  Pad: (b) => b.op('Pad', ['x', b.integers([0, 0, 1, 2, 0, 0, 1, 0])], { mode: 'reflect' }),
  BatchNormalization: (b, w) =>
    b.op('BatchNormalization', ['x', w(2), w(2), w(2), b.constant([0.5, 2], [2])]),
  InstanceNormalization: (b, w) => b.op('InstanceNormalization', ['x', w(2), w(2)]),
};

test.each([
  ...Object.entries(VECTOR).map(([name, layer]) => [name, [null, 6], layer, 17]),
  ...Object.entries(IMAGE).map(([name, layer]) => [name, [null, 2, 5, 6], layer, 17]),
  ['Gelu', [null, 6], onVector('Gelu'), 20],
  ['Gelu by tanh', [null, 6], onVector('Gelu', { approximate: 'tanh' }), 20],
  ['Mish', [null, 6], onVector('Mish'), 20],
  [
    'an early Softmax',
    [null, 2, 5, 6],
    (b, w) => b.mul(onImage('Softmax')(b, w), w(2, 5, 6), 5),
    7,
  ],
])('the derived gradient of %s is its slope', async (_name, shape, layer, opset) => {
  const { target, warnings } = await read(
    network(shape, (b, w) => total(b, layer(b, w)), { opset }),
  );
  expect(warnings).toEqual([]);
  // The input takes real numbers as they are. The step suits float32.
  const [random, step] = [Random.fromSeed(3), 2e-3];
  const x = new Float64Array(target.dimension).map(() => 2 * random.uniform() - 1);
  const gradient = new Float64Array(x.length);
  target.gradient(x, gradient);
  const size = Math.max(...gradient.map(Math.abs));
  expect(size).toBeGreaterThan(0.01);
  x.forEach((value, i) => {
    const [down, up] = [-step, step].map((shift) => target.logProb(x.with(i, value + shift)));
    const rounding = (2 ** -21 * (1 + Math.abs(up))) / step;
    expect(Math.abs((up - down) / (2 * step) - gradient[i])).toBeLessThan(0.005 * size + rounding);
  });
});

test('an operator without a rule is named', async () => {
  const { target, warnings } = await read(network([null, 4], (b) => total(b, b.op('Atan', ['x']))));
  expect(target.gradient).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/operator Atan.*Glauber/)]);
});

test.each([1, -1, 1.1])(
  'a second output of %d times the gradient is used only if right',
  async (factor) => {
    const file = network([null, 4], (b) => [total(b, 'x'), b.mul(b.op('Cos', ['x']), factor)]);
    const { target, description, warnings } = await read(file);
    expect(description).toMatch(factor === 1 ? /gradient is "/ : /derived/);
    expect(warnings).toEqual(factor === 1 ? [] : [expect.stringContaining('finite differences')]);
    const gradient = new Float64Array(4);
    target.gradient(Int8Array.of(1, -1, 1, 1), gradient);
    for (const slope of gradient) expect(slope).toBeCloseTo(-Math.cos(1), 6);
  },
);
