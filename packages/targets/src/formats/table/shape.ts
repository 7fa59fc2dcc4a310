// What a table's first rows show: where its data begins, and whether it lists terms or is a matrix.
import { InputError } from '@cubewalk/core';
import { fileError } from '../../reading/errors.js';
import { looksNumeric } from '../../reading/numbers.js';
import { ADD_PROBLEM } from '../../graphs/problems.js';
import { endColumns, namedColumns, namesEnds, WEIGHT } from './columns.js';
import { folded, isNumbering, type Row } from './rows.js';
import { squareReading } from './square.js';

export const ROWS_SEEN = 50;

export interface TermsShape {
  readonly kind: 'terms';
  /** Where u, v and the weight are. A graph's edges may have no weight. */
  readonly columns: readonly number[];
  readonly width: number;
}

export interface MatrixShape {
  readonly kind: 'matrix';
  readonly size: number;
  readonly labels?: readonly string[];
  /** Each row begins with its label. */
  readonly rowLabels?: boolean;
  /** Rows go with columns by their place, and only this side has the variables' names. */
  readonly namedBy?: 'rows' | 'columns';
}

export type Shape = (TermsShape | MatrixShape) & {
  /** The rows above the data: titles, then perhaps a header. */
  readonly skipped: number;
  readonly header?: Row;
  /** Another reading that the rows allow. */
  readonly doubt?: { readonly cause: string; readonly line: number };
};

