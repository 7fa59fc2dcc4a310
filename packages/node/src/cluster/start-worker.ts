import type { JobAccess } from '@cubewalk/cluster';
import type { Watch } from '@cubewalk/inference';
import { createRegistry, is, WATCH_SCHEMA } from '@cubewalk/inference/internal';
import { toBytes } from '../files/typed-json.js';
import { fitAddressSpace } from '../jobs/address-space.js';
import { settle } from '../jobs/outcome.js';
import { PLACEMENT_SCHEMA, threadCount } from '../jobs/pool.js';
import { loadPlugins } from '../modules/plugins.js';
import { FileCache } from './file-cache.js';
import { loadCluster, redisUrl } from './load.js';
import { decodeMessage, identifyPlugins } from './message.js';

export interface WorkerOptions extends Pick<Watch, 'onNote'> {
  /**
   * @default the URL in CUBEWALK_REDIS_URL
   * @example 'redis://queue.example:6379'
   */
  readonly redis?: string | true;
  /**
   * The only plugins that its jobs can use, by path or package name.
   * @default []
   */
  readonly plugins?: readonly string[];
  /** @default all cores */
  readonly threads?: number;
}

const WORKER_SCHEMA: is.Schema<WorkerOptions> = {
  ...PLACEMENT_SCHEMA,
  plugins: is.listOf(is.text),
  onNote: WATCH_SCHEMA.onNote,
};

export interface RunningWorker {
  /** Redis's host and port. */
  readonly redis: string;
  readonly threads: number;
  readonly plugins: string[];
  /** Stops at once. The jobs under way go to other workers. */
  close(): Promise<void>;
}

/**
 * Takes jobs from a Redis until it is closed.
 * @example
 * const worker = await startWorker({ redis: 'redis://queue.example', plugins: ['./mine.ts'] });
 */
export async function startWorker(options: WorkerOptions = {}): Promise<RunningWorker> {
  const { redis = true, threads, plugins: names, onNote } = is.checked(options, WORKER_SCHEMA);
  const url = redisUrl(redis);
  fitAddressSpace(onNote);
  const slots = threadCount(threads);
  const { urls, plugins: loaded } = await loadPlugins(names);
  // A faulty plugin is found now, and not by the first job.
  createRegistry(loaded);
  const plugins = await identifyPlugins(urls);
  const [{ serve }, { threadPool }, { acceptOrder }] = await Promise.all([
    loadCluster(),
    import('../jobs/thread-pool.js'),
    import('./accept-order.js'),
  ]);
  // Even one job at a time has a thread, since this one must stay free to hold the job's lock.
  const pool = threadPool({ plugins: urls, files: new Map(), modules: new Map() }, slots);
  const cache = new FileCache();
  let isClosed = false;

  async function compute(input: Uint8Array, access: JobAccess): Promise<Uint8Array> {
    const outcome = await settle(async () => {
      const { job } = acceptOrder(decodeMessage(input), plugins);
      const files = await cache.filesOf(job.input.model, access);
      const began = performance.now();
      onNote?.(`Started a ${job.kind} job.`);
      const result = await pool.run(job, access.onProgress, files);
      onNote?.(
        `Finished a ${job.kind} job in ${((performance.now() - began) / 1000).toFixed(2)} s.`,
      );
      return result;
    });
    // A job that closing cut off has not failed: its lock runs out, and another worker takes it.
    if (isClosed) return new Promise(() => {});
    if ('error' in outcome) onNote?.(`A job failed: ${outcome.error.message}`);
    return toBytes(outcome);
  }

  try {
    const service = await serve(url, { slots, compute, onNote });
    return {
      redis: service.place,
      threads: slots,
      plugins: plugins.map(({ name }) => name),
      async close() {
        isClosed = true;
        await service.close();
        await pool.close();
      },
    };
  } catch (error) {
    await pool.close();
    throw error;
  }
}
