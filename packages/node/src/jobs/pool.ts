import { is } from '@cubewalk/inference/internal';
import { availableParallelism } from 'node:os';
import { addressSpace } from './address-space.js';
import type { Job, JobResult } from './job.js';

/** Threads or a cluster. Any number of jobs may be handed in at once. */
export interface Pool {
  /** How many run at a time. */
  readonly size: number;
  run<J extends Job>(job: J, onProgress?: (fraction: number) => void): Promise<JobResult<J>>;
  /** Ends the pool, and any job that is still in it. With `keep`, a cluster keeps what is done. */
  close(options?: { readonly keep?: boolean }): Promise<void>;
}

export interface ThreadOptions {
  /**
   * The result does not depend on it.
   * @default all cores, where that pays
   */
  readonly threads?: number;
}

/** Where jobs run. The result does not depend on it. */
export interface Placement extends ThreadOptions {
  /**
   * Hands the jobs to the workers of this Redis. `true` takes the URL in CUBEWALK_REDIS_URL.
   * @default none
   * @example 'redis://queue.example:6379'
   */
  readonly redis?: string | true;
}

const MAX_THREADS = 1024;

export const THREAD_SCHEMA: is.Schema<ThreadOptions> = { threads: is.integer(1, MAX_THREADS) };
export const PLACEMENT_SCHEMA: is.Schema<Placement> = {
  ...THREAD_SCHEMA,
  redis: is.check('a URL or true', (value) => value === true || typeof value === 'string'),
};

/** The threads that were asked for, or else the cores, as far as they fit. */
export function threadCount(asked?: number): number {
  return Math.max(1, Math.min(asked ?? availableParallelism(), addressSpace().workers));
}

/** Closes the pool after the work. Only work that was interrupted has something to resume from. */
export async function closeAfter<P extends Pick<Pool, 'close'>, Result>(
  pool: P,
  work: (pool: P) => Promise<Result>,
): Promise<Result> {
  let keep = false;
  try {
    return await work(pool);
  } catch (error) {
    keep = (error as Error | undefined)?.name === 'AbortError';
    throw error;
  } finally {
    await pool.close({ keep });
  }
}
