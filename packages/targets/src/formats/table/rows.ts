import { InputError, type ModelFile } from '@cubewalk/core';
import libraries from '#libraries';
import { fileError } from '../../reading/errors.js';
import { looksNumeric } from '../../reading/numbers.js';
import { firstLines } from '../../reading/scanner.js';

/** A row that is not empty. Its cells are trimmed, and the last of them is not empty. */
export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  /** Its cell in a column of thresholds, which is not among `cells`. */
  readonly field?: string;
}

/** A comma comes after a semicolon, as it may be the decimal mark. */
const DELIMITERS = ['\t', ';', ',', '|'];
const LINES_SEEN = 50;
const LONGEST_ROW = 2 ** 24;
const STOP = new Error('enough rows');

/** The delimiter of the last line at the top that holds data, since the first may be a title. */
export function findDelimiter(file: ModelFile): string {
  const lines = firstLines(file, LINES_SEEN, '#').reverse();
  const holdsData = (line: string, delimiter: string): boolean => {
    // A delimiter within quotes does not count, but a number may stand within them.
    const masked = line.replace(/"([^"]*)"/g, (_, cell: string) =>
      looksNumeric(cell) ? '0' : 'x',
    );
    const cells = masked
      .split(delimiter)
      .map((cell) => cell.trim())
      .filter(Boolean);
    return cells.length >= 2 && cells.some(looksNumeric);
  };
  for (const line of lines) {
    const found = DELIMITERS.find((delimiter) => holdsData(line, delimiter));
    if (found) return found;
  }
  const present = DELIMITERS.find((delimiter) => lines[0]?.includes(delimiter));
  return present ?? ' ';
}

/** Hands the rows over one by one, until `visit` returns false, and keeps none. */
export function forEachRow(file: ModelFile, delimiter: string, visit: (row: Row) => unknown): void {
  let lastLine = 0;
  try {
    libraries.csvParse().parse(file.bytes, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      max_record_size: LONGEST_ROW,
      on_record(record: string[], { lines }) {
        const cells = tidy(record, delimiter);
        const isComment = /^#(\s|$)/.test(cells[0]) || (cells.length === 1 && cells[0][0] === '#');
        if (cells.length > 0 && !isComment && visit({ cells, line: lastLine + 1 }) === false)
          throw STOP;
        lastLine = lines;
        return null;
      },
    });
  } catch (error) {
    if (error === STOP) return;
    const { code } = error as { code?: string };
    if (InputError.is(error) || !code?.includes('CSV')) throw error;
    const cause =
      code === 'CSV_MAX_RECORD_SIZE'
        ? 'The row has no end'
        : 'A quote opens and is not closed where its cell ends';
    throw fileError(file.name, lastLine + 1, `${cause}. Check the quotation marks.`);
  }
}

/** Closes a sheet's margin and spacer columns, as its top rows show them. A title may lie in one. */
export function withoutBlankColumns(top: readonly Row[]): (row: Row) => Row {
  const rows = top.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const blank = Array.from({ length: width }, (_, k) => rows.every(({ cells }) => !cells[k]));
  if (!blank.includes(true)) return (row) => row;
  return ({ cells, line }) => ({ cells: cells.filter((cell, k) => cell || !blank[k]), line });
}

/** A label without its letter case and the form of its accents. */
export function folded(label: string): string {
  return label.normalize().toLowerCase();
}

/** Whether the cells count up from 0 or 1. */
export function isNumbering(cells: readonly string[]): boolean {
  return [0, 1].some(
    (first) => cells.length > 0 && cells.every((cell, k) => cell === String(first + k)),
  );
}

/** R's `write.table` has no cell above the names of the rows. This puts an empty one there. */
export function withCorner(top: readonly Row[], file: ModelFile): (row: Row) => Row {
  const width = top.at(-1)?.cells.length ?? 0;
  const start = top.findLastIndex(({ cells }) => cells.length !== width);
  const [head, below] = [top[start], top.slice(start + 1)];
  if (start < 0 || width < 3 || head.cells.length !== width - 1) return (row) => row;
  const left = below.map(({ cells }) => cells[0]);
  // Unless they are quoted, as R has them, the cells to spare could come of a decimal comma.
  const areNames = (): boolean =>
    left.every((label, k) => label === head.cells[k]) ||
    (start === 0 && firstLines(file, 2, '#').every((line) => line.startsWith('"'))) ||
    (isNumbering(left) && !head.cells.some(looksNumeric) && findDelimiter(file) !== ',');
  // One row below a title or a damaged row would fit by chance.
  if (below.length < 2 || new Set(left).size < left.length || !areNames()) return (row) => row;
  return (row) => (row.line === head.line ? { ...row, cells: ['', ...row.cells] } : row);
}

/** Moves a column `thresholds` into the rows' `field`, unless a row shows it to be a variable. */
export function withoutThresholds(top: readonly Row[]): (row: Row) => Row {
  const isName = (cell: string): boolean => /^thresholds?$/i.test(cell);
  const [header, ...others] = top.filter(({ cells }) => cells.some(isName));
  if (!header || others.length > 0 || header.cells.length < 2) return (row) => row;
  const column = header.cells.findIndex(isName);
  return (row) =>
    row.line < header.line || row.cells.length < 2
      ? row
      : { ...row, cells: row.cells.toSpliced(column, 1), field: row.cells[column] ?? '' };
}

function tidy(record: readonly string[], delimiter: string): string[] {
  const cells = record.map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return delimiter === ' ' ? cells.filter(Boolean) : cells;
}
