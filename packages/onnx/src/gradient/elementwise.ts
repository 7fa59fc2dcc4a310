// Activations and arithmetic.
import type { Builder, Operand } from './builder.js';
import { ofFirst, unbroadcast, type Rule, type Rules, type Step } from './rule.js';

/** From the operator's slope. */
function sloped(slope: (b: Builder, step: Step) => Operand): Rule {
  return ofFirst((b, step) => b.mul(step.g, slope(b, step)));
}

/** From one slope for x > 0, and another below. */
function kinked(slopes: (b: Builder, step: Step) => [above: Operand, below: Operand]): Rule {
  return sloped((b, step) => {
    const [above, below] = slopes(b, step);
    return b.add(below, b.mul(b.above(step.x, 0), b.sub(above, below)));
  });
}

/** From the gradient before its sum over broadcast axes. */
function broadcasting(rule: Rule): Rule {
  return (b, step) => {
    const gradient = rule(b, step);
    return gradient && unbroadcast(b, step, gradient);
  };
}

const tanhSlope = (b: Builder, tanh: string): string => b.sub(1, b.mul(tanh, tanh));
const bell = (b: Builder, x: string, scale: number): string => b.op('Exp', [b.mul(x, x, -scale)]);

const GELU_CUBIC = 0.044715;
const SELU = { alpha: 1.6732632423543772, gamma: 1.0507009873554805 };

function geluSlope(b: Builder, { node, x }: Step): string {
  if (node.text('approximate') !== 'tanh') {
    const below = b.mul(b.add(b.op('Erf', [b.mul(x, Math.SQRT1_2)]), 1), 0.5);
    return b.add(below, b.mul(x, bell(b, x, 0.5), 1 / Math.sqrt(2 * Math.PI)));
  }
  const [scale, cubic] = [Math.sqrt(2 / Math.PI), b.mul(x, x, GELU_CUBIC)];
  const tanh = b.op('Tanh', [b.mul(x, b.add(cubic, 1), scale)]);
  const inner = b.mul(b.add(b.mul(cubic, 3), 1), scale);
  return b.mul(b.add(tanh, 1, b.mul(x, tanhSlope(b, tanh), inner)), 0.5);
}

/** Inputs that tie share the gradient. */
const extreme = broadcasting((b, { node, x, y, g }) =>
  b.div(b.mul(g, b.equal(x, y)), b.add(...node.inputs.map((input) => b.equal(input, y)))),
);
const passedOn = broadcasting((_b, { g }) => g);

export const ELEMENTWISE: Rules = {
  Identity: passedOn,
  Dropout: ofFirst(passedOn),
  Cast: (b, { g }) => b.cast(g),
  Neg: sloped(() => -1),
  Abs: sloped((b, { x }) => b.sub(b.above(x, 0), b.above(0, x))),
  Exp: sloped((_b, { y }) => y),
  Log: (b, { x, g }) => b.div(g, x),
  Sqrt: sloped((b, { y }) => b.div(0.5, y)),
  Reciprocal: sloped((b, { y }) => b.mul(y, y, -1)),
  Sin: sloped((b, { x }) => b.op('Cos', [x])),
  Cos: sloped((b, { x }) => b.mul(b.op('Sin', [x]), -1)),
  Sinh: sloped((b, { x }) => b.op('Cosh', [x])),
  Cosh: sloped((b, { x }) => b.op('Sinh', [x])),
  Erf: sloped((b, { x }) => b.mul(bell(b, x, 1), 2 / Math.sqrt(Math.PI))),

  Tanh: sloped((b, { y }) => tanhSlope(b, y)),
  Sigmoid: sloped((b, { y }) => b.mul(y, b.sub(1, y))),
  Softplus: sloped((b, { x }) => b.op('Sigmoid', [x])),
  Softsign: sloped((b, { y }) => {
    const rest = b.sub(1, b.op('Abs', [y]));
    return b.mul(rest, rest);
  }),
  Relu: sloped((b, { y }) => b.above(y, 0)),
  LeakyRelu: kinked((_b, { node }) => [1, node.float('alpha', 0.01)]),
  PRelu: kinked((_b, { node }) => [1, node.inputs[1]]),
  Elu: kinked((b, { node, y }) => [1, b.add(y, node.float('alpha', 1))]),
  Celu: kinked((b, { node, y }) => [1, b.add(b.div(y, node.float('alpha', 1)), 1)]),
  Selu: kinked((b, { node, y }) => {
    const gamma = node.float('gamma', SELU.gamma);
    return [gamma, b.add(y, gamma * node.float('alpha', SELU.alpha))];
  }),
  Gelu: sloped(geluSlope),
  Mish: sloped((b, { x }) => {
    const tanh = b.op('Tanh', [b.op('Softplus', [x])]);
    return b.add(tanh, b.mul(x, tanhSlope(b, tanh), b.op('Sigmoid', [x])));
  }),
  HardSigmoid: sloped((b, { node, y }) =>
    b.mul(b.above(y, 0), b.above(1, y), node.float('alpha', 0.2)),
  ),
  HardSwish: sloped((b, { x }) => {
    const isBelowTop = b.above(3, x);
    const within = b.mul(isBelowTop, b.above(x, -3), b.add(b.div(x, 3), 0.5));
    return b.add(within, b.sub(1, isBelowTop));
  }),
  Clip: sloped((b, { x, y }) => b.equal(x, y)),

  Add: passedOn,
  Sum: passedOn,
  Expand: ofFirst(passedOn),
  Mean: broadcasting((b, { node, g }) => b.div(g, node.inputs.length)),
  Sub: broadcasting((b, { index, g }) => (index === 0 ? g : b.op('Neg', [g]))),
  Mul: broadcasting((b, { node, index, g }) => b.mul(g, node.inputs[1 - index])),
  Div: broadcasting((b, { node, index, y, g }) =>
    b.div(index === 0 ? g : b.mul(g, y, -1), node.inputs[1]),
  ),
  Pow: broadcasting((b, { node, index, x, y, g }) => {
    if (index === 1) return b.mul(g, y, b.op('Log', [node.inputs[0]]));
    const power = b.cast(node.inputs[1]);
    return b.mul(g, power, b.op('Pow', [x, b.sub(power, 1)]));
  }),
  Max: extreme,
  Min: extreme,
  Where: broadcasting((b, { node, index, g }) =>
    b.op('Where', [node.inputs[0], ...(index === 1 ? [g, 0] : [0, g])]),
  ),
};
