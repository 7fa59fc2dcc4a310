import type { InputError, ModelFile } from '@cubewalk/core';
import { fileError } from '../../reading/errors.js';
import { quote } from '../../support/wording.js';

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)/y;
/** A bare name may hold signs such as `<`, `+` and `/`, as those of real networks do. */
const TOKEN = /"([^"]*)"|[{}()[\];,|]|(?:(?!\/[/*])[^\s{}()[\];,|"])+/y;
const PROPERTY_TEXT = /"[^"\n]*"|[^;"]+|"/y;
const MARKS = '{}()[];,|';

/** The words and marks of a BIF file, without its comments. */
export class Tokens {
  /** Of the token that is next. */
  line = 1;
  private readonly text: string;
  private at = 0;
  private next?: { readonly text: string; readonly isName: boolean; readonly isQuoted: boolean };

  constructor(private readonly file: ModelFile) {
    // An accent may be typed in two ways, and must still name the same value.
    this.text = file.text().normalize();
    this.advance();
  }

  get isDone(): boolean {
    return this.next === undefined;
  }

  /** Takes the mark or keyword, in any letter case, if it is next. */
  take(word: string): boolean {
    if (!this.next || this.next.isQuoted || this.next.text.toLowerCase() !== word) return false;
    this.advance();
    return true;
  }

  expect(word: string, context: string): void {
    if (!this.take(word)) throw this.unexpected(`"${word}" ${context}`);
  }

  name(what: string): string {
    if (!this.next?.isName) throw this.unexpected(what);
    const { text } = this.next;
    this.advance();
    return text;
  }

  /** Names up to the closing mark, with or without commas between them. */
  names(what: string, closing: string): string[] {
    const names: string[] = [];
    while (!this.take(closing)) {
      names.push(this.name(`${what}, or "${closing}"`));
      this.take(',');
    }
    return names;
  }

  /** Passes over a `property` statement, whose text is free, if one is next. */
  skipProperty(): boolean {
    if (this.next?.isQuoted || this.next?.text.toLowerCase() !== 'property') return false;
    const { line } = this;
    while (this.skip(PROPERTY_TEXT));
    if (!this.skip(/;/y)) throw this.error('A property has no closing ";".', line);
    this.advance();
    return true;
  }

  unexpected(what: string): InputError {
    return this.error(
      `Expected ${what}, but ${this.next ? `found ${quote(this.next.text)}` : 'the file ends'}.`,
    );
  }

  error(cause: string, line = this.line): InputError {
    return fileError(this.file.name, line, cause);
  }

  private advance(): void {
    const lastLine = this.line;
    while (this.skip(BLANK));
    this.next = undefined;
    if (this.at === this.text.length) return void (this.line = lastLine);
    const match = this.skip(TOKEN);
    if (!match) throw this.error('A comment or a quoted name is not closed.');
    const isQuoted = match[1] !== undefined;
    this.next = {
      text: match[1] ?? match[0],
      isQuoted,
      isName: isQuoted || !MARKS.includes(match[0][0]),
    };
  }

  private skip(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (!match) return null;
    this.at = pattern.lastIndex;
    for (const character of match[0]) if (character === '\n') this.line++;
    return match;
  }
}