export interface Context {
  readonly name: string;
  /** The table is a graph or a matrix, and no energy. */
  readonly isGraph: boolean;
  /** The number of all its rows, which takes another pass. */
  rowCount(): number;
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
const hasNumber = ({ cells }: Row): boolean => cells.some(looksNumeric);

const cellsOf = (rows: readonly Row[]): (readonly string[])[] => rows.map(({ cells }) => cells);

export function shapeOf(rows: readonly Row[], context: Context): Shape {
  const pairs = context.isGraph ? pairsShape(rows) : undefined;
  if (pairs) return pairs;
  for (const [k, header] of rows.entries()) {
    const headed = { header, skipped: k + 1 };
    const { cells } = header;
    const columns = hasNumber(header) ? undefined : namedColumns(cells);
    if (labelsRowsBelow(rows, k) || (!columns && hasEmptyCorner(rows, k))) {
      return { ...headed, ...labelledShape(cells.slice(1), rows.slice(k + 1)) };
    }
    if (columns) return { ...headed, kind: 'terms', columns, width: cells.length };
    if (filled(header) >= 3 && hasNumber(header)) break;
  }
  return shapeOfData(rows, context);
}

/** For a table with labels above it and to its left. */
function labelledShape(labels: readonly string[], below: readonly Row[]): TermsShape | MatrixShape {
  const size = labels.length;
  const left = below.map(({ cells }) => cells[0]);
  const rowsAreNumbered = isNumbering(left);
  const columnsAreNumbered = isNumbering(labels.map((label) => label.replace(/^[VX]/, '')));
  // R and pandas number the rows of a list too.
  if (rowsAreNumbered && size === 3 && below.length > size)
    return { kind: 'terms', columns: [1, 2, 3], width: 4 };
  const matrix = { kind: 'matrix', size, labels, rowLabels: true } as const;
  const known = new Set(labels.map(folded));
  if (left.some((label) => known.has(folded(label)))) return matrix;
  if (rowsAreNumbered) return { ...matrix, namedBy: 'columns' };
  return columnsAreNumbered ? { ...matrix, namedBy: 'rows' } : matrix;
}

/** For edges with no weights. */
function pairsShape(rows: readonly Row[]): Shape | undefined {
  const start = rows.findIndex((row) => filled(row) > 1);
  // One column beside its index is no list of edges.
  if (start < 0 || (rows[start - 1]?.cells[0] === '' && rows[start].cells.length === 2))
    return undefined;
  const [head, below] = [rows[start], cellsOf(rows.slice(start + 1))];
  const { cells } = head;
  const columns = headedEnds(cells, below);
  if (columns)
    return { kind: 'terms', columns, width: cells.length, header: head, skipped: start + 1 };
  if (cells.length !== 2 || below.some((row) => row.length > 2)) return undefined;
  const square = squareReading(hasNumber(head) ? [cells, ...below] : below);
  if (square === 'matrix') return undefined;
  // The header of pandas is also the commonest first edge, whose vertex 0 tends to come again.
  const isStray =
    String(cells) === '0,1' &&
    (below.some((row) => String(row) === '0,1') || !below.flat().includes('0'));
  const headerDoubt = isStray ? mayBeHeader(head, 'u,v') : undefined;
  const doubt = doubting(square === 'either' ? MAY_BE_MATRIX : headerDoubt, head);
  return { kind: 'terms', columns: [0, 1], width: 2, skipped: start, ...doubt };
}

/** The columns of the two ends, if `head` is the header of edges with no weights. */
function headedEnds(
  head: readonly string[],
  below: readonly (readonly string[])[],
): number[] | undefined {
  const isIndexed = head.length === 3 && head[0] === '' && isNumbering(below.map((row) => row[0]));
  const isMatrix = squareReading(isIndexed ? below.map((row) => row.slice(1)) : below) === 'matrix';
  if (namesEnds([head, ...below]) && !(isMatrix && /^[VX]1$/.test(head[Number(isIndexed)]))) {
    const weight = namedColumns(head)?.[2];
    const isWeighted =
      weight !== undefined &&
      (WEIGHT.test(head[weight]) || below.some((row) => looksNumeric(row[weight] ?? '')));
    return isWeighted ? undefined : endColumns(head);
  }
  if (isIndexed) return below.length === 2 ? undefined : [1, 2];
  const isWordsAboveNumbers =
    head.length === 2 &&
    !head.some(looksNumeric) &&
    below.length > 0 &&
    below.every((row) => row.length <= 2 && row.every(looksNumeric));
  return isWordsAboveNumbers && !isMatrix ? [0, 1] : undefined;
}

const MAY_BE_MATRIX =
  'The rows were taken as edges, but could be a matrix. If they are, label its rows and columns.';

function mayBeHeader({ cells }: Row, names: string): string {
  return (
    `"${cells.join(',')}" was taken as data, but may be a header. If it is, write ${names} in its ` +
    'place; if not, above it.'
  );
}

function doubting(cause: string | undefined, { line }: Row): Pick<Shape, 'doubt'> {
  return cause ? { doubt: { cause, line } } : {};
}

/** Whether row k, past its corner, has the same labels as the first column below it. */
function labelsRowsBelow(rows: readonly Row[], k: number): boolean {
  const [corner, ...labels] = rows[k].cells;
  const below = rows.slice(k + 1);
  const fits = below.length === labels.length || (rows.length === ROWS_SEEN && below.length > 1);
  return (
    fits &&
    labels.length > 0 &&
    !looksNumeric(corner) &&
    below.every(({ cells }, i) => i < labels.length && folded(cells[0]) === folded(labels[i]))
  );
}

function hasEmptyCorner(rows: readonly Row[], k: number): boolean {
  const { cells } = rows[k];
  return (
    cells[0] === '' &&
    filled(rows[k]) === cells.length - 1 &&
    rows[k + 1]?.cells.length === cells.length
  );
}

/** For a table whose header, if it has one, has names that say nothing. */
function shapeOfData(rows: readonly Row[], { name, isGraph, rowCount }: Context): Shape {
  const isTitle = (row: Row): boolean => filled(row) === 1 && !hasNumber(row);
  const first = rows.findIndex(hasNumber);
  if (first < 0)
    throw new InputError(
      `The table has no row with a number. If its rows are edges, ${ADD_PROBLEM}.`,
    );
  const header = isHeader(rows[first - 1], rows.slice(first)) ? rows[first - 1] : undefined;
  // With no header, a row of several words may be damaged data, and must not pass for a title.
  const skipped = header ? first : rows.findIndex((row) => !isTitle(row));
  const data = rows.slice(skipped);
  const width = rows[first].cells.length;
  // pandas heads columns that have no names with their numbers.
  const isNumbered = !header && rows[first].cells.every((cell, k) => cell === String(k));
  const headsMatrix = (): boolean =>
    width === 3
      ? isGraph && squareReading(cellsOf(rows.slice(first + 1))) === 'matrix'
      : rowCount() === first + 1 + width;
  if (isNumbered && first === skipped && width > 2 && headsMatrix())
    return { kind: 'matrix', size: width, header: rows[first], skipped: first + 1 };
  if (width !== 3 && (header || rows[first].cells.every((cell) => !cell || looksNumeric(cell)))) {
    const isShortTerm = width < 3 && data.some(({ cells }) => cells.length === 3);
    if (!isShortTerm)
      return { kind: 'matrix', size: width, labels: header?.cells, header, skipped };
  }
  const isNumbers = ({ cells }: Row): boolean =>
    cells.length === 3 && cells.every((cell) => !cell || looksNumeric(cell));
  const square = isGraph ? squareReading(cellsOf(data)) : undefined;
  if (square === 'matrix' || (square && rows[first].field !== undefined))
    return { kind: 'matrix', size: width, labels: header?.cells, header, skipped };
  if (data.length === 3 && data.every(isNumbers) && !square) {
    throw fileError(
      name,
      data[0].line,
      'Three rows of three numbers are ambiguous: they may be three terms, or a matrix. Add the ' +
        'header u,v,weight for terms, or label both the rows and the columns of a matrix.',
    );
  }
  const headerDoubt = isNumbered ? mayBeHeader(rows[first], 'u,v,weight') : undefined;
  const doubt = doubting(square === 'either' ? MAY_BE_MATRIX : headerDoubt, data[0]);
  return { kind: 'terms', columns: [0, 1, 2], width: 3, header, skipped, ...doubt };
}

/** A row that names variables of the data below is a term with a broken weight. */
function isHeader(row: Row | undefined, data: readonly Row[]): boolean {
  if (!row || row.cells.length !== data[0].cells.length || !row.cells.every(Boolean)) return false;
  const names = row.cells.slice(0, 2);
  return !data.some(({ cells }) => names.includes(cells[0]) || names.includes(cells[1]));
}
