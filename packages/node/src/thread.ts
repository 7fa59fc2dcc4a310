// What each thread of the pool runs.
import { forgoWasm, NATIVE_CALLS, type ChainResult } from '@cubewalk/core/internal';
import { parentPort, setEnvironmentData } from 'node:worker_threads';
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { makeRoomFor } from './jobs/garbage.js';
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

export default async function work({ id, job, files }: Task): Promise<unknown> {
  const began = performance.now();
  const onProgress = (fraction: number): void =>
    parentPort?.postMessage({ id, fraction } satisfies ProgressMessage);
  if (job.kind === 'chains') makeRoomFor(job.input.segment);
  resources.files.clear();
  for (const [hash, bytes] of files) resources.files.set(hash, bytes);
  const outcome = await settle(async () =>
    runJob(job, (workspace ??= await Workspace.open(resources)), onProgress),
  );
  const reply: Reply<unknown> = { outcome, seconds: (performance.now() - began) / 1000 };
  if (job.kind !== 'chains' || !('result' in outcome)) return reply;
  // A large model's counts are handed over, since copies of them would wait long for collection.
  const counts = (outcome.result as ChainResult[]).flatMap(({ record }) => record?.blocks ?? []);
  return move({
    [transferableSymbol]: counts.map(({ ups }) => ups.buffer),
    [valueSymbol]: reply,
  } as never);
}
