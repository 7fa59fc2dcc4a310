import { Piscina } from 'piscina';
import type { Resources } from '../model/model-spec.js';
import { THREAD_MODULE } from '../own-files.js';
import { addressSpace } from './address-space.js';
import type { Job, JobResult } from './job.js';
import { NativeCalls } from './native-calls.js';
import { unwrap, type ProgressMessage, type Reply } from './outcome.js';
import type { Pool } from './pool.js';

export interface ThreadPool extends Pool {
  /** What the finished jobs took, by their threads' own clocks. */
  readonly busySeconds: number;
  /** `files` stands in for those of the resources. */
  run<J extends Job>(
    job: J,
    onProgress?: (fraction: number) => void,
    files?: Resources['files'],
  ): Promise<JobResult<J>>;
}

export function threadPool({ files: ownFiles, ...code }: Resources, size: number): ThreadPool {
  // A thread that loads ONNX Runtime cannot set this for the process itself.
  process.env.ORT_DISABLE_TELEMETRY = '1';
  const nativeCalls = new NativeCalls();
  const threads = new Piscina({
    filename: THREAD_MODULE,
    minThreads: size,
    maxThreads: size,
    workerData: { ...code, hasWasm: addressSpace().hasWasm, nativeCalls: nativeCalls.words },
    // Inherited flags, such as --input-type, can keep a thread from starting.
    execArgv: [],
  });
  const listeners = new Map<number, ((fraction: number) => void) | undefined>();
  threads.on('message', ({ id, fraction }: ProgressMessage) => listeners.get(id)?.(fraction));
  // A thread's failure also rejects its job, which is where it is handled.
  threads.on('error', () => {});
  let [jobs, busySeconds] = [0, 0];
  return {
    size,
    get busySeconds() {
      return busySeconds;
    },
    async run(job, onProgress, files = ownFiles) {
      const id = jobs++;
      listeners.set(id, onProgress);
      try {
        const { outcome, seconds }: Reply<never> = await threads.run({ id, job, files });
        busySeconds += seconds;
        return unwrap(outcome);
      } finally {
        listeners.delete(id);
      }
    },
    close() {
      nativeCalls.close();
      return threads.destroy();
    },
  };
}
