// Exact answers by variable elimination, where its cost allows.
import { counted, stateSpace, type Spins, type Target } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { Watch } from '../../engine/watch.js';
import { componentsOf, constantOf, sizesOf, type Component } from './network/network.js';
import { networkOf } from './network/read-factors.js';
import { simplified } from './network/simplify.js';
import { casesOf, type Case } from './planning/conditioning.js';
import { isAboutBest, type Question } from './planning/layout.js';
import { EFFORT_PER_SECOND } from './planning/orders.js';
import type { Search } from './planning/plan.js';
import { MAX_WIDTH } from './planning/steps.js';
import { bestCombinations, type Ranked } from './running/best-states.js';
import { joinCases } from './running/join-cases.js';
import type { Answer, EliminationTask } from './running/passes.js';

export interface EliminationLimits {
  /** By the cost that is foreseen, not by the clock, so that the choice of method is repeatable. */
  readonly seconds: number;
  /** In MiB, of the whole process. */
  readonly maxMemory?: number;
}

/** What an elimination takes, or would take. */
export interface EliminationCost {
  /** The most variables in one table. `null` where no order was found that keeps it to 100. */
  readonly width: number | null;
  /** Foreseen, for one core of a recent machine. */
  readonly seconds: number | null;
  readonly mebibytes: number | null;
  /** The most variables that are fixed at each of their values in turn, and the cases that this gives. */
  readonly conditioned: number;
  readonly cases: number;
}

export interface Eliminated {
  /** log Z, or the best state's log p. It is −∞ where no state is feasible, and the rest is void. */
  readonly log: number;
  /** For each site, the probability of +1, or of each of its values. */
  readonly marginals: Float64Array;
  /** With the marginals, it is merely a likely state. */
  readonly best: Spins;
  /** What `log` has more than the log p of that state. */
  readonly logOfOthers: number;
  /** The best states, where they were asked for. There may be fewer feasible ones. */
  readonly ranked: readonly Spins[];
}

/** Answers cases, with tables of at most so many bytes at a time. It throws where the signal ends it. */
export type CaseSolver = (
  tasks: readonly EliminationTask[],
  bytes: number,
  watch: Watch,
) => Promise<Answer[]>;

export interface Part {
  readonly component: Component;
  readonly cases: readonly Case[];
}

export const DEFAULT_MAX_MEMORY = 4096;
const MEBIBYTE = 2 ** 20;
/** Node, the model and the plan take about so many MiB, and this share of the rest is for tables. */
const OWN_MEMORY = 160;
const TABLE_SHARE = 0.85;
/** Offsets are 32-bit integers. */
const MAX_BYTES = 2 ** 34;
/** The search takes at most this share of the time, and taking the factors in no more. */
const SEARCH_SHARE = 0.2;
const MAX_SEARCH_SECONDS = 6;
/** Annealing makes better use of a second than the other estimates do. */
const FACTORS_PER_SECOND = { best: 5e3, other: 2e4 };
const MAX_FACTORS = 2 ** 19;

export function maxFactorsFor(question: Question, seconds: number): number {
  const rate = FACTORS_PER_SECOND[isAboutBest(question) ? 'best' : 'other'];
  return Math.ceil(Math.min(rate * seconds, MAX_FACTORS));
}

export class Elimination {
  /** The independent components that are within the limits. */
  readonly parts: readonly Part[] = [];
  /** The target's sites in each of the others, where its factors are known. */
  readonly unsolved: readonly (readonly number[])[] = [];
  /** Of all components together. */
  readonly cost: EliminationCost | null = null;
  /** Why it cannot answer for the whole model. */
  readonly obstacle?: string;
  /** The part of log p that depends on no site, and −∞ where zeros plainly rule every state out. */
  readonly constant: number = 0;
  private readonly bytes: number;

