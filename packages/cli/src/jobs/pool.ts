import { requireInteger } from '@cubewalk/core';
import { availableParallelism } from 'node:os';
import type { RedisChoice } from '../cluster/load.js';
import { runJob, type Job, type JobKind, type JobResult } from './job.js';
import type { Resources, Workspace } from './workspace.js';

/** Where jobs run. Any number may be handed in at once. */
export interface Pool {
  /** How many run at a time. */
  readonly size: number;
  run<K extends JobKind>(
    job: Job<K>,
    onProgress?: (fraction: number) => void,
  ): Promise<JobResult<K>>;
  /** Ends the pool, and any job that is still in it. With `keep`, a cluster keeps what is done. */
  close(options?: { readonly keep?: boolean }): Promise<void>;
}

/** Where a request's jobs run. The result does not depend on it. */
export interface Placement {
  /** Default: all cores, where that pays. */
  readonly threads?: number;
  /** Hands the jobs to the workers of this Redis. `true` takes the URL in CUBEWALK_REDIS_URL. */
  readonly redis?: RedisChoice;
}

/** What jobs are resolved through in this thread, and what another needs for the same. */
export interface Home {
  readonly resources: Resources;
  readonly workspace: Workspace;
}

/** Closes the pool after the work. Only a run that was interrupted has something to resume from. */
export async function closeAfter<T>(pool: Pick<Pool, 'close'>, work: () => Promise<T>): Promise<T> {
  let keep = false;
  try {
    return await work();
  } catch (error) {
    keep = (error as Error | undefined)?.name === 'AbortError';
    throw error;
  } finally {
    await pool.close({ keep });
  }
}

const MAX_THREADS = 1024;

/** The threads that were asked for, or else the cores. */
export function threadCount(asked?: number): number {
  if (asked !== undefined) requireInteger('The number of threads', asked, 1, MAX_THREADS);
  return asked ?? availableParallelism();
}

/** A pool of `size` threads. With a size of 1, jobs run in this thread. */
export async function openPool(home: Home, size: number): Promise<Pool> {
  if (size <= 1) return inlinePool(home.workspace);
  const { threadPool } = await import('./thread-pool.js');
  return threadPool(home.resources, size);
}

function inlinePool(workspace: Workspace): Pool {
  let queue: Promise<unknown> = Promise.resolve();
  let closed = false;
  return {
    size: 1,
    run(job, onProgress) {
      const result = queue.then(() => {
        if (closed) throw new Error('The pool was closed.');
        return runJob(job, { workspace, onProgress });
      });
      // The pause lets signals and timers in between jobs.
      queue = result.catch(() => {}).then(() => new Promise(setImmediate));
      return result;
    },
    close: async () => void (closed = true),
  };
}
