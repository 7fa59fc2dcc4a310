// Sums over axes, and the layers that normalise by such sums.
import { range, sizeOf, type Builder } from './builder.js';
import { axisIn, ofFirst, type Rule, type Rules, type Step } from './rule.js';

/** y and g have kept the reduced axes, and `count` numbers went into each result. */
interface Reduced extends Pick<Step, 'x' | 'y' | 'g'> {
  readonly axes: readonly number[];
  readonly count: number;
}

function reducedAxes(step: Step): number[] | undefined {
  const { node, x, shape, integersOf } = step;
  const rank = shape(x).length;
  if (node.operator.startsWith('Global')) return range(2, rank);
  const given = node.inputs[1] ? integersOf(node.inputs[1]) : (node.integers('axes') ?? []);
  if (given?.length === 0)
    return node.integer('noop_with_empty_axes', 0) ? undefined : range(0, rank);
  return given?.map((axis) => axisIn(step, axis)).sort((a, b) => a - b);
}

function reduction(back: (b: Builder, reduced: Reduced) => string): Rule {
  return ofFirst((b, step) => {
    const { node, x, shape } = step;
    const axes = reducedAxes(step);
    if (!axes) return undefined;
    const keeps = node.integer('keepdims', 1);
    const [y, g] = [step.y, step.g].map((tensor) => (keeps ? tensor : b.unsqueeze(tensor, axes)));
    return back(b, { x, y, g, axes, count: sizeOf(axes.map((axis) => shape(x)[axis])) });
  });
}

const mean = reduction((b, { x, g, count }) => b.expandLike(b.div(g, count), x));
const extreme = reduction((b, { x, y, g, axes }) => {
  const isTop = b.equal(x, y);
  return b.mul(isTop, b.div(g, b.sum(isTop, axes)));
});

/** Before this, a softmax was over all axes from the given one. */
const OPSET_OF_ONE_AXIS = 13;

function softmaxAxes({ opset }: Builder, step: Step): number[] {
  const { node, x, shape } = step;
  if (opset >= OPSET_OF_ONE_AXIS) return [axisIn(step, node.integer('axis', -1))];
  return range(axisIn(step, node.integer('axis', 1)), shape(x).length);
}

const epsilonOf = ({ node }: Step): number => node.float('epsilon', 1e-5);

function byChannel(b: Builder, { x, shape }: Step, vector: string): string {
  return b.reshape(vector, [-1, ...shape(x).slice(2).fill(1)]);
}

/** Back through scale · (x − mean) / deviation, over the axes from `first` on. */
function standardized(b: Builder, step: Step, first: number, scale: string): string {
  const { x, g, shape } = step;
  const [axes, count] = [range(first, shape(x).length), sizeOf(shape(x).slice(first))];
  const meanOf = (tensor: string): string => b.div(b.sum(tensor, axes), count);
  const centred = b.sub(x, meanOf(x));
  const deviation = b.op('Sqrt', [b.add(meanOf(b.mul(centred, centred)), epsilonOf(step))]);
  const [unit, scaled] = [b.div(centred, deviation), b.mul(g, scale)];
  const explained = b.add(meanOf(scaled), b.mul(unit, meanOf(b.mul(scaled, unit))));
  return b.div(b.sub(scaled, explained), deviation);
}

export const REDUCTIONS: Rules = {
  ReduceSum: reduction((b, { x, g }) => b.expandLike(g, x)),
  ReduceMean: mean,
  GlobalAveragePool: mean,
  ReduceMax: extreme,
  ReduceMin: extreme,
  GlobalMaxPool: extreme,
  ReduceSumSquare: reduction((b, { x, g }) => b.mul(x, g, 2)),
  ReduceL2: reduction((b, { x, y, g }) => b.mul(x, b.div(g, y))),
  ReduceLogSumExp: reduction((b, { x, y, g }) => b.mul(b.op('Exp', [b.sub(x, y)]), g)),

  Softmax(b, step) {
    const { y, g } = step;
    return b.mul(y, b.sub(g, b.sum(b.mul(g, y), softmaxAxes(b, step))));
  },
  LogSoftmax(b, step) {
    const { y, g } = step;
    return b.sub(g, b.mul(b.op('Exp', [y]), b.sum(g, softmaxAxes(b, step))));
  },

  BatchNormalization: ofFirst((b, step) => {
    const [, scale, , , variance] = step.node.inputs;
    const slope = b.div(scale, b.op('Sqrt', [b.add(variance, epsilonOf(step))]));
    return b.mul(step.g, byChannel(b, step, slope));
  }),
  InstanceNormalization: ofFirst((b, step) =>
    standardized(b, step, 2, byChannel(b, step, step.node.inputs[1])),
  ),
  LayerNormalization: ofFirst((b, step) =>
    standardized(b, step, axisIn(step, step.node.integer('axis', -1)), step.node.inputs[1]),
  ),
};
