// What each thread of the pool runs.
import { forgoWasm, NATIVE_CALLS } from '@cubewalk/core/internal';
import { parentPort, setEnvironmentData } from 'node:worker_threads';
import { workerData } from 'piscina';
import { runJob, type Job } from './jobs/job.js';
import { settle, type ProgressMessage, type Reply } from './jobs/outcome.js';
import { Workspace } from './jobs/workspace.js';
import type { Resources } from './model/model-spec.js';

interface Task {
  readonly id: number;
  readonly job: Job;
  /** In shared memory, so that sending them with every job costs nothing. */
  readonly files: Resources['files'];
}

// A thread's stdout is the process's, where a result may be on its way.
console.log = console.info = console.debug = console.error;
const { hasWasm, nativeCalls, ...code } = workerData as Omit<Resources, 'files'> & {
  hasWasm: boolean;
  nativeCalls: Int32Array;
};
setEnvironmentData(NATIVE_CALLS.key, nativeCalls);
if (!hasWasm) forgoWasm();
const resources = { ...code, files: new Map<string, Uint8Array>() };
let workspace: Workspace | undefined;

export default async function work({ id, job, files }: Task): Promise<Reply<unknown>> {
  const began = performance.now();
  const onProgress = (fraction: number): void =>
    parentPort?.postMessage({ id, fraction } satisfies ProgressMessage);
  resources.files.clear();
  for (const [hash, bytes] of files) resources.files.set(hash, bytes);
  const outcome = await settle(async () =>
    runJob(job, (workspace ??= await Workspace.open(resources)), onProgress),
  );
  return { outcome, seconds: (performance.now() - began) / 1000 };
}
