// The heuristics: a memetic search for a pairwise model, and restarts of annealing for any other.
import { checkedLogProb, requireTarget, type Seed, type Spins, type Target } from '@cubewalk/core';
import type { Annealed } from '@cubewalk/kernels';
import {
  canSearch,
  hostedAnneal,
  reducePairwise,
  searchGroundState,
  type Coarsening,
  type Cooling,
} from '@cubewalk/kernels/internal';
import { countdown } from '../../exact/try-elimination.js';
import { withSweepEngine } from '../../problem/host.js';
import { eachPart, type PartTerms } from '../../problem/parts.js';
import type { Problem } from '../../problem/problem.js';
import { objectiveAt } from './objective.js';

export type Figures = Pick<Annealed, 'anneals' | 'hits' | 'rounds' | 'hot' | 'cold'>;

export interface Searched extends Figures {
  /** The best first, and then other good ones. */
  readonly states: readonly Spins[];
}

export interface SearchOptions extends PartTerms {
  readonly seed: Seed;
  readonly chains?: number;
  readonly withOthers?: boolean;
}

const STAGE = 'annealing';
/** Of the time, to see whether the penalised model's best states are feasible. */
const TRIAL_SHARE = 0.1;
/** In less time, other threads would hardly have started. */
const SECONDS_FOR_THREADS = 0.8;
/** A smaller graph has most likely settled by then. */
const ENTRIES_FOR_THREADS = 2000;

/** Each group of sites on its own, with the others as in `start`. The figures are the largest's. */
export async function searchParts(
  problem: Problem,
  groups: readonly (readonly number[])[],
  start: Spins | undefined,
  { chains, withOthers, ...terms }: SearchOptions,
): Promise<Searched> {
  const parts = await eachPart(problem, groups, start, terms, (part, own) =>
    searchPart(part, { ...own, chains, withOthers }),
  );
  if (!start) return parts[0];
  const place = (whole: Spins, part: number, x: Spins): Spins => {
    const placed = whole.slice();
    groups[part].forEach((site, k) => (placed[site] = x[k]));
    return placed;
  };
  const best = parts.reduce((whole, { states }, part) => place(whole, part, states[0]), start);
  return {
    ...parts[0],
    states: parts.flatMap(({ states }, part) => states.map((x) => place(best, part, x))),
  };
}

async function searchPart(problem: Problem, options: SearchOptions): Promise<Searched> {
  const target = requireTarget(problem.model, 'Optimisation');
  const { pairwise, isFeasible } = target;
  if (!pairwise || !canSearch(pairwise) || options.chains !== undefined)
    return anneal(problem, target, options);
  const clock = countdown(options.timeLimit, problem.seconds);
  const now = (): Problem => ({ ...problem, seconds: clock.used() });
  const reduction = reducePairwise(pairwise, options.timeLimit && TRIAL_SHARE * options.timeLimit);
  if (!isFeasible) return searchReduced(now(), target, reduction, options);

  const quiet = { ...options, seed: `${options.seed} trial`, onProgress: undefined };
  const trial = await searchReduced(now(), target, reduction, quiet, TRIAL_SHARE);
  // Annealing keeps the feasible states that it passes through.
  if (!target.isFeasible?.(trial.states[0])) return anneal(now(), target, options);
  const full = await searchReduced(now(), target, reduction, options);
  const states = [...full.states, trial.states[0]].filter((x) => target.isFeasible?.(x));
  const logs = new Map(states.map((x) => [x, checkedLogProb(target, x)]));
  return {
    ...full,
    states: states.sort((a, b) => (logs.get(b) as number) - (logs.get(a) as number)),
  };
}

export function searchReduced(
  { host, seconds: used }: Problem,
  target: Target,
  reduction: Coarsening,
  { seed, timeLimit, withOthers, signal, onProgress }: SearchOptions,
  share = 1,
): Promise<Searched> {
  const seconds = countdown(timeLimit, used).left();
  const paysThreads = seconds
    ? share * seconds > SECONDS_FOR_THREADS
    : reduction.graph.neighbours.length > ENTRIES_FOR_THREADS;
  let best: number | undefined;
  function report(fraction: number, x?: Spins): void {
    if (x && (target.isFeasible?.(x) ?? true)) best = objectiveAt(target, x);
    onProgress?.({ stage: STAGE, fraction, best });
  }
  return host.withIslands(paysThreads ? (seconds ? Infinity : 2) : 1, (runners) =>
    searchGroundState(reduction, {
      seed,
      withOthers,
      seconds,
      share,
      runners,
      signal,
      onProgress: onProgress && report,
    }),
  );
}

async function anneal(
  { host, seconds }: Problem,
  target: Target,
  { onProgress, ...options }: SearchOptions,
): Promise<Searched> {
  // Only a run that reads the clock anyway may let the threads decide its work.
  const workers = options.timeLimit === undefined ? undefined : host.threads;
  let best: number | undefined;
  let others: Spins[] = [];
  const { spins, anneals, hits, rounds, hot, cold } = await withSweepEngine(
    host,
    (cooling: Cooling) => ({ cooling }),
    (engine) =>
      hostedAnneal(target, {
        ...{ ...options, workers, secondsUsed: seconds, engine },
        onProgress: (progress) => onProgress?.({ ...progress, best }),
        onStates([leader, ...rest]) {
          if (onProgress && leader.feasible) best = objectiveAt(target, leader.spins);
          if (options.withOthers)
            others = [...rest.map(({ spins }) => spins), ...others.slice(0, rest.length)];
        },
      }),
  );
  return { states: [spins, ...others], anneals, hits, rounds, hot, cold };
}
