// Convolution and pooling. The way back through a sliding window is a transposed convolution.
import { sizeOf, type Attributes, type Builder } from './builder.js';
import { ofFirst, type Rules, type Step } from './rule.js';

/** The attributes of a convolution with the node's windows, and of its transpose. */
function windowsOf(
  { node, x, y, shape }: Step,
  kernel: readonly number[],
): { forward: Attributes; back: Attributes } {
  const ones = kernel.map(() => 1);
  const [strides, dilations] = ['strides', 'dilations'].map((name) => node.integers(name) ?? ones);
  const [before, after] = [shape(x).slice(2), shape(y).slice(2)];
  // How far the windows reach beyond the input, which is negative where they leave some of it out.
  const excess = kernel.map(
    (size, k) => (after[k] - 1) * strides[k] + (size - 1) * dilations[k] + 1 - before[k],
  );
  const mode = node.text('auto_pad');
  const starts = excess.map((total, k) => {
    if (mode === 'SAME_UPPER') return Math.floor(Math.max(total, 0) / 2);
    if (mode === 'SAME_LOWER') return Math.ceil(Math.max(total, 0) / 2);
    return node.integers('pads')?.[k] ?? 0;
  });
  const ends = excess.map((total, k) => total - starts[k]);
  const pads = [...starts, ...ends.map((end) => Math.max(end, 0))];
  const forward = { kernel_shape: kernel, strides, dilations, pads };
  return { forward, back: { ...forward, output_padding: ends.map((end) => Math.max(-end, 0)) } };
}

/** Pooling treats each channel as an image of its own. */
function planes(b: Builder, { shape }: Step, tensor: string, like = tensor): string {
  return b.reshape(tensor, [-1, 1, ...shape(like).slice(2)]);
}

export const WINDOWS: Rules = {
  Conv: ofFirst((b, step) => {
    const { node, g, shape } = step;
    const { back } = windowsOf(step, shape(node.inputs[1]).slice(2));
    return b.op('ConvTranspose', [g, node.inputs[1]], { ...back, group: node.integer('group', 1) });
  }),

  ConvTranspose: ofFirst((b, { node, g }) => {
    if (node.integers('output_shape') || node.text('auto_pad')?.startsWith('SAME'))
      return undefined;
    const given = ['strides', 'dilations', 'pads'].filter((name) => node.integers(name));
    const windows = Object.fromEntries(given.map((name) => [name, node.integers(name) ?? []]));
    return b.op('Conv', [g, node.inputs[1]], { ...windows, group: node.integer('group', 1) });
  }),

  AveragePool(b, step) {
    const { node, x, y, g, shape } = step;
    const kernel = node.integers('kernel_shape') ?? [];
    const { forward, back } = windowsOf(step, kernel);
    const [image, box] = [shape(x).slice(2), kernel].map((dims) => b.filled([1, 1, ...dims], 1));
    // What a window divides by depends on its padding, which an image of ones reveals.
    const weights = b.div(b.again(node, [image]), b.op('Conv', [image, box], forward));
    const spread = b.op('ConvTranspose', [b.mul(planes(b, step, g, y), weights), box], back);
    return b.reshapeLike(spread, x);
  },

  /** Each place in a window becomes a channel. Those that tie for the maximum share the gradient. */
  MaxPool(b, step) {
    const { node, x, y, g, shape } = step;
    const kernel = node.integers('kernel_shape') ?? [];
    const { forward, back } = windowsOf(step, kernel);
    const size = sizeOf(kernel);
    const identity = new Float64Array(size * size).map((_, k) => Number(k % (size + 1) === 0));
    const places = b.constant(identity, [size, 1, ...kernel]);
    const [values, isInside] = [planes(b, step, x), b.filled([1, 1, ...shape(x).slice(2)], 1)].map(
      (image) => b.op('Conv', [image, places], forward),
    );
    const isTop = b.mul(b.equal(values, planes(b, step, y)), isInside);
    const shares = b.mul(isTop, b.div(planes(b, step, g, y), b.sum(isTop, [1])));
    return b.reshapeLike(b.op('ConvTranspose', [shares, places], back), x);
  },
};
