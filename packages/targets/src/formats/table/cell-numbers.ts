import { fileError } from '../../reading/errors.js';
import { parseDecimal } from '../../reading/numbers.js';
import type { OpenFile } from '../../reading/open-file.js';
import { quote } from '../../support/wording.js';

type Mark = '.' | ',';

const MAY_BE_THOUSANDS = /^\D?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads numbers with a decimal point or comma, and refuses to guess what 1,234 or 1.234 means. */
export class CellNumbers {
  /** The marks seen where they can only be decimal ones. */
  private readonly decimal = new Set<Mark>();
  /** For each mark, the first number in which it might separate thousands. */
  private readonly doubtful = new Map<Mark, { cell: string; line: number }>();

  constructor(
    private readonly file: OpenFile,
    private readonly delimiter: string,
  ) {}

  read(what: string, cell: string | undefined, line: number): number {
    if (!cell) throw fileError(this.file.name, line, `${what} is missing.`);
    const value = parseDecimal(cell.replace(',', '.'));
    if (!Number.isFinite(value)) {
      throw fileError(
        this.file.name,
        line,
        `${what} must be a finite number, with no unit or thousands separator, but is ${quote(cell)}.`,
      );
    }
    this.file.checkRounding(cell, value, line);
    const mark = cell.includes(',') ? ',' : cell.includes('.') ? '.' : undefined;
    if (mark && !MAY_BE_THOUSANDS.test(cell)) this.decimal.add(mark);
    else if (mark && !this.doubtful.has(mark)) this.doubtful.set(mark, { cell, line });
    return value;
  }

  /** To be called after the last number, when all the evidence is in. */
  requireNoDoubt(): void {
    const { decimal, doubtful } = this;
    const seen = (mark: Mark): boolean => decimal.has(mark) || doubtful.has(mark);
    const commaIsDecimal = !seen('.') && (decimal.has(',') || this.delimiter === ';');
    const doubt =
      (seen(',') ? doubtful.get('.') : undefined) ??
      (commaIsDecimal ? undefined : doubtful.get(','));
    if (!doubt) return;
    throw fileError(
      this.file.name,
      doubt.line,
      `${quote(doubt.cell)} is ambiguous: its mark may be a decimal one, or separate thousands. ` +
        'Write all numbers with a decimal point and no thousands separator.',
    );
  }
}