  constructor(
    private readonly target: Target,
    private readonly question: Question,
    { seconds, maxMemory = DEFAULT_MAX_MEMORY }: EliminationLimits,
  ) {
    const room = Math.max(maxMemory - OWN_MEMORY, maxMemory / 8) * TABLE_SHARE * MEBIBYTE;
    const bytes = (this.bytes = Math.min(room, MAX_BYTES));
    const maxFactors = maxFactorsFor(question, seconds);
    // The best state of an RBM's visible units is not that of both layers.
    const given = networkOf(target, maxFactors, !isAboutBest(question));
    if (typeof given === 'string') {
      this.obstacle = given;
      return;
    }
    const network = simplified(given);
    this.constant = network ? constantOf(network) : -Infinity;
    const left = EFFORT_PER_SECOND * Math.min(SEARCH_SHARE * seconds, MAX_SEARCH_SECONDS);
    const search: Search = { question, seconds, bytes, effort: { left } };
    const components = network ? componentsOf(network) : [];
    const { planned, used, ...found } = planParts(components, search);
    // What is left is sampled with these parts fixed at a feasible state, which log Z alone does not give.
    if (found.parts.length < components.length && question === 'log Z') {
      this.question = 'marginals';
      const solved = found.parts.map(({ component }) => component);
      found.parts = planParts(solved, { ...search, question: 'marginals' }).parts;
    }
    const isDivisible = given.values.length === target.dimension;
    if (isDivisible || found.parts.length === components.length) this.parts = found.parts;
    const solved = new Set(this.parts.map(({ component }) => component));
    if (isDivisible)
      this.unsolved = components.filter((each) => !solved.has(each)).map(({ sites }) => sites);
    const all = planned.flatMap(({ cases }) => cases ?? []);
    const known = (value: number): number | null =>
      planned.every(({ cases }) => cases) ? value : null;
    this.cost = {
      width: known(planned.reduce((top, { cases = [] }) => Math.max(top, most(cases, 'width')), 0)),
      seconds: known(Number(sum(all, 'seconds').toPrecision(2))),
      mebibytes: known(Math.ceil(used / MEBIBYTE)),
      conditioned: most(all, 'conditioned'),
      cases: planned.reduce((top, { cases = [] }) => Math.max(top, cases.length), 1),
    };
    if (solved.size < components.length) this.obstacle = costInWords(this.cost);
  }

  /** For the sites of `parts`. The others' factors are not in it, and they have their first values. */
  async run(solver: CaseSolver, watch: Watch, count = 1): Promise<Eliminated> {
    const { question, parts } = this;
    const tasks = parts.flatMap(({ cases }) =>
      cases.map((each) => ({ ...taskOf(question, each), count })),
    );
    watch.onProgress?.({ stage: 'eliminating', fraction: 0 });
    const answers = (await solver(tasks, this.bytes, watch)).values();
    const space = stateSpace(this.target);
    const marginals = new Float64Array(space.entries);
    const best = new Int8Array(space.dimension).fill(space.encode(0));
    let [log, logOfOthers] = [this.constant, 0];
    const lists: (readonly Ranked[])[] = [];
    for (const { component, cases } of parts) {
      const own = cases.map(({ network }) => ({ ...(answers.next().value as Answer), network }));
      const joined = joinCases(question, own);
      log += joined.log;
      if (log === -Infinity) break;
      lists.push(joined.ranked);
      logOfOthers += joined.log - joined.logOfBest;
      component.sites.forEach((site, k) => {
        if (site >= space.dimension || !joined.best) return;
        best[site] = space.encode(joined.best[k]);
        if (question !== 'marginals') return;
        const law = joined.lawOf(k, space.cardinality(site));
        marginals.set(space.isCategorical ? law : [law[1]], space.offset(site));
      });
    }
    const combinations =
      question === 'best states' && log > -Infinity ? bestCombinations(lists, count) : [];
    const ranked = combinations.map((indices) => {
      const x = best.slice();
      indices.forEach((index, part) =>
        parts[part].component.sites.forEach(
          (site, k) => (x[site] = space.encode(lists[part][index].state[k])),
        ),
      );
      return x;
    });
    return { log, marginals, best, logOfOthers, ranked };
  }
}

/** The cheapest components that fit in the search's limits together, and the plans of all. */
function planParts(
  components: readonly Component[],
  search: Search,
): { parts: Part[]; planned: { cases?: Case[] }[]; used: number } {
  const planned = components
    .toSorted((a, b) => a.sites.length - b.sites.length)
    .map((component) => {
      const cases = casesOf(component, search);
      return { component, cases, seconds: cases ? sum(cases, 'seconds') : Infinity };
    })
    .sort((a, b) => a.seconds - b.seconds || 0);
  // Draws need the tables of all cases at once.
  const held = search.question === 'draws' ? sum : most;
  const parts: Part[] = [];
  let [spent, used] = [0, 0];
  for (const { component, cases, seconds } of planned) {
    used = held([{ bytes: used }, ...(cases ?? [])], 'bytes');
    if (cases && (spent += seconds) <= search.seconds && used <= search.bytes)
      parts.push({ component, cases });
  }
  return { parts, planned, used };
}

function taskOf(question: Question, { network, order, seconds, bytes }: Case): EliminationTask {
  return { question, sizes: sizesOf(network), tables: network.tables, order, seconds, bytes };
}

function sum<Key extends string>(items: readonly Record<Key, number>[], key: Key): number {
  return items.reduce((total, item) => total + item[key], 0);
}

function most<Key extends string>(items: readonly Record<Key, number>[], key: Key): number {
  return items.reduce((top, item) => Math.max(top, item[key]), 0);
}

function costInWords({ width, seconds, mebibytes, conditioned }: EliminationCost): string {
  if (width === null) return `no order was found of a width under ${MAX_WIDTH}`;
  const fixed = conditioned > 0 ? `, conditioning on ${counted(conditioned, 'variable')}` : '';
  return `the best order found has width ${width}, and would take about ${figure(seconds, 2)} s and ${figure(mebibytes, 2)} MiB${fixed}`;
}
