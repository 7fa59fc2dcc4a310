import { counted, type Reading, type ReadOptions } from '@cubewalk/core';
import { doubtFirstEdge, listedGraph } from '../../graphs/edge-list.js';
import { Entries, type Graph, type TermSink } from '../../graphs/graph.js';
import { graphReading } from '../../graphs/problems.js';
import { PairwiseBuilder } from '../../pairwise/builder.js';
import { fileError, located } from '../../reading/errors.js';
import { looksNumeric } from '../../reading/numbers.js';
import { defineFormat, type OpenFile } from '../../reading/open-file.js';
import { quote } from '../../support/wording.js';
import { energyReading, matrixSummary } from '../energy.js';
import { layoutOf } from '../layouts.js';
import { declaredVartype, requiredVartype } from '../vartype.js';
import { CellNumbers } from './cell-numbers.js';
import { WEIGHT } from './columns.js';
import { matrixReader, termsReader, type Contents } from './readers.js';
import {
  findDelimiter,
  forEachRow,
  withCorner,
  withoutBlankColumns,
  withoutThresholds,
  type Row,
} from './rows.js';
import { ROWS_SEEN, shapeOf, type Shape } from './shape.js';

export const table = defineFormat({
  summary: 'CSV or TSV: rows "u, v, weight", or a square matrix; log p = −energy, or see --problem',
  comments: '#',
  readsGraphs: true,
  detect: (file, options) => layoutOf(file, options) === 'table' && 'maybe',
  read: (file, options) => (options.problem ? readAsGraph : readAsEnergy)(file, options),
});

function readAsEnergy(file: OpenFile, options: ReadOptions): Reading {
  const terms = new PairwiseBuilder();
  const { shape, top, rows, labels } = readRows(file, terms, false);
  const held = shape.kind === 'terms' ? `a table of ${counted(rows, 'term')}` : matrixSummary(rows);
  const vartype = requiredVartype(file, options, held);
  const summary = held + leftAside(shape, top);
  return energyReading({ summary, terms, labels, vartype }, file, options);
}

function readAsGraph(file: OpenFile, options: ReadOptions): Reading {
  const entries = new Entries();
  const { shape, top, rows, labels, fields } = readRows(file, entries, true);
  const aside = leftAside(shape, top);
  let graph: Graph;
  if (shape.kind === 'matrix') {
    const thresholds = fields && { name: 'column of thresholds', values: fields };
    const summary = `a ${rows}×${rows} matrix${aside}`;
    graph = { summary, kind: 'matrix', entries, labels, fields: thresholds };
  } else {
    const { cells, line } = top[shape.skipped];
    if (shape.header) doubtWeights(file, shape.header, shape.columns, cells);
    else doubtFirstEdge(file, { words: cells, line }, rows - 1, labels ?? [], entries);
    graph = listedGraph(file, `a table of ${counted(rows, 'edge')}${aside}`, entries, labels ?? []);
  }
  return graphReading({ ...graph, vartype: declaredVartype(file) }, file, options);
}

/** Edges need no weights, so a column of numbers may or may not hold them. */
function doubtWeights(
  file: OpenFile,
  { cells: names, line }: Row,
  columns: readonly number[],
  firstRow: readonly string[],
): void {
  const weight = columns.at(2);
  const unused = names.find(
    (name, k) => name && !columns.includes(k) && looksNumeric(firstRow[k] ?? ''),
  );
  if (weight === undefined && unused)
    file.warn(
      `Every edge weighs 1: column ${quote(unused)} was not used. Name it weight to use it.`,
      line,
    );
  if (weight !== undefined && !WEIGHT.test(names[weight]) && !/^[VX]?\d$/.test(names[weight]))
    file.warn(
      `Column ${quote(names[weight])} was taken as the weights. Name it weight, or remove it.`,
      line,
    );
}

/** `top` is the first rows, as the shape has them. */
function readRows(
  file: OpenFile,
  terms: TermSink,
  isGraph: boolean,
): Contents & { shape: Shape; top: Row[] } {
  const delimiter = findDelimiter(file);
  let top: Row[] = [];
  forEachRow(file, delimiter, (row) => top.push(row) < ROWS_SEEN);
  const steps = [withoutBlankColumns, withCorner, ...(isGraph ? [withoutThresholds] : [])].map(
    (stepFor: typeof withCorner) => {
      const step = stepFor(top, file);
      top = top.map(step);
      return step;
    },
  );
  const rowCount = (): number => {
    let count = 0;
    forEachRow(file, delimiter, () => void count++);
    return count;
  };
  const shape = shapeOf(top, { name: file.name, isGraph, rowCount });
  file.warn(shape.doubt?.cause, shape.doubt?.line);
  for (const { cells, line } of titlesOf(shape, top)) file.setAside(cells.join(' '), line);

  const numbers = new CellNumbers(file, delimiter);
  const firstLine = top[Math.max(shape.skipped - 1, 0)].line;
  const reader = located(file.name, firstLine, () =>
    shape.kind === 'terms'
      ? termsReader(shape, numbers, terms)
      : matrixReader(shape, numbers, terms),
  );
  let [seen, lastLine] = [0, firstLine];
  forEachRow(file, delimiter, (row) => {
    lastLine = row.line;
    if (seen++ < shape.skipped) return;
    located(file.name, row.line, () =>
      reader.add(steps.reduce((tidied, step) => step(tidied), row)),
    );
  });
  if (seen === shape.skipped) throw fileError(file.name, lastLine, 'No row follows the header.');
  numbers.requireNoDoubt();
  return { ...located(file.name, lastLine, reader.finish), shape, top };
}

function titlesOf({ header, skipped }: Shape, top: readonly Row[]): Row[] {
  return top.slice(0, header ? skipped - 1 : skipped);
}

/** Whatever was not read as data, so that nothing is dropped in silence. */
function leftAside(shape: Shape, top: readonly Row[]): string {
  const { header } = shape;
  const titles = titlesOf(shape, top).map(({ line }) => line);
  const unused =
    shape.kind === 'terms'
      ? (header?.cells ?? []).flatMap((cell, k) =>
          shape.columns.includes(k) ? [] : [cell ? quote(cell) : k + 1],
        )
      : [];
  const notes = [
    titles.length > 0 && `title on line ${titles.join(', ')}`,
    header && `header on line ${header.line}`,
    unused.length > 0 && `column ${unused.join(', ')} not used`,
  ].filter(Boolean);
  return notes.length > 0 ? ` (${notes.join('; ')})` : '';
}
