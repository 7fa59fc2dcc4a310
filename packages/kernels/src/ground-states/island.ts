// A memetic search. Each generation anneals 16 states, first random ones and then offspring of the
// pool, and recombines them. An island is plain data between generations, so any thread can go on with it.
import { Random, type Seed } from '@cubewalk/core';
import { Annealer, prepare, type Prepared, type Work } from './annealing/annealer.js';
import { scheduleOf, WINDOW } from './annealing/landscape.js';
import { LANES, memberOf, populationOf, valuesOf, type Population } from './graphs/population.js';
import { relax, solutionOf, type Solution, type SpinGraph } from './graphs/spin-graph.js';
import { admit, bestOf, distance, offspringOf, POOL_SIZE } from './pool.js';
import { levelCost, recombine } from './recombination.js';

export interface Island {
  random: Uint32Array;
  pool: Solution[];
  /** The best of each earlier pool. */
  archive: Solution[];
  radius: number;
  /** Of the next offspring. */
  sweeps: number;
  /** The pool's generations: all, those of random states at full length, and those since its last record. */
  generations: { all: number; fresh: number; stale: number };
  /** For recombining a generation, and the pool: the nanoseconds of annealing since the last try, and the tries that failed in a row. */
  tries: Record<'lanes' | 'pool', { waited: number; failures: number }>;
  /** Of its budget. */
  seconds: number;
  isSettled: boolean;
  record: {
    value: number;
    anneals: number;
    hits: number;
    sweeps: number;
    hot: number;
    cold: number;
  };
}

export interface IslandTask {
  readonly graph: SpinGraph;
  readonly island: Island;
  /** The island's whole budget, and where in it to stop this time, after a generation. */
  readonly seconds: number;
  readonly until: number;
  /** When the budget ends, by `clock`. Without it, seconds are foreseen ones, and the result is repeatable. */
  readonly deadline?: number;
}

/** A budget is cut into so many generations, where their sweeps stay within the bounds. */
const GENERATIONS = 60;
const SWEEPS = {
  first: 12,
  least: 48,
  growth: 4,
  most: (sites: number): number => 1000 + 2 * sites,
};
/** So many generations start from random states, and are so many times as long. */
const FRESH = { generations: 5, length: 3 };
/** A pool without a new record in so many generations makes way for a new one. */
const PATIENCE = 40;
/** Of the distance between fresh states. */
const RADIUS = 0.13;
/** The smaller graphs of a recombination get this share of the sweeps. */
const COARSE_SHARE = 0.3;
/** Recombination pays on sparse graphs. At this degree it first waits as long as it takes, and each failure doubles that. */
const WAITING = { degree: 32, doublings: 5 };
/** Fixed work ends early once so many fresh states of an anneal of full length reach the record. */
const ENOUGH_HITS = LANES / 2;
const LAST_PASSES = 8;
/** To breed, weigh and admit a generation. */
const NANOSECONDS = { site: 200, entry: 4 };

