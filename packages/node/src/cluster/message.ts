// A job or its outcome on the way through Redis.
import { InputError } from '@cubewalk/core';
import { readFileSync } from 'node:fs';
import { sha256 } from '../files/hash.js';
import { fromBytes } from '../files/typed-json.js';
import type { CellJob, ChainsJob, Job } from '../jobs/job.js';
import { importPlugin } from '../modules/plugins.js';

/** A job, with what a worker must share with its submitter to get the same result. */
export interface Order<J extends Job = ChainsJob | CellJob> {
  readonly version: string;
  readonly plugins: readonly PluginIdentity[];
  readonly job: J;
}

/** Something to compare, and never to load. The hash is of the plugin's own module. */
export interface PluginIdentity {
  readonly name: string;
  readonly hash: string;
}

export function identifyPlugins(urls: readonly string[]): Promise<PluginIdentity[]> {
  return Promise.all(
    urls.map(async (url) => ({
      name: (await importPlugin(url)).name,
      hash: sha256(readFileSync(new URL(url))),
    })),
  );
}

export function decodeMessage(bytes: Uint8Array): unknown {
  try {
    return fromBytes(bytes);
  } catch (error) {
    throw new InputError(`A message from Redis cannot be read: ${(error as Error).message}.`);
  }
}
