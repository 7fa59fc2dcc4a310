import { InputError, type Model } from '@cubewalk/core';
import type * as inference from '@cubewalk/inference';
import { assignmentsOf, GENERATE_SCHEMA, generateProblem, is } from '@cubewalk/inference/internal';
import { readArray, readEvidence } from '@cubewalk/targets';
import { csvLine } from '../files/csv.js';
import { readInput } from '../files/input.js';
import { outputFile, requireSeparateFiles, type OutputFile } from '../files/output-file.js';
import type { TargetSource } from '../model/open-model.js';
import { npyBytes } from '../outputs/npy.js';
import { pngOf } from '../outputs/png.js';
import { NODE_SCHEMA, openProblem, type ModelOptions } from './open-problem.js';

export interface GenerateOptions
  extends Omit<inference.GenerateOptions, 'plugins' | 'from'>, ModelOptions {
  /**
   * Noisy states to denoise, or an `.npy` file of one or more.
   * @default none: the draws start from pure noise
   */
  readonly from?: inference.GenerateOptions['from'] | string;
  /**
   * A file for the draws: `.npy` of shape (draws, variables), `.csv`, or a `.png` sheet.
   * @default none
   */
  readonly out?: string;
}

const SCHEMA: is.Schema<GenerateOptions> = {
  ...{ ...GENERATE_SCHEMA, ...NODE_SCHEMA, out: is.text },
  from: is.either(is.text, GENERATE_SCHEMA.from),
};

/**
 * Independent draws from a denoiser, from pure noise or from given noisy states.
 * @example
 * await generate('denoiser.onnx', { from: 'noisy.npy', flipProbability: 0.1, out: 'clean.png' });
 */
export async function generate(
  denoiser: TargetSource,
  options: GenerateOptions = {},
): Promise<inference.GenerateResult> {
  const { clamp, evidence, from, ...valid } = is.checked(options, SCHEMA);
  requireSeparateFiles({ out: valid.out }, [from, evidence]);
  const output = outputFile(valid.out, ['.npy', '.csv', '.png']);
  const problem = await openProblem(denoiser, valid);
  const { model, lattice } = problem;
  const observed =
    evidence === undefined
      ? []
      : readEvidence({ name: evidence, bytes: await readInput(evidence) }, model);
  const noisy = typeof from === 'string' ? await readStates(from, model.dimension) : from;
  const assignments = [observed, assignmentsOf(clamp)];
  const result = await generateProblem(problem, { ...valid, from: noisy }, assignments);
  if (output) write(output, result, lattice);
  return { ...result, warnings: [...problem.warnings, ...result.warnings] };
}

/**
 * The states in an `.npy` file, whose last axes must make up one state.
 * @example
 * const images = await readStates('digits.npy', 28 * 28);
 */
export async function readStates(path: string, dimension: number): Promise<Float64Array[]> {
  const { shape, values } = readArray({ name: path, bytes: await readInput(path) });
  const sizes = shape.map((_, axis) => shape.slice(axis).reduce((size, length) => size * length));
  if (!sizes.includes(dimension)) {
    throw new InputError(
      `${path}: The array has the shape (${shape.join(', ')}), but a state has ${dimension} values.`,
    );
  }
  return Array.from({ length: values.length / dimension }, (_, k) =>
    values.subarray(k * dimension, (k + 1) * dimension),
  );
}

function write(
  output: OutputFile,
  { states, variables }: inference.GenerateResult,
  lattice: Model['lattice'],
): void {
  const { length } = variables;
  if (output.extension === '.npy') {
    const content = (): Uint8Array[] => states.map((x) => new Uint8Array(x.buffer));
    output.write(npyBytes({ type: 'int8', shape: [states.length, length], content }));
  } else if (output.extension === '.csv') {
    output.write([csvLine(['draw', ...variables]), ...states.map((x, k) => `${k},${x.join()}\n`)]);
  } else {
    const rows = Number.isInteger(Math.sqrt(length)) ? Math.sqrt(length) : 1;
    output.write([pngOf(states, lattice ?? { rows, cols: length / rows })]);
  }
}
