import { InputError } from '@cubewalk/core';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { destinationOf } from './destination.js';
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
  /** A device, a pipe or an open file cannot be replaced, and is written to directly. */
  readonly isStream: boolean;
  /** Where it is open already. What else is written there then neither covers this nor is lost. */
  readonly descriptor?: number;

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
    const { path: destination, isStream, descriptor } = this.attempt(() => destinationOf(path));
    [this.destination, this.isStream, this.descriptor] = [destination, isStream, descriptor];
    if (descriptor !== undefined) this.attempt(() => writeSync(descriptor, new Uint8Array()));
    else if (existing) this.attempt(() => accessSync(path, constants.W_OK));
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
    this.attempt(() => {
      if (this.descriptor !== undefined) writeAll(this.descriptor, content);
      else if (this.isStream) withOpen(this.destination, 'a', (file) => writeAll(file, content));
      else this.replace(content);
    });
  }

  private replace(content: Content): void {
    const draft = this.draftPath();
    try {
      withOpen(draft, 'wx', (file) => {
        writeAll(file, content);
        const replaced = statSync(this.destination, { throwIfNoEntry: false });
        if (replaced) fchmodSync(file, replaced.mode);
        fsyncSync(file);
      });
      renameSync(draft, this.destination);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  private attempt<T>(operation: () => T): T {
    return attempt(`write "${this.path}"`, operation);
  }
}

function withOpen(path: string, flags: string, use: (file: number) => void): void {
  const file = openSync(path, flags);
  try {
    use(file);
  } finally {
    closeSync(file);
  }
}

function writeAll(file: number, content: Content): void {
  for (const piece of typeof content === 'string' ? [content] : content) {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    for (let done = 0; done < bytes.length;) {
      try {
        done += writeSync(file, bytes, done);
      } catch (error) {
        // Node's own standard output does not wait for the reader of a full pipe.
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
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
      named.slice(index + 1).find(([, other]) => placeOf(other) === placeOf(path)) ?? [];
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

/** What a write would replace. Several outputs can share a stream, each through a link of its own. */
function placeOf(path: string): string {
  try {
    const destination = destinationOf(path);
    if (!destination.isStream) return destination.path;
  } catch {
    // Whoever opens the path says what is wrong with it.
  }
  return resolve(path);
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
