import { counted, InputError } from '@cubewalk/core';
import type { TermSink } from '../../graphs/graph.js';
import { Labels } from '../../reading/labels.js';
import { labelsOf, requireTerms } from '../../support/parameters.js';
import { quote } from '../../support/wording.js';
import type { CellNumbers } from './cell-numbers.js';
import { folded, type Row } from './rows.js';
import type { MatrixShape, TermsShape } from './shape.js';

export interface RowReader {
  add(row: Row): void;
  finish(): Contents;
}

export interface Contents {
  readonly rows: number;
  readonly labels?: string[];
  /** From a column of thresholds. */
  readonly fields?: Float64Array;
}

const TERMS_HINT =
  'For a list of terms, head its columns u, v and weight. Edges with no weights, and a column of thresholds, need --problem.';

export function termsReader(
  { columns: [u, v, weight], width }: TermsShape,
  numbers: CellNumbers,
  terms: TermSink,
): RowReader {
  const labels = new Labels();
  let count = 0;
  return {
    add({ cells, line, field }) {
      if (field !== undefined)
        throw new InputError(
          'Thresholds go beside a matrix. In a list, a field is a row "u, u, h".',
        );
      if (cells.length > width) {
        throw new InputError(
          `The row has ${cells.length} cells, where ${width} are expected. ` +
            'Quote a label that holds the separator, or head the columns u, v and weight.',
        );
      }
      if (!cells[u] || !cells[v]) {
        throw new InputError('A variable is missing. A linear term names its variable twice.');
      }
      if (cells[u].includes('\n') || cells[v].includes('\n')) {
        throw new InputError('A label runs over several lines. Check the quotation marks.');
      }
      terms.addTerm(
        labels.siteOf(cells[u]),
        labels.siteOf(cells[v]),
        weight === undefined ? 1 : numbers.read('The weight', cells[weight], line),
      );
      count++;
    },
    finish: () => ({ rows: count, labels: labels.finish() }),
  };
}

export function matrixReader(
  { size, labels, rowLabels, namedBy }: MatrixShape,
  numbers: CellNumbers,
  terms: TermSink,
): RowReader {
  requireTerms(size * size);
  const names = labels && labelsOf('The header', labels);
  const notSquare = (found: string): InputError =>
    new InputError(
      `A matrix of ${counted(size, 'column')} must be square, but ${found}. ${TERMS_HINT}`,
    );
  const columnOf = rowLabels && names && !namedBy ? columnFinder(names) : undefined;
  let fields: Float64Array | undefined;
  let rows = 0;
  let upperOnly: boolean | undefined;
  return {
    add({ cells, line, field }) {
      const entries = rowLabels ? cells.slice(1) : cells;
      if (rows === size) throw notSquare('this row is one too many');
      if (entries.length > size) throw notSquare(`this row has ${entries.length} entries`);
      const i = columnOf?.(cells[0]) ?? rows;
      if (names && namedBy === 'rows') names[i] = cells[0];
      if (field !== undefined)
        (fields ??= new Float64Array(size))[i] = numbers.read('The threshold', field, line);
      // A blank is a lost number, unless all cells below the diagonal are blank.
      if (i > 0) upperOnly ??= entries[0] === '';
      for (let j = 0; j < size; j++) {
        if (upperOnly && j < i && entries[j] === '') continue;
        if (upperOnly && j < i) throw new InputError('Below the diagonal, fill all cells or none.');
        terms.addTerm(i, j, numbers.read(`Entry ${j + 1} of the row`, entries[j], line));
      }
      rows++;
    },
    finish() {
      if (rows < size) throw notSquare(`it ends after ${counted(rows, 'row')}`);
      return { rows, labels: names && labelsOf('The first column', names), fields };
    },
  };
}

/** R's data frames respell the names of their columns, and not those of their rows. */
function asNameInR(label: string): string {
  return label
    .normalize()
    .replace(/^(?![\p{L}.])/u, 'X')
    .replace(/[^\p{L}\d._]/gu, '.');
}

/**
 * Finds the column of each row's label, in any order and letter case, and spells it in `names` as
 * the row does: a header is often set in capitals.
 */
function columnFinder(names: string[]): (label: string) => number {
  const unmatched = new Map(names.map((name, column) => [name, column]));
  return (label) => {
    const spellings = [folded(label), folded(asNameInR(label))];
    const name = unmatched.has(label)
      ? label
      : [...unmatched.keys()].find((other) => spellings.includes(folded(other)));
    const column = name === undefined ? undefined : unmatched.get(name);
    if (column === undefined) {
      throw new InputError(
        `No column is left for row ${quote(label)}. Give the rows and columns of a matrix the same labels. ${TERMS_HINT}`,
      );
    }
    unmatched.delete(names[column]);
    names[column] = label;
    return column;
  };
}
