import type { FormatEntry, ModelFile, Reading, ReadOptions } from '@cubewalk/core';
import { commentsOf, statementOf, unheeded, type Meaning, type Statement } from './comments.js';
import { atPlace } from './errors.js';
import { roundingOf } from './numbers.js';

/** A file while it is read. It gathers the warnings, of each topic only the first. */
export class OpenFile implements ModelFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  private readonly byTopic = new Map<string, string>();
  private statements: Statement[] = [];

  constructor(
    private readonly file: ModelFile,
    commentMarks: string,
  ) {
    ({ name: this.name, bytes: this.bytes } = file);
    for (const comment of commentsOf(file, commentMarks)) {
      const statement = statementOf(comment);
      if (statement) this.statements.push(statement);
    }
  }

  text(): string {
    return this.file.text();
  }

  warn(cause: string | undefined, line?: number, topic = cause): void {
    if (cause && topic && !this.byTopic.has(topic))
      this.byTopic.set(topic, atPlace(this.name, line, cause));
  }

  checkRounding(word: string, value: number, line?: number): void {
    this.warn(roundingOf(word, value), line, 'rounding');
  }

  /** A line that is no comment and no data, such as a title, may state as much as a comment. */
  setAside(text: string, line: number): void {
    const statement = statementOf({ line, bytes: new TextEncoder().encode(text) });
    if (statement) this.statements.push(statement);
  }

  /** The comments of that meaning and form. The caller honours them, so they give no warning. */
  take(kind: Meaning, form = /^/): Statement[] {
    const fits = (statement: Statement): boolean =>
      statement.kind === kind && form.test(statement.text);
    const taken = this.statements.filter(fits);
    this.statements = this.statements.filter((statement) => !fits(statement));
    return taken;
  }

  warnings(): string[] {
    for (const statement of this.statements)
      this.warn(unheeded(statement), statement.line, statement.kind);
    return [...this.byTopic.values()];
  }
}

interface Format extends Omit<FormatEntry, 'read'> {
  /** The characters that open a comment. */
  readonly comments?: string;
  read(file: OpenFile, options: ReadOptions): Reading;
}

/** A format whose readings carry the warnings of their file. */
export function defineFormat({ comments = '', read, ...entry }: Format): FormatEntry {
  return {
    ...entry,
    read(given, options) {
      const file = new OpenFile(given, comments);
      const reading = read(file, options);
      return { ...reading, warnings: file.warnings() };
    },
  };
}
