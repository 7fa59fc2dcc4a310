// The search for the best state of a pairwise model: islands on a reduced graph, merged at the end.
import type { Pairwise, RunControl, Seed, Spins } from '@cubewalk/core';
import { untilStopped } from '@cubewalk/core/internal';
import type { Annealed } from '../annealing/anneal.js';
import type { Work } from './annealing/annealer.js';
import { fitsInLanes } from './annealing/replicas.js';
import { clock, evolve, merge, type IslandTask } from './evolution.js';
import { reduce } from './graphs/reduction.js';
import { chained, relax, withGhostSpin, type Coarsening } from './graphs/spin-graph.js';
import { newIsland, type Island } from './island.js';
import { bestOf } from './pool.js';

/** Goes on with an island. Where the signal ends it, it may give nothing. */
export type IslandRunner = (task: IslandTask, signal?: AbortSignal) => Promise<Island | undefined>;

export interface SearchTerms extends Pick<RunControl, 'signal'> {
  readonly seed: Seed;
  /** By the clock. Without them the work is fixed, and no result depends on the threads. */
  readonly seconds?: number;
  /** The share of those seconds, or of that work, to use. */
  readonly share?: number;
  /** Asks for more good states than the best. */
  readonly withOthers?: boolean;
  /** One for each thread, of which the first is this one. */
  readonly runners: readonly IslandRunner[];
  /** The best state is given where it is new. */
  onProgress?(fraction: number, best?: Spins): void;
}

export interface Searched extends Pick<Annealed, 'anneals' | 'hits' | 'rounds' | 'hot' | 'cold'> {
  /** The best first, and then other good ones. */
  readonly states: readonly Spins[];
}

/** In foreseen seconds of each island. */
const FIXED_WORK = { islands: 2, seconds: 4 };
const SLICE_SECONDS = 0.4;
/** For merging the islands, and for each site of the caller's result. */
const RESERVE = { share: 0.04, seconds: 0.3, perSite: 5e-7 };
const BREATH_MILLISECONDS = 50;
/** Nothing can stop the set-up of the first anneal. With less time than it takes, a descent stands in. */
const SET_UP_SECONDS_PER_ENTRY = 1e-7;
const HURRIED_PASSES = 3;
const NO_ANNEALS = { anneals: 0, hits: 0, rounds: 0, hot: 1, cold: 1 };

export function canSearch({ fields, neighbours }: Pairwise): boolean {
  return fitsInLanes(fields.length + 1, neighbours.length + 2 * fields.length);
}

/** What exact reductions leave of a model, after at most about so many seconds. */
export function reducePairwise(pairwise: Pairwise, seconds = Infinity): Coarsening {
  const deadline = clock() + seconds;
  const whole = withGhostSpin(pairwise);
  return chained(whole.graph, [whole, reduce(whole.graph, () => clock() > deadline)]);
}

export async function searchGroundState(
  { graph, lift }: Coarsening,
  terms: SearchTerms,
): Promise<Searched> {
  const { seed, runners, signal, onProgress, share = 1 } = terms;
  // Reductions have solved it, which counts as one anneal.
  if (graph.neighbours.length === 0)
    return {
      states: [lift(new Int8Array(graph.size).fill(1))],
      ...NO_ANNEALS,
      anneals: 1,
      hits: 1,
    };
  const allowed =
    terms.seconds &&
    share * Math.max(terms.seconds - RESERVE.perSite * graph.size, terms.seconds / 2);
  const seconds = allowed
    ? allowed - Math.min(RESERVE.share * allowed, RESERVE.seconds)
    : share * FIXED_WORK.seconds;
  if (allowed && allowed < SET_UP_SECONDS_PER_ENTRY * graph.neighbours.length) {
    const descended = relax(graph, new Int8Array(graph.size).fill(1), HURRIED_PASSES);
    return { states: [lift(descended)], ...NO_ANNEALS };
  }
  const [deadline, end] = [allowed && clock() + seconds, clock() + (allowed ?? Infinity)];
  const islands = Array.from({ length: allowed ? runners.length : FIXED_WORK.islands }, (_, k) =>
    newIsland(seed, k),
  );
  const isOver = (island: Island): boolean =>
    island.isSettled || (deadline ? clock() >= deadline : island.seconds >= seconds);

  let shown = -Infinity;
  function report(): void {
    const [best] = bestOf(
      islands.flatMap(({ pool, archive }) => [...pool, ...archive]),
      1,
    );
    const done = islands.map((island) => (isOver(island) ? 1 : island.seconds / seconds));
    onProgress?.(
      done.reduce((a, b) => a + b) / done.length,
      best.value > shown ? lift(best.spins) : undefined,
    );
    shown = best.value;
  }
  async function runIslands(run: IslandRunner, first: number): Promise<void> {
    for (let k = first; k < islands.length; k += runners.length) {
      // Whatever happens, this thread makes one generation, so that there is a state to give.
      while (
        (k === 0 && islands[k].record.value === -Infinity) ||
        !(isOver(islands[k]) || signal?.aborted)
      ) {
        const island = islands[k];
        const work = run(
          { graph, island, seconds, deadline, until: island.seconds + SLICE_SECONDS },
          signal,
        );
        const next = await (first === 0 ? work : untilStopped(work, signal, end - clock()));
        if (!next) return;
        islands[k] = next;
        report();
      }
    }
  }
  onProgress?.(0);
  // The other threads get their work before this one is busy.
  await Promise.all(
    runners.map((_, k) => runIslands(runners.at(-1 - k) as IslandRunner, runners.length - 1 - k)),
  );

  const solutions = terms.withOthers
    ? islands.flatMap(({ pool, archive }) => [...archive, ...pool])
    : [];
  const leaders = islands.flatMap(({ pool, archive }) => [...archive, ...pool.slice(0, 2)]);
  const best = await inThisThread(
    merge(graph, leaders, seed),
    () => signal?.aborted || clock() > end,
  );
  return {
    states: [best.spins, ...solutions.map(({ spins }) => spins)].map(lift),
    ...figuresOf(islands, best),
  };
}

export const runIslandHere: IslandRunner = (task, signal) =>
  inThisThread(evolve(task), () => signal?.aborted ?? false);

/** With pauses, in which a signal or another thread can be heard. */
async function inThisThread<Result>(work: Work<Result>, isLate: () => boolean): Promise<Result> {
  for (let breathed = -Infinity; ;) {
    if (performance.now() - breathed > BREATH_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      breathed = performance.now();
    }
    const step = work.next(isLate());
    if (step.done) return step.value;
  }
}

function figuresOf(
  islands: readonly Island[],
  best: { value: number; tie: number },
): Omit<Searched, 'states'> {
  const records = islands.map(({ record }) => record);
  const winners = records.filter(({ value }) => value >= best.value - best.tie);
  return {
    anneals: records.reduce((sum, { anneals }) => sum + anneals, 0),
    hits: winners.reduce((sum, { hits }) => sum + hits, 0),
    rounds: Math.max(...records.map(({ sweeps }) => sweeps)),
    hot: records[0].hot,
    cold: records[0].cold,
  };
}
