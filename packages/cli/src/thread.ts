// What each thread of the pool runs.
import { parentPort } from 'node:worker_threads';
import { workerData } from 'piscina';
import { runJob, type Job } from './jobs/job.js';
import { settle, type Outcome } from './jobs/outcome.js';
import { openWorkspace, type Resources, type Workspace } from './jobs/workspace.js';
import { logToStderr } from './terminal/console.js';

export interface ProgressMessage {
  readonly id: number;
  readonly fraction: number;
}

export interface Reply<Result> {
  readonly outcome: Outcome<Result>;
  readonly seconds: number;
}

interface Task {
  readonly id: number;
  readonly job: Job;
  /** In shared memory, so that sending them with every job costs nothing. */
  readonly files: Resources['files'];
}

logToStderr();
const resources = {
  ...(workerData as Omit<Resources, 'files'>),
  files: new Map<string, Uint8Array>(),
};
let workspace: Workspace | undefined;

export default async function work({ id, job, files }: Task): Promise<Reply<unknown>> {
  const began = performance.now();
  const onProgress = (fraction: number): void =>
    parentPort?.postMessage({ id, fraction } satisfies ProgressMessage);
  resources.files.clear();
  for (const [hash, bytes] of files) resources.files.set(hash, bytes);
  const outcome = await settle(async () =>
    runJob(job, { workspace: (workspace ??= await openWorkspace(resources)), onProgress }),
  );
  return { outcome, seconds: (performance.now() - began) / 1000 };
}
