import { InputError } from '@cubewalk/core';
import { encode, Message, type Fields } from './message.js';
import * as F from './schema.js';

export interface Port {
  readonly name: string;
  /** ONNX's number for the type of its elements. */
  readonly element: number;
  /** An axis of any length is `null`. */
  readonly shape: readonly (number | null)[];
}

export class Node {
  readonly operator: string;
  /** An input that is left out is empty. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly attributes: ReadonlyMap<string, Message>;

  constructor(readonly message: Message) {
    const domain = message.text(F.NODE.domain);
    this.operator = (isStandard(domain) ? '' : `${domain}.`) + message.text(F.NODE.operator);
    this.inputs = message.texts(F.NODE.inputs);
    this.outputs = message.texts(F.NODE.outputs);
    const attributes = message.messages(F.NODE.attributes);
    this.attributes = new Map(attributes.map((one) => [one.text(F.ATTRIBUTE.name), one]));
  }

  /** A branch or a loop, which may read any tensor without listing it. */
  get hasSubgraph(): boolean {
    return [...this.attributes.values()].some((one) => one.payloads(F.ATTRIBUTE.graph).length > 0);
  }

  integer(name: string, otherwise: number): number {
    const attribute = this.attributes.get(name);
    return attribute ? (attribute.integers(F.ATTRIBUTE.integer)[0] ?? 0) : otherwise;
  }

  integers(name: string): number[] | undefined {
    return this.attributes.get(name)?.integers(F.ATTRIBUTE.integers);
  }

  float(name: string, otherwise: number): number {
    const attribute = this.attributes.get(name);
    return attribute ? (attribute.float(F.ATTRIBUTE.float) ?? 0) : otherwise;
  }

  text(name: string): string | undefined {
    return this.attributes.get(name)?.text(F.ATTRIBUTE.text);
  }
}

const isStandard = (domain: string): boolean => domain === '' || domain === 'ai.onnx';

/** Before this version of the format, every weight had to be listed as an input. */
const IR_WITH_PLAIN_WEIGHTS = 4;

/** An ONNX file, as far as it is read and rewritten here. */
export class OnnxModel {
  readonly opset: number;
  readonly nodes: readonly Node[];
  /** Weights that are listed as inputs are not among them. */
  readonly inputs: readonly Port[];
  readonly outputs: readonly string[];
  readonly graph: Message;
  private readonly message: Message;
  private readonly weights: ReadonlyMap<string, Message>;

  constructor(readonly bytes: Uint8Array) {
    this.message = new Message(bytes);
    const graph = (this.graph = this.message.message(F.MODEL.graph));
    const opsets = this.message.messages(F.MODEL.opsets);
    const standard = opsets.find((opset) => isStandard(opset.text(F.OPSET.domain)));
    this.opset = standard?.integers(F.OPSET.version)[0] ?? 0;
    this.nodes = graph.messages(F.GRAPH.nodes).map((node) => new Node(node));
    const weights = graph.messages(F.GRAPH.initializers);
    this.weights = new Map(weights.map((tensor) => [tensor.text(F.TENSOR.name), tensor]));
    const inputs = graph.messages(F.GRAPH.inputs).map(portOf);
    this.inputs = inputs.filter(({ name }) => !this.weights.has(name));
    this.outputs = graph.messages(F.GRAPH.outputs).map((port) => portOf(port).name);
    if (this.outputs.length === 0)
      throw new InputError('The file holds no ONNX graph with an output. It may be cut off.');
  }

  /** The values of a tensor of 64-bit integers, where it is a constant. */
  integersOf(name: string): number[] | undefined {
    const source = this.nodes.find(({ outputs }) => outputs.includes(name));
    if (source?.operator === 'Identity') return this.integersOf(source.inputs[0]);
    if (source && source.operator !== 'Constant') return undefined;
    const tensor =
      this.weights.get(name) ?? source?.attributes.get('value')?.message(F.ATTRIBUTE.tensor);
    if (!tensor) return source?.integers('value_ints');
    const [raw] = tensor.payloads(F.TENSOR.raw);
    if (!raw) return tensor.integers(F.TENSOR.int64s);
    return Array.from(new BigInt64Array(Uint8Array.from(raw).buffer), Number);
  }

  /** The nodes that these tensors depend on, in order. */
  ancestorsOf(tensors: readonly string[], nodes = this.nodes): Node[] {
    const needed = new Set(tensors);
    let needsAll = false;
    const kept = nodes.toReversed().filter((node) => {
      if (!needsAll && !node.outputs.some((name) => name && needed.has(name))) return false;
      needsAll ||= node.hasSubgraph;
      for (const name of node.inputs) needed.add(name);
      return true;
    });
    return kept.reverse();
  }

  /** A file that computes just these tensors, with the help of some further nodes. */
  computing(outputs: readonly string[], added: readonly Node[] = []): Uint8Array {
    const [irVersion = 0] = this.message.integers(F.MODEL.irVersion);
    // A weight that is an input could be overridden, which keeps the runtime from preparing it.
    const isKept = (port: Message): boolean =>
      irVersion < IR_WITH_PLAIN_WEIGHTS || !this.weights.has(port.text(F.VALUE_INFO.name));
    const nodes = this.ancestorsOf(outputs, [...this.nodes, ...added]);
    return this.withGraph({
      [F.GRAPH.nodes]: nodes.map(({ message }) => message.bytes),
      [F.GRAPH.inputs]: this.graph
        .messages(F.GRAPH.inputs)
        .filter(isKept)
        .map(({ bytes }) => bytes),
      [F.GRAPH.outputs]: outputs.map((name) => encode({ [F.VALUE_INFO.name]: name })),
      [F.GRAPH.valueInfos]: [],
    });
  }

  /** The same graph, declared to take a batch of any size. It may not be true. */
  withFreeBatch(): OnnxModel {
    const inputs = this.graph.messages(F.GRAPH.inputs).map((message) => {
      const { name, element, shape } = portOf(message);
      if (this.weights.has(name)) return message.bytes;
      const axes = shape.map((size, axis) =>
        encode(axis === 0 || size === null ? { [F.AXIS.name]: 'batch' } : { [F.AXIS.size]: size }),
      );
      const tensor = encode({
        [F.TENSOR_TYPE.element]: element,
        [F.TENSOR_TYPE.shape]: encode({ [F.SHAPE.axes]: axes }),
      });
      return message.with({ [F.VALUE_INFO.type]: encode({ [F.TYPE.tensor]: tensor }) });
    });
    return new OnnxModel(this.withGraph({ [F.GRAPH.inputs]: inputs }));
  }

  withGraph(changes: Fields): Uint8Array {
    return this.message.with({ [F.MODEL.graph]: this.graph.with(changes) });
  }

  /** The parts, other than the weights, in which a tensor may lie. */
  otherHolders(): Uint8Array[] {
    return [
      ...this.graph.payloads(F.GRAPH.nodes),
      ...this.graph.payloads(F.GRAPH.sparseInitializers),
      ...this.message.payloads(F.MODEL.functions),
    ];
  }
}

function portOf(message: Message): Port {
  const tensor = message.message(F.VALUE_INFO.type).message(F.TYPE.tensor);
  const axes = tensor.message(F.TENSOR_TYPE.shape).messages(F.SHAPE.axes);
  return {
    name: message.text(F.VALUE_INFO.name),
    element: tensor.integers(F.TENSOR_TYPE.element)[0] ?? 0,
    shape: axes.map((axis) => axis.integers(F.AXIS.size).find((size) => size > 0) ?? null),
  };
}
