import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { attempt } from '../files/errors.js';
import type { OutputFile } from '../files/output-file.js';

/**
 * Holds a run's packed draws on disk until their number is known. They come in chunks, each with
 * the same number of bytes for every chain. The file has no name, so that nothing is left behind.
 */
export class Spool {
  /** The bytes that one chain has in each chunk. */
  readonly chunks: number[] = [];
  private readonly file: number;

  constructor(
    private readonly output: OutputFile,
    private readonly chains: number,
  ) {
    const path = output.isStream
      ? join(tmpdir(), basename(output.draftPath()))
      : output.draftPath();
    this.file = this.attempt(() => openSync(path, 'ax+'));
    rmSync(path);
  }

  /** Adds a chunk: the bytes of each chain in turn. */
  append(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    this.attempt(() => writeFileSync(this.file, chunk));
    this.chunks.push(chunk.length / this.chains);
  }

  /** Each chunk's part for `count` chains from `first` on. */
  *read(first = 0, count = this.chains): Generator<Uint8Array> {
    let start = 0;
    for (const size of this.chunks) {
      const bytes = new Uint8Array(count * size);
      this.attempt(() => readSync(this.file, bytes, 0, bytes.length, start + first * size));
      yield bytes;
      start += this.chains * size;
    }
  }

  close(): void {
    closeSync(this.file);
  }

  private attempt<T>(operation: () => T): T {
    return attempt(`write the draws for "${this.output.path}"`, operation);
  }
}
