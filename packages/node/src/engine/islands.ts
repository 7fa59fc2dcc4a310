import { runIslandHere, type IslandRunner } from '@cubewalk/inference/internal';
import { closeAfter } from '../jobs/pool.js';

/** Lends `work` so many threads for a search. This one is the first, and is at work while the others start. */
export async function withIslands<Result>(
  threads: number,
  work: (runners: readonly IslandRunner[]) => Promise<Result>,
): Promise<Result> {
  if (threads <= 1) return work([runIslandHere]);
  const { threadPool } = await import('../jobs/thread-pool.js');
  const nothing = { plugins: [], files: new Map(), modules: new Map() };
  return closeAfter(threadPool(nothing, threads - 1), (pool) => {
    const elsewhere: IslandRunner = (input) => pool.run({ kind: 'island', input });
    return work([runIslandHere, ...Array<IslandRunner>(threads - 1).fill(elsewhere)]);
  });
}
