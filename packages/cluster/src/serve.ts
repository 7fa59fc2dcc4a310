import { InputError } from '@cubewalk/core';
import { Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { connect } from './connect.js';
import { digest } from './digest.js';
import { DIGEST, PREFIX, QUEUE, removeIdleQueue, type Ticket } from './layout.js';
import { RunStore } from './run-store.js';

export interface JobAccess {
  /** A file of the job's run, by its SHA-256 in hex. */
  file(hash: string): Promise<Uint8Array>;
  onProgress(fraction: number): void;
}

export interface ServeOptions {
  /** How many jobs to take at a time. */
  readonly slots: number;
  /** It must leave this thread free, which keeps the job's lock alive. */
  compute(input: Uint8Array, access: JobAccess): Promise<Uint8Array>;
  readonly onNote?: (note: string) => void;
}

export interface Service {
  /** Host and port, without any password. */
  readonly place: string;
  /** Stops at once. The jobs under way go to other workers. */
  close(): Promise<void>;
}

const LOCK_MS = 5000;
const STALLED_CHECK_MS = 1000;
/** A job that has outlived so many workers is taken for what kills them. */
const MAX_LOST_WORKERS = 5;

/** Takes jobs from a Redis until it is closed. */
export async function serve(url: string, options: ServeOptions): Promise<Service> {
  const { redis, place } = await connect(url);
  let isUp = true;
  const note = (up: boolean, text: string): void => {
    if (up !== isUp) options.onNote?.(text);
    isUp = up;
  };
  redis.on('reconnecting', () => note(false, `Lost Redis at ${place}. Trying again.`));
  redis.on('ready', () => note(true, `Redis at ${place} is back.`));

  // A job can outlast its run, and then nobody else is left to clear the queue.
  const tidy = (): Promise<void> => removeIdleQueue(redis).catch(() => {});
  const worker = new Worker<Ticket>(QUEUE, (job) => take(redis, job, options), {
    connection: redis,
    prefix: PREFIX,
    // Submitters add up the names to learn how many jobs can run at a time.
    name: String(options.slots),
    concurrency: options.slots,
    lockDuration: LOCK_MS,
    stalledInterval: STALLED_CHECK_MS,
    maxStalledCount: MAX_LOST_WORKERS,
  })
    .on('error', () => {})
    .on('completed', tidy)
    .on('failed', tidy);
  await worker.waitUntilReady();
  return {
    place,
    async close() {
      await worker.close(true);
      if (isUp) await tidy();
      redis.disconnect();
    },
  };
}

async function take(redis: Redis, queued: Job<Ticket>, { compute }: ServeOptions): Promise<void> {
  const { run, job } = Object(queued.data) as Ticket;
  if (!DIGEST.test(run) || !DIGEST.test(job)) throw new Error('it is not a job of cubewalk');
  const store = new RunStore(redis, run);
  const input = await store.read(`input:${job}`);
  // Its run has ended, or another worker has done it.
  if (!input || (await store.has(`result:${job}`))) return;
  const result = await compute(input, {
    async file(hash) {
      const bytes = DIGEST.test(hash) ? await store.read(`file:${hash}`) : undefined;
      if (!bytes || digest(bytes) !== hash)
        throw new InputError('A file of the job is missing from Redis, or damaged.');
      return bytes;
    },
    onProgress: (fraction) => void queued.updateProgress(fraction).catch(() => {}),
  });
  await store.write(`result:${job}`, result);
  await store.remove([`input:${job}`]);
}
