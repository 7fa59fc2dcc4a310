import { InputError } from '@cubewalk/core';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { attempt } from './errors.js';

export type Content = Iterable<string | Uint8Array>;

let drafts = 0;

/**
 * A file that is written whole or not at all: an existing one is replaced only by a finished one.
 * Make it before the work starts, since that is when a bad path is found.
 */
export class OutputFile {
  /** In lower case, with its dot. */
  readonly extension: string;
  /** Where the bytes go, through any link. */
  private readonly destination: string;
  /** A device or a pipe cannot be replaced, and is written to directly. */
  readonly isStream: boolean;

  constructor(
    readonly path: string,
    extensions?: readonly string[],
  ) {
    this.extension = extname(path).toLowerCase();
    if (extensions && !extensions.includes(this.extension)) {
      throw new InputError(
        `Cannot write "${path}": its name must end in ${extensions.join(' or ')}.`,
      );
    }
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory() || /(^|[/\\])$/.test(path)) {
      throw new InputError(`Cannot write "${path}": it is a folder.`);
    }
    this.isStream = existing !== undefined && !existing.isFile();
    this.destination = existing?.isFile() ? realpathSync(path) : path;
    if (existing) this.attempt(() => accessSync(path, constants.W_OK));
    if (this.isStream) return;
    const trial = this.draftPath();
    this.attempt(() => closeSync(openSync(trial, 'wx')));
    rmSync(trial);
  }

  /** An unused name beside the file, and so on the same disk. */
  draftPath(): string {
    const name = `.${basename(this.destination).slice(0, 60)}.${process.pid}-${Date.now()}-${drafts++}.part`;
    return join(dirname(this.destination), name);
  }

  write(content: Content): void {
    const path = this.isStream ? this.destination : this.draftPath();
    this.attempt(() => {
      try {
        this.writeTo(path, content);
        if (!this.isStream) renameSync(path, this.destination);
      } finally {
        if (!this.isStream) rmSync(path, { force: true });
      }
    });
  }

  private writeTo(path: string, content: Content): void {
    const file = openSync(path, this.isStream ? 'w' : 'wx');
    try {
      for (const piece of typeof content === 'string' ? [content] : content)
        writeFileSync(file, piece);
      if (this.isStream) return;
      const replaced = statSync(this.destination, { throwIfNoEntry: false });
      if (replaced) fchmodSync(file, replaced.mode);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
  }

  private attempt<T>(operation: () => T): T {
    return attempt(`write "${this.path}"`, operation);
  }
}

/** The file, where a path is given. */
export function outputFile(path?: string, extensions?: readonly string[]): OutputFile | undefined {
  return path === undefined ? undefined : new OutputFile(path, extensions);
}

/** Refuses outputs, given by their options' names, that would replace an input or each other. */
export function requireSeparateFiles(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly unknown[],
): void {
  const named = Object.entries(outputs).filter((entry): entry is [string, string] =>
    Boolean(entry[1]),
  );
  for (const [index, [option, path]] of named.entries()) {
    const [twin] =
      named.slice(index + 1).find(([, other]) => resolve(other) === resolve(path)) ?? [];
    if (twin)
      throw new InputError(`--${option} and --${twin} name the same file. Give each its own.`);
    const input = inputs.find((other) => typeof other === 'string' && isSameFile(path, other));
    if (input) {
      throw new InputError(
        `--${option} would write over "${input}", which is read. Name another file.`,
      );
    }
  }
}

function isSameFile(one: string, other: string): boolean {
  try {
    const [a, b] = [one, other].map((path) => statSync(path, { bigint: true }));
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    // Whoever opens the path says what is wrong with it.
    return false;
  }
}
