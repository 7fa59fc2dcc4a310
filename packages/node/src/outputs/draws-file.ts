import { stateSpace, variableNames, type Model } from '@cubewalk/core';
import { type DrivenRun } from '@cubewalk/core/internal';
import { ownValues } from '@cubewalk/inference/internal';
import { csvCell, csvLine } from '../files/csv.js';
import type { OutputFile } from '../files/output-file.js';
import type { Spool } from './spool.js';

export const DRAWS_EXTENSIONS = ['.npy', '.csv'];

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

/** Writes the file, and says what it holds. */
export function writeDraws(
  output: OutputFile,
  spool: Spool,
  model: Model,
  run: DrivenRun<unknown>,
): string {
  const names = variableNames(model);
  const draws = eachDraw(spool, model, run, names.length);
  const constrained = 'isFeasible' in model && model.isFeasible !== undefined;
  if (output.extension === '.csv') {
    output.write(csv(draws, names, constrained, model));
    return `one row a draw${constrained ? '; the column "feasible" marks those that count' : ''}`;
  }
  const shape = `(${run.chains.length}, ${run.draws}, ${names.length})`;
  output.write(npy(draws, shape, names.length));
  return `int8 of shape ${shape}${constrained ? `; an infeasible draw is all ${INFEASIBLE}` : ''}`;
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

/** NumPy's format 1.0. */
function* npy(draws: Iterable<Draw>, shape: string, variables: number): Generator<Uint8Array> {
  const header = `{'descr': '|i1', 'fortran_order': False, 'shape': ${shape}, }`.padEnd(117) + '\n';
  yield Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length, 0)}${header}`, 'latin1');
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
