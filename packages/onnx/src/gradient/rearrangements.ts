// Operators that only move numbers.
import { ELEMENT } from '../format/schema.js';
import { axisIn, ofFirst, type Rules } from './rule.js';

const OPSET_OF_SCATTER = 11;
/** Before it, a number that is picked twice gets one share only, which the check then finds. */
const OPSET_OF_ADDING_SCATTER = 16;

const reshaped = ofFirst((b, { x, g }) => b.reshapeLike(g, x));

/** The operator itself, applied to the places 1, 2, … of its input, says where each output is from. */
const picked = ofFirst((b, { node, x, g }) => {
  if (b.opset < OPSET_OF_SCATTER) return undefined;
  const one = b.integers([1], []);
  const end = b.add(b.op('Size', [x]), one);
  const places = b.reshapeLike(b.cast(b.op('Range', [one, end, one]), ELEMENT.float64), x);
  // Padding is then 0, which is a place of its own and is dropped.
  const settings = node.inputs.map((name, k) => (node.operator === 'Pad' && k === 2 ? '' : name));
  const sources = b.cast(b.again(node, settings.with(0, places)), ELEMENT.int64);
  const length = b.reshape(end, [1]);
  const sums = b.op(
    'ScatterElements',
    [b.op('Expand', [0, length]), b.reshape(sources, [-1]), b.reshape(g, [-1])],
    b.opset >= OPSET_OF_ADDING_SCATTER ? { reduction: 'add' } : {},
  );
  return b.reshapeLike(b.op('Slice', [sums, b.integers([1]), length]), x);
});

export const REARRANGEMENTS: Rules = {
  Reshape: reshaped,
  Flatten: reshaped,
  Squeeze: reshaped,
  Unsqueeze: reshaped,
  Slice: picked,
  Gather: picked,
  Pad: picked,
  Tile: picked,

  Transpose(b, { node, g }) {
    const order = node.integers('perm');
    return b.op('Transpose', [g], order && { perm: order.map((_, axis) => order.indexOf(axis)) });
  },
  Concat(b, step) {
    const { node, index, g, shape } = step;
    const axis = axisIn(step, node.integer('axis', 0));
    const sizes = node.inputs.map((input) => shape(input)[axis]);
    return b.split(g, axis, sizes)[index];
  },
  Split: ofFirst((b, step) => {
    const { node, gradients } = step;
    const parts = node.outputs.map((output, k) => gradients[k] ?? b.mul(output, 0));
    return b.op('Concat', parts, { axis: axisIn(step, node.integer('axis', 0)) });
  }),
};
