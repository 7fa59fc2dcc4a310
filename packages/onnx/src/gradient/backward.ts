// Reverse-mode differentiation of a graph: nodes that give one output's gradient in the input.
import { InputError } from '@cubewalk/core';
import type { Node, OnnxModel } from '../format/model.js';
import { ELEMENT } from '../format/schema.js';
import { Builder, sizeOf } from './builder.js';
import { ELEMENTWISE } from './elementwise.js';
import { PRODUCTS } from './products.js';
import { REARRANGEMENTS } from './rearrangements.js';
import { REDUCTIONS } from './reductions.js';
import { WINDOWS } from './windows.js';

const RULES = new Map(
  Object.entries({ ...ELEMENTWISE, ...PRODUCTS, ...WINDOWS, ...REDUCTIONS, ...REARRANGEMENTS }),
);
/** Their results are sizes or truth values, through which nothing flows back. */
const CONSTANT_IN_X = /^(Shape|Size|(Greater|Less)(OrEqual)?|Equal|IsNaN|IsInf)$/;
const REAL: readonly number[] = [ELEMENT.float32, ELEMENT.float64];

/** Evaluates tensors of a file on one trial batch. */
export type Trial = (file: Uint8Array, outputs: readonly string[]) => Promise<number[][]>;

/** A file whose outputs are `output` and `scale` times the gradient of its entry number `column`. */
export async function withGradient(
  model: OnnxModel,
  {
    output,
    column,
    scale,
  }: { readonly output: string; readonly column: number; readonly scale: number },
  trial: Trial,
): Promise<{ file: Uint8Array; gradient: string }> {
  const [input] = model.inputs;
  const { path, elements } = pathTo(model, output);
  const shapes = await shapesOf(model, path, trial);
  const shape = (tensor: string): number[] => shapes.get(tensor) ?? [];
  const integersOf = (tensor: string): number[] | undefined => model.integersOf(tensor);

  const b = new Builder(model.opset, 'cubewalk/gradient');
  b.element = elements.get(output) as number;
  const dims = shape(output).slice(1);
  const picked = new Float64Array(sizeOf(dims)).map((_, k) => (k === column ? scale : 0));
  const sums = new Map([[output, b.expandLike(b.constant(picked, dims), output)]]);
  for (const node of path.toReversed()) {
    const gradients = node.outputs.map((name) => sums.get(name));
    if (!gradients.some(Boolean)) continue;
    node.inputs.forEach((x, index) => {
      const element = elements.get(x);
      if (element === undefined) return;
      b.element = element;
      const [y, g = ''] = [node.outputs[0], gradients[0]];
      const step = { node, index, x, y, g, gradients, shape, integersOf };
      const share = RULES.get(node.operator)?.(b, step);
      if (!share) throw new InputError(`there is no rule for this use of ${node.operator}`);
      const earlier = sums.get(x);
      sums.set(x, earlier ? b.add(earlier, share) : share);
    });
  }
  const gradient = b.op('Identity', [sums.get(input.name) as string]);
  return { file: model.computing([output, gradient], b.nodes), gradient };
}

/** The nodes between the input and the output, and the types of the tensors that follow the input. */
function pathTo(model: OnnxModel, output: string): { path: Node[]; elements: Map<string, number> } {
  const [input] = model.inputs;
  if (!REAL.includes(input.element)) throw new InputError('the input holds integers');
  const elements = new Map([[input.name, input.element]]);
  const following = model.ancestorsOf([output]).filter((node) => {
    const source = node.inputs.find((name) => elements.has(name));
    if ((!source && !node.hasSubgraph) || CONSTANT_IN_X.test(node.operator)) return false;
    const inherited = elements.get(source ?? input.name) as number;
    const element = node.operator === 'Cast' ? node.integer('to', 0) : inherited;
    for (const name of node.outputs.filter(Boolean)) elements.set(name, element);
    return true;
  });
  const path = model.ancestorsOf([output], following);
  if (!elements.has(output)) throw new InputError('the output has no slope in the input');
  const lacking = path.flatMap(({ operator, outputs }) => {
    if (!RULES.has(operator)) return operator;
    return operator === 'Cast' && !REAL.includes(elements.get(outputs[0]) ?? 0)
      ? 'Cast to another type than float32 or float64'
      : [];
  });
  if (lacking.length > 0)
    throw new InputError(
      `there is no rule for the operator ${[...new Set(lacking)].join(', or ')}`,
    );
  return { path, elements };
}

/** Running the graph tells shapes more surely than the file does, which often leaves them out. */
async function shapesOf(
  model: OnnxModel,
  path: readonly Node[],
  trial: Trial,
): Promise<Map<string, number[]>> {
  const used = path.flatMap(({ inputs, outputs }) => [...inputs, outputs[0]]).filter(Boolean);
  const tensors = [...new Set([model.inputs[0].name, ...used])];
  const b = new Builder(model.opset, 'cubewalk/shapes');
  const outputs = tensors.map((tensor) => b.op('Shape', [tensor]));
  const shapes = await trial(model.computing(outputs, b.nodes), outputs);
  return new Map(tensors.map((tensor, k) => [tensor, shapes[k]]));
}
