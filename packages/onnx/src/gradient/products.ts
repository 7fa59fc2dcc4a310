// Products of matrices.
import { unbroadcast, type Rules } from './rule.js';

export const PRODUCTS: Rules = {
  Gemm(b, step) {
    const { node, index, g } = step;
    const scale = node.float(index === 2 ? 'beta' : 'alpha', 1);
    const scaled = scale === 1 ? g : b.mul(g, scale);
    if (index === 2) return unbroadcast(b, step, scaled);
    const isTransposed = [node.integer('transA', 0), node.integer('transB', 0)];
    const stored = node.inputs[1 - index];
    const other = isTransposed[1 - index] ? stored : b.transpose(stored, 2);
    const product = b.op('MatMul', index === 0 ? [scaled, other] : [other, scaled]);
    return isTransposed[index] ? b.transpose(product, 2) : product;
  },

  MatMul(b, step) {
    const { node, index, x, y, g, shape } = step;
    const other = node.inputs[1 - index];
    const rank = shape(other).length;
    if (shape(x).length < 2) return undefined;
    if (rank === 1)
      return index === 0 ? b.mul(b.unsqueeze(g, [shape(y).length]), other) : undefined;
    const transposed = b.transpose(other, rank);
    const product = b.op('MatMul', index === 0 ? [g, transposed] : [transposed, g]);
    return unbroadcast(b, step, product, [...shape(y).slice(0, -2), ...shape(x).slice(-2)]);
  },

  /** The input and the output trade places, where the others hold each of the input's indices. */
  Einsum(b, { node, index, g }) {
    const [left, output] = (node.text('equation') ?? '').replaceAll(' ', '').split('->');
    if (output === undefined) return undefined;
    const own = left.split(',')[index];
    const others = left.split(',').with(index, output).join();
    const letters = [...own.replace('...', '')];
    if (new Set(letters).size < letters.length || !letters.every((one) => others.includes(one)))
      return undefined;
    return b.op('Einsum', node.inputs.with(index, g), { equation: `${others}->${own}` });
  },
};
