// A graph as a function of rows: one row of each input gives one row of each output.
import { InputError } from '@cubewalk/core';
import type { OnnxModel, Port } from '../format/model.js';
import { ELEMENT } from '../format/schema.js';
import { sizeOf } from '../gradient/builder.js';
import { Session, type Tensor } from '../runtime/session.js';

/** More rows gain nothing, and a convolution's buffers grow with them. */
const MAX_ROWS = 64;
const MAX_NUMBERS = 2 ** 24;
/** Unlike 1, it cannot pass for an axis that is broadcast. */
const TRIAL_ROWS = 3;

export type Numbers = Float32Array | Float64Array;
/** A row of each input, or of each output. */
export type Row = readonly ArrayLike<number>[];

/** Writes row number `row` of input number `input` to `data`, from `at` on. */
type Fill = (input: number, row: number, data: Numbers, at: number) => void;
type Take = (output: number, row: number, data: Numbers, at: number) => void;

export function rowSize({ shape }: Port): number {
  return sizeOf(shape.slice(1) as number[]);
}

export function showShape(shape: readonly (number | null)[]): string {
  return `(${shape.map((size) => size ?? 'any').join(', ')})`;
}

export class Network {
  /** The numbers that each output has for one row. */
  readonly sizes: number[] = [];
  /** The only size of batch that the file takes, if it has one. */
  readonly fixedRows?: number;
  private readonly capacity: number;
  private readonly buffers: Numbers[];

  private constructor(
    readonly model: OnnxModel,
    private readonly session: Session,
  ) {
    const { inputs } = model;
    this.fixedRows = inputs.map(({ shape }) => shape[0]).find(Boolean) ?? undefined;
    const fitting = Math.floor(MAX_NUMBERS / Math.max(...inputs.map(rowSize)));
    this.capacity = this.fixedRows ?? Math.max(TRIAL_ROWS, Math.min(MAX_ROWS, fitting));
    this.buffers = inputs.map((port) => {
      const length = this.capacity * rowSize(port);
      return port.element === ELEMENT.float64 ? new Float64Array(length) : new Float32Array(length);
    });
  }

  /** `file` has the model's inputs. `example` is a row of each, on which the outputs are tried. */
  static async open(
    model: OnnxModel,
    outputs: readonly string[],
    example: Row,
    file = model.computing(outputs),
  ): Promise<Network> {
    const network = new Network(model, await Session.open(file, outputs));
    const rows = network.fixedRows ?? TRIAL_ROWS;
    network.tryOn(example).forEach(({ dims, data, type }, k) => {
      if (type !== 'float32' && type !== 'float64')
        throw new InputError(`Its output "${outputs[k]}" is ${type}. Export it in float32.`);
      if (rows > 1 && dims[0] !== rows) {
        throw new InputError(
          `For a batch of ${rows} states, its output "${outputs[k]}" has the shape ${showShape(dims)}. ` +
            'The first axis must be the batch: do not sum over it.',
        );
      }
      network.sizes.push(data.length / rows);
    });
    return network;
  }

  /** The outputs of any file with the model's inputs, for one trial batch. */
  static async tryFile(
    model: OnnxModel,
    outputs: readonly string[],
    example: Row,
    file: Uint8Array,
  ): Promise<number[][]> {
    const network = new Network(model, await Session.open(file, outputs));
    const tensors = network.tryOn(example);
    network.close();
    return tensors.map(({ data }) => Array.from(data as ArrayLike<number | bigint>, Number));
  }

  run(count: number, fill: Fill, take: Take): void {
    const { sizes, capacity } = this;
    for (let first = 0; first < count; first += capacity) {
      const taken = Math.min(capacity, count - first);
      const rows = this.fixedRows ?? taken;
      // A fixed batch is filled up with its last row.
      const tensors = this.call(rows, (input, row, data, at) =>
        fill(input, first + Math.min(row, taken - 1), data, at),
      );
      tensors.forEach(({ data, dims }, output) => {
        if (data.length !== rows * sizes[output]) {
          throw new InputError(
            `For a batch of ${rows}, its output "${this.session.outputs[output]}" has the shape ` +
              `${showShape(dims)}, where ${sizes[output]} numbers for each state are expected.`,
          );
        }
        for (let row = 0; row < taken; row++)
          take(output, first + row, data as Numbers, row * sizes[output]);
      });
    }
  }

  /** `run` for the checks of a network, which need not be quick. */
  evaluate(rows: readonly Row[]): Numbers[][] {
    const results = rows.map((): Numbers[] => []);
    this.run(
      rows.length,
      (input, row, data, at) => data.set(rows[row][input], at),
      (output, row, data, at) => results[row].push(data.slice(at, at + this.sizes[output])),
    );
    return results;
  }

  close(): void {
    this.session.close();
  }

  private tryOn(example: Row): Tensor[] {
    const rows = this.fixedRows ?? TRIAL_ROWS;
    return this.call(rows, (input, _row, data, at) => data.set(example[input], at));
  }

  private call(rows: number, fill: Fill): Tensor[] {
    const feeds = this.model.inputs.map((port, input): [string, Tensor] => {
      const size = rowSize(port);
      const numbers = this.buffers[input].subarray(0, rows * size);
      for (let row = 0; row < rows; row++) fill(input, row, numbers, row * size);
      const dims = [rows, ...(port.shape.slice(1) as number[])];
      return [port.name, { dims, ...typed(numbers, port.element) }];
    });
    return this.session.run(Object.fromEntries(feeds));
  }
}

function typed(numbers: Numbers, element: number): Omit<Tensor, 'dims'> {
  if (element === ELEMENT.int32) return { type: 'int32', data: Int32Array.from(numbers) };
  if (element === ELEMENT.int64)
    return { type: 'int64', data: BigInt64Array.from(numbers, (value) => BigInt(value)) };
  return { type: element === ELEMENT.float64 ? 'float64' : 'float32', data: numbers };
}
