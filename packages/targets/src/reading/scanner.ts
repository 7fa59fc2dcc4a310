import type { InputError, ModelFile } from '@cubewalk/core';
import { quote } from '../support/wording.js';
import { PlainTerms } from './bulk/plain-terms.js';
import { fileError } from './errors.js';
import { parseDecimal, parseShortDecimal } from './numbers.js';
import type { OpenFile } from './open-file.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const HASH = 35;
const ZERO = 48;
/** No word or line that matters is longer, and a string could not hold the longest. */
const LONGEST_TEXT = 2 ** 16;

export interface Syntax {
  /** The characters that open a comment line. */
  readonly comments?: string;
  /** A # comment may also follow a word. */
  readonly trailingComments?: boolean;
  /** Line ends count as spaces. */
  readonly stream?: boolean;
}

/** Reads words and numbers from a file's bytes, and knows the line for any error. */
export class Scanner {
  line = 1;
  private readonly bytes: Uint8Array;
  private readonly comments: number[];
  private readonly trailingComments: boolean;
  private readonly stream: boolean;
  private readonly decoder = new TextDecoder();
  /** The word that was read last lies from `start` to `at`. */
  private start = 0;
  private at = 0;

  constructor(
    private readonly file: ModelFile & Partial<Pick<OpenFile, 'checkRounding'>>,
    { comments = '', trailingComments = false, stream = false }: Syntax = {},
  ) {
    this.bytes = file.bytes;
    this.comments = [...comments].map((char) => char.charCodeAt(0));
    this.trailingComments = trailingComments;
    this.stream = stream;
  }

  /** Moves to the next word, past blank lines and comments. False at the end of the file. */
  more(): boolean {
    const { bytes } = this;
    const lastLine = this.line;
    let opensLine = this.at === 0;
    for (;;) {
      if (this.moreOnLine()) {
        const mayOpen = opensLine || (this.trailingComments && bytes[this.at] === HASH);
        if (!mayOpen || !this.comments.includes(bytes[this.at])) return true;
        this.skipLine();
      }
      if (this.at === bytes.length) {
        this.line = lastLine;
        return false;
      }
      this.at++;
      this.line++;
      opensLine = true;
    }
  }

  moreOnLine(): boolean {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== LF && isSpace(bytes[at])) at++;
    this.at = at;
    return at < bytes.length && bytes[at] !== LF;
  }

  skipLine(): void {
    const end = this.bytes.indexOf(LF, this.at);
    this.at = end < 0 ? this.bytes.length : end;
  }

  /** Requires that nothing but a # comment follows on this line, which has the form `layout`. */
  endLine(layout: string): void {
    if (this.sees('#')) this.skipLine();
    if (this.moreOnLine()) {
      throw this.error(
        `${quote(this.restOfLine())} is too much for a line of the form "${layout}".`,
      );
    }
  }

  /** The rest of this line with its leading spaces, if that is a # comment. It is passed over. */
  trailingComment(): string | undefined {
    this.start = this.at;
    if (!this.sees('#')) return undefined;
    this.skipLine();
    return this.lastWord().trimEnd();
  }

  restOfLine(): string {
    this.start = this.at;
    this.skipLine();
    return this.lastWord().trim();
  }

  /** Whether the next word opens with the character. */
  sees(char: string): boolean {
    return this.moreOnLine() && this.bytes[this.at] === char.charCodeAt(0);
  }

  /** Passes over the character, if the next word opens with it. */
  takes(char: string): boolean {
    if (!this.sees(char)) return false;
    this.at++;
    return true;
  }

  /** For `takeTerms`. */
  plainTerms(first: number, last: number): PlainTerms {
    return new PlainTerms(this.bytes, first, last);
  }

  /** Passes over up to `most` lines that `terms` can read, to the last one's end. False if none. */
  takeTerms(terms: PlainTerms, most = Infinity): boolean {
    this.at = terms.read(this.at, most);
    this.line += Math.max(terms.count - 1, 0);
    return terms.count > 0;
  }

  word(what: string): string {
    this.skipWord(what);
    return this.lastWord();
  }

  /** The next word: as a number if `String` would give it back from one, else as text. */
  label(what: string): number | string {
    this.skipWord(what);
    const { bytes, start, at } = this;
    if (at - start > 9 || (bytes[start] === ZERO && at - start > 1)) return this.lastWord();
    let value = 0;
    for (let k = start; k < at; k++) {
      const digit = bytes[k] - ZERO;
      if (digit < 0 || digit > 9) return this.lastWord();
      value = 10 * value + digit;
    }
    return value;
  }

  number(what: string): number {
    const value = this.finiteNumber(what);
    if (Math.abs(value) >= 2 ** 53) this.file.checkRounding?.(this.lastWord(), value, this.line);
    return value;
  }

  /** For a caller that goes by `lastWord` where the double is rounded. */
  finiteNumber(what: string): number {
    const value = this.anyNumber(what);
    if (Number.isFinite(value)) return value;
    throw this.error(`${what} must be a finite number, but is ${quote(this.lastWord())}.`);
  }

  integer(what: string, min: number, max: number): number {
    const value = this.anyNumber(what);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const found = quote(this.lastWord());
    throw this.error(`${what} must be an integer from ${min} to ${max}, but is ${found}.`);
  }

  /** A size that the file claims, refused before any memory is taken for it. */
  size(what: string, min: number, limit: number): number {
    const value = this.anyNumber(what);
    if (Number.isInteger(value) && value >= min && value <= limit) return value;
    const found = quote(this.lastWord());
    throw this.error(
      value > limit
        ? `${what} is ${found}, which is above the limit of ${limit}.`
        : `${what} must be an integer of at least ${min}, but is ${found}.`,
    );
  }

  error(cause: string, line = this.line): InputError {
    return fileError(this.file.name, line, cause);
  }

  skipWord(what: string): void {
    if (!(this.stream ? this.more() : this.moreOnLine())) {
      throw this.error(`${what} is missing${this.stream ? ': the file ends too early' : ''}.`);
    }
    const { bytes } = this;
    let at = (this.start = this.at);
    while (at < bytes.length && !isSpace(bytes[at])) at++;
    this.at = at;
  }

  /** NaN where the next word is no number. */
  anyNumber(what: string): number {
    this.skipWord(what);
    const value = parseShortDecimal(this.bytes, this.start, this.at);
    return Number.isNaN(value) ? parseDecimal(this.lastWord()) : value;
  }

  lastWord(): string {
    const end = Math.min(this.at, this.start + LONGEST_TEXT);
    return this.decoder.decode(this.bytes.subarray(this.start, end));
  }
}

function isSpace(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || (byte >= TAB && byte <= CR));
}

/** The first lines that are neither blank nor comments, trimmed: enough to tell a format by. */
export function firstLines(file: ModelFile, count: number, comments = ''): string[] {
  const scanner = new Scanner(file, { comments });
  const lines: string[] = [];
  while (lines.length < count && scanner.more()) lines.push(scanner.restOfLine());
  return lines;
}
