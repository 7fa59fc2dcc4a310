import { InputError } from '@cubewalk/core';
import { attempt, OutputFile, type Content } from '@cubewalk/node/internal';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { EXPERIMENTS } from '../experiments.js';

const NAMES = [
  'index.html',
  'overview.svg',
  ...EXPERIMENTS.map(({ id }) => `${id}.svg`),
  ...['results', 'claims', 'bounds', 'theorems'].map((name) => `${name}.csv`),
];

/** Finds a bad path at once, and touches no file until all the new ones are ready. */
export class OutputFolder {
  private readonly files: OutputFile[];

  constructor(path: string) {
    attempt(`make the folder "${path}"`, () => {
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
        throw new InputError(`Cannot write into "${path}": it is a file. Name a folder.`);
      }
      mkdirSync(path, { recursive: true });
    });
    this.files = NAMES.map((name) => new OutputFile(join(path, name)));
  }

  /** Gives the paths. Other files in the folder are left as they are. */
  write(contents: Readonly<Record<string, Content>>): string[] {
    this.files.forEach((file, i) => file.write(contents[NAMES[i]]));
    return this.files.map(({ path }) => path);
  }
}
