// A checkpoint is one file:
//   the line "cubewalk checkpoint VERSION BYTES", where BYTES is the length of the JSON after it
//   the JSON of a `Saved`, and the bytes of its typed arrays (see typed-json.ts)
//   the draws, as `StateSpace.pack` writes them, in the chunks that `Saved.chunks` lists
//   the SHA-256 of all the above
import { InputError, type KernelChoice } from '@cubewalk/core';
import type { RunState } from '@cubewalk/core/internal';
import { createHash } from 'node:crypto';
import type { RandomAccess } from '../files/random-access.js';
import { decodeTyped, encodeTyped } from '../files/typed-json.js';
import type { Spool } from '../outputs/spool.js';

const VERSION = 1;
const FIRST_LINE = /^cubewalk checkpoint (\d+) (\d+)\n/;
const HASH_BYTES = 32;
const PIECE_BYTES = 2 ** 20;

export interface Saved {
  /** What must be the same for a run to resume from here. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly state: RunState<KernelChoice>;
  /** The bytes that one chain has in each chunk of draws. */
  readonly chunks: readonly number[];
}

export function* encodeCheckpoint(
  saved: Omit<Saved, 'chunks'>,
  spool?: Spool,
): Generator<Uint8Array> {
  const { text, arrays } = encodeTyped({ ...saved, chunks: spool?.chunks ?? [] });
  const head = Buffer.from(`cubewalk checkpoint ${VERSION} ${Buffer.byteLength(text)}\n${text}`);
  const hash = createHash('sha256');
  for (const pieces of [[head], arrays, spool?.read() ?? []]) {
    for (const piece of pieces) {
      hash.update(piece);
      yield piece;
    }
  }
  yield hash.digest();
}

/** Reads a checkpoint, and hands its draws to `onChunk`. */
export function readCheckpoint(
  name: string,
  content: RandomAccess,
  onChunk: (chunk: Uint8Array) => void,
): Saved {
  const [line, version, length] = FIRST_LINE.exec(content.read(0, 64).toString('latin1')) ?? [];
  if (line === undefined) {
    throw new InputError(
      `${name} is not a cubewalk checkpoint, and is left as it is. Name another file.`,
    );
  }
  if (Number(version) !== VERSION) {
    throw new InputError(
      `${name} has checkpoint format ${version}, and this cubewalk reads ${VERSION}. Upgrade cubewalk.`,
    );
  }
  if (!isIntact(content)) {
    throw new InputError(
      `The checkpoint ${name} is damaged or cut short. Restore it, or remove it to start anew.`,
    );
  }
  let position = line.length;
  const next = (count: number): Buffer => content.read((position += count) - count, count);
  const saved = decodeTyped(next(Number(length)).toString(), next) as Saved;
  for (const size of saved.chunks) onChunk(next(size * saved.state.chains.length));
  return saved;
}

/** The settings alone, from the head of a file that has not been checked. */
export function peekSettings(content: RandomAccess): Saved['settings'] | undefined {
  const [line, , length] = FIRST_LINE.exec(content.read(0, 64).toString('latin1')) ?? [];
  if (line === undefined || Number(length) > content.size) return undefined;
  try {
    return (JSON.parse(content.read(line.length, Number(length)).toString()) as Saved).settings;
  } catch {
    // `readCheckpoint` says what is wrong with it.
    return undefined;
  }
}

function isIntact(content: RandomAccess): boolean {
  const end = content.size - HASH_BYTES;
  const hash = createHash('sha256');
  for (let at = 0; at < end; at += PIECE_BYTES)
    hash.update(content.read(at, Math.min(PIECE_BYTES, end - at)));
  return end > 0 && hash.digest().equals(content.read(end, HASH_BYTES));
}
