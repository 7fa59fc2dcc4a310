import { InputError, type KernelChoice } from '@cubewalk/core';
import type { RunState } from '@cubewalk/core/internal';
import { existsSync, statSync } from 'node:fs';
import type { ClusterPool } from '../cluster/cluster-pool.js';
import { OutputFile } from '../files/output-file.js';
import { accessBytes, accessFile } from '../files/random-access.js';
import { encodeCheckpoint, peekSettings, readCheckpoint, type Saved } from './format.js';
import type { Spool } from '../outputs/spool.js';

const SHORTEST_INTERVAL_MS = 500;
/** The pause between two saves, in units of the time that one takes. */
const WORK_PER_SAVE = 20;
const FORMER_DEFAULT_KERNELS = ['dmaps', 'gibbs-sweep'];

/** Where a run's state is kept. */
export interface CheckpointStore {
  /** For messages. */
  readonly name: string;
  read(onChunk: (chunk: Uint8Array) => void): Saved | undefined;
  write(content: Iterable<Uint8Array>): void;
}

export function fileStore(path: string): CheckpointStore {
  const file = new OutputFile(path);
  const name = `"${path}"`;
  if (file.descriptor !== undefined) {
    throw new InputError(
      `The checkpoint ${name} is an open stream, and could not be read back. Name a file of its own.`,
    );
  }
  return {
    name,
    read(onChunk) {
      // An empty file, as mktemp leaves one, holds nothing that could be lost.
      if (!statSync(path, { throwIfNoEntry: false })?.size) return undefined;
      return accessFile(path, (content) => readCheckpoint(name, content, onChunk));
    },
    write: (content) => file.write(content),
  };
}

/** The kernel of the run in this file, where that was once a default and so may not be named. */
export function formerDefaultKernel(path: string): string | undefined {
  if (!existsSync(path) || !statSync(path).isFile()) return undefined;
  const kernel = accessFile(path, peekSettings)?.kernel;
  return FORMER_DEFAULT_KERNELS.find((former) => former === kernel);
}

export async function redisStore(pool: ClusterPool): Promise<CheckpointStore> {
  const name = 'the state in Redis';
  const stored = await pool.loadState();
  let isBusy = false;
  return {
    name,
    read: (onChunk) => stored && readCheckpoint(name, accessBytes(stored), onChunk),
    write(content) {
      if (isBusy) return;
      isBusy = true;
      const free = (): void => void (isBusy = false);
      // It is sent while the next jobs run, and those fail for whatever this fails for.
      pool.saveState(Buffer.concat([...content])).then(free, free);
    },
  };
}

/** Saves a run now and then in each store, and finds the state from which the same run resumes. */
export class Checkpoint {
  /** From the first store that holds one. */
  readonly earlier?: { readonly state: RunState<KernelChoice>; readonly from: string };
  private unsaved?: RunState<KernelChoice>;
  private due = 0;

  /** A setting that is `undefined` is taken from the checkpoint, as a seed that was not given is. */
  constructor(
    private readonly stores: readonly CheckpointStore[],
    private readonly settings: Saved['settings'],
    private readonly spool?: Spool,
  ) {
    for (const { name, read } of stores) {
      const saved = read((chunk) => spool?.append(chunk));
      if (!saved) continue;
      requireSameRun(name, { ...saved.settings, seed: String(saved.state.seed) }, settings);
      this.earlier = { state: saved.state, from: name };
      break;
    }
  }

  offer(state: RunState<KernelChoice>): void {
    this.unsaved = state;
    if (performance.now() >= this.due) this.flush();
  }

  flush(): void {
    const { settings, unsaved: state } = this;
    if (!state) return;
    const began = performance.now();
    for (const store of this.stores) store.write(encodeCheckpoint({ settings, state }, this.spool));
    const ended = performance.now();
    this.due = ended + Math.max(SHORTEST_INTERVAL_MS, WORK_PER_SAVE * (ended - began));
    this.unsaved = undefined;
  }
}

function requireSameRun(place: string, saved: Saved['settings'], wanted: Saved['settings']): void {
  for (const [name, value] of Object.entries(wanted)) {
    const [then, now] = [saved[name] ?? null, value].map((setting) => JSON.stringify(setting));
    if (value === undefined || then === now) continue;
    const difference = name === 'model' ? 'another model' : `${name} ${then}, not ${now}`;
    throw new InputError(
      `The checkpoint ${place} is of a run with ${difference}. ` +
        "Repeat that run's command, or name another checkpoint file.",
    );
  }
}
