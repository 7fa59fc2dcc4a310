import { InputError } from '@cubewalk/core';
import { toBytes } from '../files/typed-json.js';
import type { Job, JobResult } from '../jobs/job.js';
import { unwrap, type Outcome } from '../jobs/outcome.js';
import type { Pool } from '../jobs/pool.js';
import type { Resources } from '../model/model-spec.js';
import { version } from '../own-files.js';
import { loadCluster, redisUrl, type RedisChoice } from './load.js';
import { decodeMessage, identifyPlugins, type Order } from './message.js';

export interface ClusterPool extends Pool {
  /** Stores a state that stands for all results so far, for the same run when it is started again. */
  saveState(state: Uint8Array): Promise<void>;
  loadState(): Promise<Uint8Array | undefined>;
}

/** The workers of a Redis. `run` is JSON that tells this run from others, and stays on a restart. */
export async function clusterPool(
  resources: Resources,
  redis: RedisChoice,
  run: unknown,
  onNote?: (note: string) => void,
): Promise<ClusterPool> {
  if (resources.modules.size > 0) {
    throw new InputError(
      'A target module cannot go to Redis, since a worker loads no code that a job names. ' +
        'Make it a target of a plugin, and give --plugin both here and to each worker.',
    );
  }
  const url = redisUrl(redis);
  const needs = { version: version(), plugins: await identifyPlugins(resources.plugins) };
  const { openSubmitter } = await loadCluster();
  const submitter = await openSubmitter(url, {
    run: JSON.stringify([needs, run]),
    files: resources.files,
    onNote,
  });
  return {
    get size() {
      return Math.max(1, submitter.slots);
    },
    async run<J extends Job>(job: J, onProgress?: (fraction: number) => void) {
      const order: Order<J> = { ...needs, job };
      const reply = await submitter.run(toBytes(order), onProgress);
      return unwrap(decodeMessage(reply) as Outcome<JobResult<J>>);
    },
    saveState: (state) => submitter.saveState(state),
    loadState: () => submitter.loadState(),
    close: (options) => submitter.close(options),
  };
}
