// Writes nodes, in the forms that the model's own opset has.
import { encode, Message } from '../format/message.js';
import { Node } from '../format/model.js';
import { ATTRIBUTE, ATTRIBUTE_TYPE, ELEMENT, NODE, TENSOR } from '../format/schema.js';

/** A tensor's name, or a number that stands for a constant. */
export type Operand = string | number;
type Attribute = number | string | readonly number[] | Uint8Array;
export type Attributes = Readonly<Record<string, Attribute>>;

/** From here on, axes and sizes are inputs and no longer attributes. */
const OPSET_OF_AXES_AS_INPUTS = 13;
const OPSET_OF_EXPAND = 8;

export class Builder {
  readonly nodes: Node[] = [];
  /** The type of the constants that are written. */
  element: number = ELEMENT.float32;
  private names = 0;

  /** `scope` keeps the names of its tensors apart from the model's. */
  constructor(
    readonly opset: number,
    private readonly scope = 'layers',
  ) {}

  op(operator: string, inputs: readonly Operand[], attributes: Attributes = {}): string {
    return this.write(operator, inputs, encodeAll(attributes))[0];
  }

  /** The node's operator with its attributes, on other inputs. */
  again(node: Node, inputs: readonly Operand[]): string {
    const attributes = [...node.attributes.values()].map(({ bytes }) => bytes);
    return this.write(node.operator, inputs, attributes)[0];
  }

  constant(values: ArrayLike<number>, dims: readonly number[], element = this.element): string {
    const data =
      element === ELEMENT.int64
        ? BigInt64Array.from(Array.from(values), BigInt)
        : (element === ELEMENT.float64 ? Float64Array : Float32Array).from(values);
    const raw = new Uint8Array(data.buffer);
    const value = encode({ [TENSOR.dims]: dims, [TENSOR.type]: element, [TENSOR.raw]: raw });
    return this.op('Constant', [], { value });
  }

  filled(dims: readonly number[], value: number): string {
    return this.constant(new Float64Array(sizeOf(dims)).fill(value), dims);
  }

  integers(values: readonly number[], dims = [values.length]): string {
    return this.constant(values, dims, ELEMENT.int64);
  }

  add(...terms: Operand[]): string {
    return terms.reduce((sum, term) => this.op('Add', [sum, term])) as string;
  }

  mul(...factors: Operand[]): string {
    return factors.reduce((product, factor) => this.op('Mul', [product, factor])) as string;
  }

  sub(a: Operand, b: Operand): string {
    return this.op('Sub', [a, b]);
  }

  div(a: Operand, b: Operand): string {
    return this.op('Div', [a, b]);
  }

  cast(x: string, to = this.element): string {
    return this.op('Cast', [x], { to });
  }

  /** 1 where a > b, and else 0. */
  above(a: Operand, b: Operand): string {
    return this.cast(this.op('Greater', [a, b]));
  }

  /** Early opsets compare only integers for equality. */
  equal(a: Operand, b: Operand): string {
    return this.sub(1, this.add(this.above(a, b), this.above(b, a)));
  }

  /** The axes stay, with length 1. */
  sum(x: string, axes: readonly number[]): string {
    return this.withList('ReduceSum', x, ['axes', axes], { keepdims: 1 })[0];
  }

  unsqueeze(x: string, axes: readonly number[]): string {
    return this.withList('Unsqueeze', x, ['axes', axes])[0];
  }

  split(x: string, axis: number, sizes: readonly number[]): string[] {
    return this.withList('Split', x, ['split', sizes], { axis }, sizes.length);
  }

  reshape(x: string, dims: readonly number[]): string {
    return this.op('Reshape', [x, this.integers(dims)]);
  }

  reshapeLike(x: string, other: string): string {
    return this.op('Reshape', [x, this.op('Shape', [other])]);
  }

  expandLike(x: string, other: string): string {
    if (this.opset < OPSET_OF_EXPAND) return this.add(this.mul(other, 0), x);
    return this.op('Expand', [x, this.op('Shape', [other])]);
  }

  /** Swaps the last two axes. */
  transpose(x: string, rank: number): string {
    return this.op('Transpose', [x], { perm: [...range(0, rank - 2), rank - 1, rank - 2] });
  }

  private withList(
    operator: string,
    x: string,
    [name, list]: [string, readonly number[]],
    attributes: Attributes = {},
    outputs = 1,
  ): string[] {
    return this.opset >= OPSET_OF_AXES_AS_INPUTS
      ? this.write(operator, [x, this.integers(list)], encodeAll(attributes), outputs)
      : this.write(operator, [x], encodeAll({ ...attributes, [name]: list }), outputs);
  }

  private write(
    operator: string,
    operands: readonly Operand[],
    attributes: readonly Uint8Array[],
    count = 1,
  ): string[] {
    const inputs = operands.map((one) =>
      typeof one === 'number' ? this.constant([one], []) : one,
    );
    const outputs = Array.from(
      { length: count },
      () => `${this.scope}/${operator}/${this.names++}`,
    );
    const bytes = encode({
      [NODE.inputs]: inputs,
      [NODE.outputs]: outputs,
      [NODE.operator]: operator,
      [NODE.attributes]: attributes,
    });
    this.nodes.push(new Node(new Message(bytes)));
    return outputs;
  }
}

/** Bytes are a tensor. */
function encodeAll(attributes: Attributes): Uint8Array[] {
  return Object.entries(attributes).map(([name, value]) => {
    const scalar = typeof value === 'number' ? 'integer' : 'text';
    const list = value instanceof Uint8Array ? 'tensor' : 'integers';
    const kind = typeof value === 'object' ? list : scalar;
    const type = ATTRIBUTE_TYPE[kind];
    return encode({ [ATTRIBUTE.name]: name, [ATTRIBUTE[kind]]: value, [ATTRIBUTE.type]: type });
  });
}

export function range(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, k) => first + k);
}

export function sizeOf(dims: readonly number[]): number {
  return dims.reduce((size, length) => size * length, 1);
}
