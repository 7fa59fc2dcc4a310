import type { Watch } from '@cubewalk/inference';
import {
  runTasks,
  type Answer,
  type EliminationTask,
  type Host,
} from '@cubewalk/inference/internal';
import { closeAfter, threadCount } from '../jobs/pool.js';

/** Threads take a while to start and to warm up. */
const SECONDS_THAT_PAY = 1;
/** A shorter case costs more to send than to solve. */
const SECONDS_TO_SEND = 0.002;
const BYTES_PER_THREAD = 64 * 2 ** 20;

/** Shares an elimination's cases among as many threads as have room in `bytes`. */
export async function solveCases(
  tasks: readonly EliminationTask[],
  bytes: number,
  watch: Watch,
  { here, threads }: { here: Host; threads?: number },
): Promise<Answer[]> {
  const isLong = ({ seconds }: EliminationTask): boolean => seconds > SECONDS_TO_SEND;
  const long = tasks.filter(isLong);
  const largest = long.reduce((most, task) => Math.max(most, task.bytes), 0);
  // A thread may hold an outgrown array too, until it is collected.
  const room = Math.floor(bytes / (2 * largest + BYTES_PER_THREAD));
  const size = Math.min(threadCount(threads), long.length, room);
  const pays = long.reduce((sum, { seconds }) => sum + seconds, 0) > SECONDS_THAT_PAY;
  if (size <= 1 || (threads === undefined && !pays)) return here.solveCases(tasks, bytes, watch);

  const short = tasks.filter((task) => !isLong(task));
  const near = await here.solveCases(short, bytes, { signal: watch.signal });
  const { threadPool } = await import('../jobs/thread-pool.js');
  const nothing = { plugins: [], files: new Map(), modules: new Map() };
  const far = await closeAfter(threadPool(nothing, size), (pool) =>
    runTasks(
      long,
      {
        isParallel: true,
        run: (input, report) => pool.run({ kind: 'elimination', input }, report),
      },
      {
        signal: watch.signal,
        onProgress: ({ fraction }) => watch.onProgress?.({ stage: 'eliminating', fraction }),
      },
    ),
  );
  const [nears, fars] = [near.values(), far.values()];
  return tasks.map((task) => (isLong(task) ? fars : nears).next().value as Answer);
}
