// Where a question's work is done: in this thread, on others, or on a cluster.
import { InputError } from '@cubewalk/core';
import type { CellResult, Watch } from '@cubewalk/inference';
import { inlineHost, runTasks, type CellTask, type Host } from '@cubewalk/inference/internal';
import type { ClusterPool } from '../cluster/cluster-pool.js';
import { runJob, type CellJob } from '../jobs/job.js';
import { closeAfter, threadCount, type Placement, type Pool } from '../jobs/pool.js';
import type { Workspace } from '../jobs/workspace.js';
import type { ModelSpec, Resources } from '../model/model-spec.js';
import type { OpenModel } from '../model/open-model.js';
import { withIslands } from './islands.js';
import { pooledEngine } from './pooled-engine.js';
import { solveCases } from './solve-cases.js';

/** Threads take a while to start and to warm up. */
const SECONDS_THAT_PAY = 1;
const MEMORY_BUDGET = 2 ** 31;

export function hostOf(opened: OpenModel, placement: Placement, onNote?: Watch['onNote']): Host {
  const here = inlineHost(opened.registry, opened.model);
  const { threads, redis } = placement;
  // A case and an island are plain data, and so can leave this thread where its model cannot.
  const anyModel: Host = {
    ...here,
    solveCases: (...task) => solveCases(...task, { here, threads }),
    withIslands: (most, work) => withIslands(Math.min(most, threadCount(threads)), work),
  };
  if (!mayLeaveThread(opened.obstacle, placement, onNote)) return anyModel;
  return {
    ...anyModel,
    threads: threadCount(threads),
    withEngine: (work) => closeAfter(pooledEngine(opened, threads), work),
    analyzeCells(cells, watch) {
      if (redis === undefined && poolSize(cells, threads) <= 1)
        return here.analyzeCells(cells, watch);
      const { spec, resources } = opened.portable();
      return analyzeCells(
        cells.map((cell) => ({ ...cell, model: spec })),
        resources,
        placement,
        watch,
      );
    },
  };
}

/** Threads change no result, so doing without them takes only a note. A cluster was asked for. */
function mayLeaveThread(
  obstacle: string | undefined,
  { threads = 1, redis }: Placement,
  onNote?: Watch['onNote'],
): boolean {
  if (obstacle === undefined) return true;
  if (redis !== undefined) throw new InputError(`The work cannot go to Redis. ${obstacle}`);
  if (threads > 1) onNote?.(`Running on one thread. ${obstacle}`);
  return false;
}

/** Lends `work` the workers of a Redis. `run` is JSON that tells this run from others. */
export async function withCluster<Result>(
  resources: Resources,
  { redis, run, onNote }: { redis: string | true; run: unknown } & Pick<Watch, 'onNote'>,
  work: (pool: ClusterPool) => Promise<Result>,
): Promise<Result> {
  const { clusterPool } = await import('../cluster/cluster-pool.js');
  return closeAfter(await clusterPool(resources, redis, run, onNote), work);
}

/** Cells of any models. `workspace` serves where they stay in this thread. */
export async function analyzeCells(
  cells: readonly (CellTask & { readonly model: ModelSpec })[],
  resources: Resources,
  { threads, redis }: Placement,
  watch: Watch,
  workspace?: Workspace,
): Promise<CellResult[]> {
  const tasks = cells.map(({ model, choice, options, seconds }) => ({
    job: { kind: 'cell', input: { model, choice, options } } satisfies CellJob,
    seconds,
  }));
  const runOn = (isParallel: boolean, run: Pool['run']): Promise<CellResult[]> =>
    runTasks(tasks, { isParallel, run: ({ job }, onProgress) => run(job, onProgress) }, watch);
  const runIn = (pool: Pool): Promise<CellResult[]> => runOn(true, pool.run);

  watch.signal?.throwIfAborted();
  if (redis !== undefined)
    return withCluster(resources, { redis, run: tasks, onNote: watch.onNote }, runIn);
  const size = poolSize(cells, threads);
  if (size <= 1 && workspace)
    return runOn(false, (job, onProgress) => runJob(job, workspace, onProgress));
  const { threadPool } = await import('../jobs/thread-pool.js');
  return closeAfter(threadPool(resources, size), runIn);
}

function poolSize(cells: readonly CellTask[], asked?: number): number {
  if (asked !== undefined) return Math.min(threadCount(asked), cells.length);
  if (cells.reduce((sum, { seconds }) => sum + seconds, 0) < SECONDS_THAT_PAY) return 1;
  const bytes = cells.reduce((most, cell) => Math.max(most, cell.bytes), 0);
  return Math.min(threadCount(), cells.length, Math.floor(MEMORY_BUDGET / bytes));
}
