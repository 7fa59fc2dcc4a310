// Tables and emphasis for a terminal.
import { printable } from '@cubewalk/core/internal';

function emphasis(code: number, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? `\x1b[${code}m${text}\x1b[0m` : text;
}

export const heading = (text: string): string => emphasis(1, text);

export interface TableOptions {
  readonly header?: readonly string[];
  /** `l` or `r` for each column. Default: the first to the left and the rest to the right. */
  readonly align?: string;
  readonly indent?: number;
}

export function table(
  rows: readonly (readonly string[])[],
  { header, align = 'l', indent = 0 }: TableOptions = {},
): string {
  const cells = (header ? [header, ...rows] : rows).map((row) =>
    row.map((cell) => printable(cell)),
  );
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number): string =>
    align[column] === 'l' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells
    .map((row) => (' '.repeat(indent) + row.map(pad).join('  ')).trimEnd())
    .map((line, index) => (header && index === 0 ? heading(line) : line))
    .join('\n');
}
