// The choice of method: enumeration, elimination of what fits, and a search for the rest.
import {
  hasCheapUpdates,
  pairwiseTarget,
  type Seed,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { freshSeed } from '@cubewalk/core/internal';
import {
  asPairwise,
  canSearch,
  reducePairwise,
  withRunnersUp,
  type Coarsening,
} from '@cubewalk/kernels/internal';
import { maxFactorsFor } from '../../exact/elimination/elimination.js';
import { enumerateBest, isEnumerable } from '../../exact/enumerate.js';
import {
  allowedSeconds,
  allSites,
  countdown,
  eliminateWhatFits,
  type MemoryOptions,
  type Terms,
} from '../../exact/try-elimination.js';
import type { Problem } from '../../problem/problem.js';
import {
  searchParts,
  searchReduced,
  type Figures,
  type Searched,
  type SearchOptions,
} from './search.js';

export type OptimizeMethod = 'enumeration' | 'elimination' | 'annealing';

export interface Found {
  readonly candidates: readonly Spins[];
  /** It is proven that no state is feasible. */
  readonly isInfeasible: boolean;
  readonly method: OptimizeMethod;
  readonly proven: boolean;
  readonly seed: Seed | null;
  readonly annealing: Figures | null;
  readonly complete: boolean;
}

interface FindOptions extends Omit<SearchOptions, 'seed'>, MemoryOptions {
  readonly seed?: Seed;
  readonly method?: OptimizeMethod;
  readonly top: number;
}

/** Of a time limit. An elimination that overruns its forecast still leaves the search its time. */
const SHARE = { reductions: 0.2, elimination: 0.5, runnersUp: 0.15 };
/**
 * Of a site, for the runners-up. Cheap updates always get enough to try the best state's flips, and
 * without a time limit so many more.
 */
const VISITS = { least: 2e4, passes: 64, cheap: 1e7, blackBox: 2e5 };

export async function findBest(
  problem: Problem,
  target: Target,
  options: FindOptions,
): Promise<Found> {
  const {
    method,
    top,
    timeLimit,
    maxMemory,
    chains,
    signal,
    onProgress,
    seed = freshSeed(),
  } = options;
  const clock = countdown(timeLimit, problem.seconds);
  const eliminates = method ? method === 'elimination' : chains === undefined;
  const terms = (): Terms => ({
    ...{ isRequired: method !== undefined, solver: problem.host.solveCases, count: top },
    ...{
      seconds: timeLimit && (clock.left() as number) * (method ? 1 : SHARE.elimination),
      maxMemory,
      signal,
      onProgress,
    },
  });
  const own = {
    seed,
    withOthers: top > 1,
    chains,
    signal,
    onProgress,
    timeLimit: timeLimit && timeLimit * (top > 1 ? 1 - SHARE.runnersUp : 1),
  };
  const now = (): Problem => ({ ...problem, seconds: clock.used() });
  function searched({ states, ...figures }: Searched, isInfeasible = false): Found {
    const isCheap = hasCheapUpdates(target);
    const least = isCheap ? VISITS.least + (top + VISITS.passes) * target.dimension : 0;
    const most = least + VISITS[isCheap ? 'cheap' : 'blackBox'];
    const mayGoOn = (visits: number): boolean =>
      visits < least ||
      (!signal?.aborted && (timeLimit ? clock.used() < timeLimit : visits < most));
    const candidates =
      top > 1 ? withRunnersUp(target, states, top, mayGoOn).map(({ spins }) => spins) : [states[0]];
    return {
      candidates,
      isInfeasible,
      method: 'annealing',
      proven: false,
      seed,
      annealing: figures,
      complete: !signal?.aborted,
    };
  }
  /** Where no state is feasible, annealing still finds one that breaks few constraints. */
  async function provedOrAnnealed(
    method: OptimizeMethod,
    candidates: readonly Spins[],
  ): Promise<Found> {
    if (candidates.length > 0) return proved(method, candidates);
    return searched(await searchParts(now(), [allSites(target)], undefined, own), true);
  }

  if (method ? method === 'enumeration' : isEnumerable(target, timeLimit))
    return provedOrAnnealed('enumeration', enumerateBest(target, top));

  // Reductions keep the best state alone, and know a hard constraint only by its penalty.
  const { pairwise } = target;
  if (pairwise && !target.isFeasible && top === 1 && chains === undefined) {
    const reduction = reducePairwise(pairwise, timeLimit && SHARE.reductions * timeLimit);
    const { isWhole, merge } = eliminates ? await eliminateReduced(reduction, terms()) : UNSOLVED;
    if (isWhole)
      return proved('elimination', [reduction.lift(merge(new Int8Array(reduction.graph.size)))]);
    const lift = (x: Spins): Spins => reduction.lift(merge(x));
    return searched(
      canSearch(pairwise)
        ? await searchReduced(now(), target, { ...reduction, lift }, own)
        : await searchParts(now(), [allSites(target)], undefined, own),
    );
  }

  const { solved, hard } = eliminates
    ? await eliminateWhatFits(target, top > 1 ? 'best states' : 'best state', terms())
    : { solved: undefined, hard: [allSites(target)] };
  const start = solved && solved.log > -Infinity ? solved.best : undefined;
  if (hard.length === 0)
    return provedOrAnnealed('elimination', top > 1 ? (solved?.ranked ?? []) : start ? [start] : []);
  return searched(await searchParts(now(), hard, start, own));
}

function proved(method: OptimizeMethod, candidates: readonly Spins[]): Found {
  return {
    candidates,
    isInfeasible: false,
    method,
    proven: true,
    seed: null,
    annealing: null,
    complete: true,
  };
}

interface PartlySolved {
  readonly isWhole: boolean;
  /** Puts the solved components into a state of the reduced graph. */
  merge(x: Spins): Spins;
}

const UNSOLVED: PartlySolved = { isWhole: false, merge: (x) => x };

async function eliminateReduced({ graph }: Coarsening, terms: Terms): Promise<PartlySolved> {
  if (graph.neighbours.length === 0) return { isWhole: true, merge: (x) => x.map(() => 1) };
  const most = maxFactorsFor('best state', allowedSeconds('best state', terms));
  if (graph.neighbours.length / 2 > most && !terms.isRequired) return UNSOLVED;
  const { pairwise, held } = asPairwise(graph);
  const { solved, hard } = await eliminateWhatFits(pairwiseTarget(pairwise), 'best state', terms);
  if (!solved) return UNSOLVED;
  return {
    isWhole: hard.length === 0,
    merge(x) {
      const merged = solved.best.slice();
      for (const sites of hard) for (const site of sites) merged[site] = x[site] * x[held];
      return merged;
    },
  };
}
