// How a state is written to a network's input.
import { InputError, LIMITS, type ModelTraits, type Spins, type Vartype } from '@cubewalk/core';
import type { Port } from '../format/model.js';
import { ELEMENT } from '../format/schema.js';
import { sizeOf } from '../gradient/builder.js';
import { rowSize, showShape, type Numbers } from './network.js';

/** `'categorical'` is one-hot along the last axis. */
export type InputType = Vartype | 'categorical';

export interface Encoding {
  readonly traits: ModelTraits;
  /** In a few words, for the user. */
  readonly summary: string;
  /** The lowest number that the input holds. The highest is 1. */
  readonly low: number;
  /** The input's slope in a spin, or 1 in its own one-hot entries. */
  readonly slope: number;
  write(x: Spins, data: Numbers, at: number): void;
}

const ELEMENTS: readonly number[] = [
  ELEMENT.float32,
  ELEMENT.float64,
  ELEMENT.int32,
  ELEMENT.int64,
];
const MAX_FIXED_NUMBERS = 2 ** 28;

export function requireUsable(port: Port, leastAxes: number): void {
  const { name, element, shape } = port;
  if (!ELEMENTS.includes(element)) {
    const type = element === ELEMENT.float16 ? 'float16' : `of ONNX's type ${element}`;
    throw new InputError(`Its input "${name}" is ${type}. Export the network in float32.`);
  }
  const finding = `Its input "${name}" has the shape ${showShape(shape)}`;
  if (shape.length < leastAxes) {
    throw new InputError(
      `${finding}, but the first axis must be the batch, and the others a state. ` +
        'Export it with an example such as torch.zeros(1, d).',
    );
  }
  if (shape.slice(1).includes(null)) {
    throw new InputError(
      `${finding}, which leaves the number of variables open. Let only the first axis be dynamic.`,
    );
  }
  if (rowSize(port) > LIMITS.variables || (shape[0] ?? 1) * rowSize(port) > MAX_FIXED_NUMBERS)
    throw new InputError(`${finding}, which is too large.`);
}

export function encodingOf(port: Port, type: InputType): Encoding {
  const axes = port.shape.slice(1) as number[];
  if (type === 'categorical') return oneHot(port, axes);
  const dimension = sizeOf(axes);
  const traits = { dimension, vartype: type, lattice: latticeOf(axes) };
  const [low, slope] = type === 'spin' ? [-1, 1] : [0, 0.5];
  return {
    ...{ traits, low, slope, summary: type === 'spin' ? 'spins' : '0/1 values' },
    write: type === 'spin' ? (x, data, at) => data.set(x, at) : bitWriter(dimension),
  };
}

/** Four spins at a time become 0 or 1 by their sign bits, since a loop over sites is far slower. */
function bitWriter(dimension: number): Encoding['write'] {
  const words = new Int32Array(Math.ceil(dimension / 4));
  const bytes = new Int8Array(words.buffer, 0, dimension);
  return (x, data, at) => {
    bytes.set(x);
    for (let k = 0, end = words.length; k < end; k++) words[k] = (~words[k] >>> 7) & 0x01010101;
    data.set(bytes, at);
  };
}

function oneHot(port: Port, axes: readonly number[]): Encoding {
  const [sites, values] = [axes.slice(0, -1), axes[axes.length - 1]];
  if (sites.length === 0 || values < 2 || values > LIMITS.values) {
    throw new InputError(
      `Its input "${port.name}" has the shape ${showShape(port.shape)}, but a one-hot input is ` +
        `(batch, variables, values), with 2 to ${LIMITS.values} values.`,
    );
  }
  const dimension = sizeOf(sites);
  const cardinalities = new Uint8Array(dimension).fill(values);
  return {
    traits: { dimension, cardinalities, lattice: latticeOf(sites) },
    ...{ summary: `one-hot variables of ${values} values`, low: 0, slope: 1 },
    write(x, data, at) {
      data.fill(0, at, at + dimension * values);
      for (let i = 0; i < dimension; i++) data[at + i * values + x[i]] = 1;
    },
  };
}

function latticeOf(axes: readonly number[]): ModelTraits['lattice'] {
  const [rows, cols, ...more] = axes.filter((length) => length > 1);
  return cols !== undefined && more.length === 0 ? { rows, cols } : undefined;
}
