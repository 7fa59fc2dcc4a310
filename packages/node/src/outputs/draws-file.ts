import { InputError, stateSpace, variableNames, type Chain, type Model } from '@cubewalk/core';
import { type DrivenRun } from '@cubewalk/core/internal';
import type { Observables } from '@cubewalk/inference';
import { ownValues, requireOtherNames } from '@cubewalk/inference/internal';
import { csvCell, csvLine } from '../files/csv.js';
import type { OutputFile } from '../files/output-file.js';
import { npyBytes, type NpyArray } from './npy.js';
import { npzBytes } from './npz.js';
import type { Spool } from './spool.js';

export const DRAWS_EXTENSIONS = ['.npy', '.csv', '.npz'];

/** Fills an infeasible draw in an array, which has no room for a flag. */
const INFEASIBLE = -128;
const PIECE_BYTES = 2 ** 20;

interface Draw {
  readonly chain: number;
  readonly draw: number;
  readonly feasible: boolean;
  /** In the model's own terms, for all its variables. Reused from draw to draw. */
  readonly values: Int8Array;
}

/** Finds out before the run whether each observable can be an array of the file. */
export function requireArrayNames({ extension }: OutputFile, observables: Observables): void {
  if (extension !== '.npz') return;
  requireOtherNames(observables, ['draws', 'logProb', 'feasible'], 'a .npz file');
  const stray = Object.keys(observables).find((name) => /^$|[/\\\0]/.test(name));
  if (stray === undefined) return;
  throw new InputError(`Observable "${stray}" cannot name an array of a .npz file. Rename it.`);
}

/** Writes the file, and says what it holds. */
export function writeDraws(
  output: OutputFile,
  spool: Spool,
  model: Model,
  run: DrivenRun<unknown>,
): string {
  const names = variableNames(model);
  const draws = (): Iterable<Draw> => eachDraw(spool, model, run, names.length);
  const constrained = 'isFeasible' in model && model.isFeasible !== undefined;
  if (output.extension === '.csv') {
    output.write(csv(draws(), names, constrained, model));
    return `one row a draw${constrained ? '; the column "feasible" marks those that count' : ''}`;
  }
  const shape = [run.chains.length, run.draws, names.length];
  const array: NpyArray = { type: 'int8', shape, content: () => states(draws(), names.length) };
  const held = `int8 of shape (${shape.join(', ')})${constrained ? `; an infeasible draw is all ${INFEASIBLE}` : ''}`;
  if (output.extension === '.npy') {
    output.write(npyBytes(array));
    return held;
  }
  const traces = tracesOf(run, constrained);
  output.write(npzBytes([['draws', array], ...traces]));
  const others = traces.map(([name]) => name).join(', ');
  return `draws, ${held}${others && `; by chain and draw, ${others}`}`;
}

function tracesOf(
  { chains, draws }: DrivenRun<unknown>,
  constrained: boolean,
): [string, NpyArray][] {
  const [{ logProb, observables = {} }] = chains;
  const traces: [string, (chain: Chain) => Float64Array | Uint8Array | null | undefined][] = [];
  if (logProb) traces.push(['logProb', (chain) => chain.logProb]);
  if (constrained) traces.push(['feasible', (chain) => chain.feasible]);
  for (const name of Object.keys(observables))
    traces.push([name, (chain) => chain.observables?.[name]]);
  return traces.map(([name, traceOf]) => {
    const rows = chains.map(traceOf) as (Float64Array | Uint8Array)[];
    const type = rows[0] instanceof Uint8Array ? 'bool' : 'float64';
    const bytes = rows.map((row) => new Uint8Array(row.buffer, row.byteOffset, row.byteLength));
    return [name, { type, shape: [chains.length, draws], content: () => bytes }];
  });
}

function* eachDraw(
  spool: Spool,
  model: Model,
  run: DrivenRun<unknown>,
  variables: number,
): Generator<Draw> {
  const space = stateSpace(model);
  const x = new Int8Array(model.dimension);
  const values = new Int8Array(variables);
  for (const [chain, { feasible }] of run.chains.entries()) {
    let draw = 0;
    for (const packed of spool.read(chain, 1)) {
      for (let index = 0; index < packed.length / space.packedSize; index++, draw++) {
        ownValues(model, space.unpack(packed, index, x), values);
        yield { chain, draw, feasible: feasible[draw] === 1, values };
      }
    }
  }
}

function* states(draws: Iterable<Draw>, variables: number): Generator<Uint8Array> {
  const piece = new Uint8Array(variables * Math.ceil(PIECE_BYTES / variables));
  let size = 0;
  for (const { values, feasible } of draws) {
    if (feasible) piece.set(values, size);
    else piece.fill(INFEASIBLE, size, size + variables);
    size = (size + variables) % piece.length;
    if (size === 0) yield piece;
  }
  yield piece.subarray(0, size);
}

function* csv(
  draws: Iterable<Draw>,
  names: string[],
  constrained: boolean,
  model: Model,
): Generator<string> {
  const cells = (model.embedding ?? model).valueLabels?.map((labels) => labels.map(csvCell));
  const text = (values: Int8Array): string =>
    (cells ? cells.map((own, i) => own[Math.max(0, values[i])]) : values).join(',');
  let piece = csvLine(['chain', 'draw', ...(constrained ? ['feasible'] : []), ...names]);
  for (const { chain, draw, feasible, values } of draws) {
    piece += `${chain},${draw},${constrained ? `${Number(feasible)},` : ''}${text(values)}\n`;
    if (piece.length < PIECE_BYTES) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
