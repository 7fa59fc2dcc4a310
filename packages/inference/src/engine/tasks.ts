import { untilStopped } from '@cubewalk/core/internal';
import type { Watch } from './watch.js';

export interface Task {
  /** A rough estimate, for the order of the work and for its progress. */
  readonly seconds: number;
}

export interface TaskRunner<T, Result> {
  /** Whether it takes all tasks at once. Otherwise it computes in this thread. */
  readonly isParallel: boolean;
  run(task: T, onProgress: (fraction: number) => void): Result | Promise<Result>;
}

const MILLISECONDS_BETWEEN_YIELDS = 50;

/** Runs independent tasks. The results keep the tasks' order. */
export async function runTasks<T extends Task, Result>(
  tasks: readonly T[],
  runner: TaskRunner<T, Result>,
  { signal, onProgress }: Watch,
): Promise<Result[]> {
  const total = tasks.reduce((sum, { seconds }) => sum + seconds, 0);
  const fractions = tasks.map(() => 0);
  const done = { tasks: 0, seconds: 0 };
  const results: Result[] = [];
  function advance(index: number, fraction: number): void {
    done.seconds += Math.max(0, fraction - fractions[index]) * tasks[index].seconds;
    fractions[index] = Math.max(fractions[index], fraction);
    onProgress?.({
      stage: `${done.tasks} of ${tasks.length} done`,
      fraction: Math.min(1, done.seconds / total),
    });
  }
  async function run(index: number): Promise<void> {
    results[index] = await runner.run(tasks[index], (fraction) => advance(index, fraction));
    done.tasks++;
    advance(index, 1);
  }

  signal?.throwIfAborted();
  advance(0, 0);
  // The longest go first, so that no thread is left with one at the end.
  const order = [...tasks.keys()].sort((a, b) => tasks[b].seconds - tasks[a].seconds);
  if (runner.isParallel) await untilStopped(Promise.all(order.map(run)), signal);
  else await inTurn(order, run, signal);
  signal?.throwIfAborted();
  return results;
}

async function inTurn(
  order: readonly number[],
  run: (index: number) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  let lastYield = performance.now();
  for (const index of order) {
    if (signal?.aborted) return;
    await run(index);
    if (performance.now() - lastYield < MILLISECONDS_BETWEEN_YIELDS) continue;
    // Without a turn of the event loop, no signal or timer could be heard.
    await new Promise((resolve) => setTimeout(resolve));
    lastYield = performance.now();
  }
}