/** In seconds, and the same in all threads. */
export function clock(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

export function newIsland(seed: Seed, index: number): Island {
  return {
    ...emptyPool(),
    ...{
      random: Random.fromSeed(seed, `island ${index}`).save(),
      archive: [],
      sweeps: SWEEPS.first,
    },
    ...{ seconds: 0, isSettled: false },
    record: { value: -Infinity, anneals: 0, hits: 0, sweeps: 0, hot: 1, cold: 1 },
  };
}

function emptyPool(): Pick<Island, 'pool' | 'radius' | 'generations' | 'tries'> {
  const tries = { lanes: { waited: 0, failures: 0 }, pool: { waited: 0, failures: 0 } };
  return { pool: [], radius: 0, generations: { all: 0, fresh: 0, stale: 0 }, tries };
}

interface Tools {
  readonly annealer: Annealer;
  readonly prepared: Prepared;
  /** Values this close are equal. */
  readonly tie: number;
}

const toolsByGraph = new WeakMap<SpinGraph, Tools>();

function toolsFor(graph: SpinGraph): Tools {
  let tools = toolsByGraph.get(graph);
  if (!tools) {
    const prepared = prepare(graph);
    const tie = 4 * Number.EPSILON * prepared.strengths.reduce((a, b) => a + b);
    toolsByGraph.set(graph, (tools = { annealer: new Annealer(graph), prepared, tie }));
  }
  return tools;
}

/** Goes on with an island, in place. It yields often, and ends its generation at once if told to. */
export function* evolve({ graph, island, seconds, until, deadline }: IslandTask): Work<Island> {
  const tools = toolsFor(graph);
  const random = new Random(island.random);
  const readClock = (foreseen: number): number =>
    (island.seconds =
      deadline === undefined ? island.seconds + foreseen : seconds - (deadline - clock()));
  let isLate = false;
  do {
    const began = readClock(0);
    const isFresh = island.generations.fresh < FRESH.generations;
    const length = isFresh ? FRESH.length : 1;
    const work = new Generation(graph, island, tools, random).run(isFresh, length * island.sweeps);
    for (let step = work.next(); !step.done; step = work.next(isLate)) {
      const isOver = readClock(step.value / 1e9) >= seconds && deadline !== undefined;
      isLate = (yield step.value) || isOver || isLate;
    }
    const fitting = (island.sweeps * length * seconds) / GENERATIONS / (readClock(0) - began);
    const full = Math.ceil(Math.min(Math.max(fitting, SWEEPS.least), SWEEPS.most(graph.size)));
    if (isFresh && full < 2 * island.sweeps) island.generations.fresh++;
    island.sweeps = Math.min(full, SWEEPS.growth * island.sweeps);
    if (island.generations.stale >= PATIENCE) {
      island.archive = bestOf([island.pool[0], ...island.archive], LANES);
      Object.assign(island, emptyPool());
    }
    if (deadline !== undefined) island.isSettled = false;
  } while (!isLate && !island.isSettled && island.seconds < Math.min(until, seconds));
  island.random = random.save();
  return island;
}

/** The best of all that the islands hold, recombined. */
export function* merge(
  graph: SpinGraph,
  solutions: readonly Solution[],
  seed: Seed,
): Work<Solution & Pick<Tools, 'tie'>> {
  const states = bestOf(solutions, LANES).map(({ spins }) => spins);
  const terms = {
    ...toolsFor(graph),
    sweeps: 2 * SWEEPS.least,
    random: Random.fromSeed(seed, 'merge'),
  };
  const spins = yield* recombine(graph, states[0], populationOf(states), terms);
  // The lanes' rounding can hide a small gain.
  return { ...solutionOf(graph, relax(graph, spins.slice(), LAST_PASSES)), tie: terms.tie };
}

class Generation {
  constructor(
    private readonly graph: SpinGraph,
    private readonly island: Island,
    private readonly tools: Tools,
    private readonly random: Random,
  ) {}

  *run(isFresh: boolean, sweeps: number): Work<void> {
    const { graph, island, random } = this;
    const { annealer, prepared, tie } = this.tools;
    const before = island.pool[0]?.value ?? -Infinity;
    const offspring = isFresh ? undefined : offspringOf(island.pool, random);
    const lanes = yield* this.waiting(annealer.anneal(prepared, sweeps, random, offspring));
    const work = NANOSECONDS.site * graph.size + NANOSECONDS.entry * graph.neighbours.length;
    const isLate = yield work;
    if (isLate && before > -Infinity) return;
    const values = valuesOf(graph, lanes);
    const memberAt = (lane: number): Solution => ({
      value: values[lane],
      spins: memberOf(lanes, lane),
    });
    const best = memberAt(values.indexOf(Math.max(...values)));
    this.keep(best);
    this.count(isLate ? [] : values, isLate ? 0 : sweeps, isFresh);
    if (isLate) return;

    const members = values.map((_, lane) => memberAt(lane));
    if (isFresh) {
      const distances = members.map(({ spins }, k) =>
        distance(spins, members[(k + 1) % LANES].spins),
      );
      island.radius = RADIUS * mean(distances);
    }
    for (const member of members) this.keep(member);
    // More anneals would gain about as much as the best of these has over their mean.
    yield* this.recombineIfItPays('lanes', best, best.value - mean(values), () => lanes);
    // Each generation has added one state that is far better than the rest.
    const leaders = island.pool.slice(0, Math.min(++island.generations.all, LANES));
    if (leaders.length > 1)
      yield* this.recombineIfItPays('pool', leaders[0], 0, () =>
        populationOf(leaders.map(({ spins }) => spins)),
      );
    island.generations.stale =
      island.pool[0].value > before + tie ? 0 : island.generations.stale + 1;
  }

  private *waiting<Result>(work: Work<Result>): Work<Result> {
    for (let step = work.next(); ; step = work.next(yield step.value)) {
      if (step.done) return step.value;
      for (const own of Object.values(this.island.tries)) own.waited += step.value;
    }
  }

  private *recombineIfItPays(
    kind: keyof Island['tries'],
    best: Solution,
    leastGain: number,
    population: () => Population,
  ): Work<void> {
    const { graph, island, random, tools } = this;
    const { waited, failures } = island.tries[kind];
    const wait =
      tools.prepared.degree / WAITING.degree + 2 ** Math.min(failures, WAITING.doublings) - 1;
    if (waited < wait * levelCost(graph)) return;
    const sweeps = Math.max(SWEEPS.least, Math.ceil(COARSE_SHARE * island.sweeps));
    const spins = yield* recombine(graph, best.spins, population(), { ...tools, sweeps, random });
    const found = solutionOf(graph, spins);
    const pays = found.value > best.value + leastGain + tools.tie;
    island.tries[kind] = { waited: 0, failures: pays ? 0 : failures + 1 };
    this.keep(found);
  }

  private keep(solution: Solution): void {
    const { island } = this;
    if (solution.value > island.record.value + this.tools.tie)
      Object.assign(island.record, { value: solution.value, hits: 0 });
    if (solution.value >= (island.pool[POOL_SIZE - 1]?.value ?? -Infinity))
      island.pool = admit(island.pool, solution, island.radius);
  }

  private count(values: readonly number[], sweeps: number, isFresh: boolean): void {
    const { island, tools } = this;
    const { record } = island;
    const hits = values.filter((value) => value >= record.value - tools.tie).length;
    if (record.anneals === 0) {
      const { scales, ejection } = tools.prepared;
      record.hot = 1 / scheduleOf(scales, WINDOW.hot)[0];
      record.cold = 1 / Math.min(...scheduleOf(ejection?.scales ?? scales, WINDOW.hot));
    }
    record.anneals += values.length;
    record.hits += hits;
    record.sweeps = Math.max(record.sweeps, sweeps);
    island.isSettled = isFresh && hits >= ENOUGH_HITS && island.generations.fresh > 0;
  }
}

function mean(values: readonly number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}
