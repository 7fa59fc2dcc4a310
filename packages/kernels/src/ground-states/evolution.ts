// A memetic search: it cuts an island's budget into generations, first of random states and then of offspring.
import { Random, type Seed } from '@cubewalk/core';
import { Annealer, prepare, type Work } from './annealing/annealer.js';
import { Generation, type Tools } from './generation.js';
import { LANES, populationOf } from './graphs/population.js';
import { relax, solutionOf, type Solution, type SpinGraph } from './graphs/spin-graph.js';
import { emptyPool, SWEEPS, type Island } from './island.js';
import { bestOf } from './pool.js';
import { recombine } from './recombination.js';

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
/** So many generations start from random states, and are so many times as long. */
const FRESH = { generations: 5, length: 3 };
/** A pool without a new record in so many generations makes way for a new one. */
const PATIENCE = 40;
const LAST_PASSES = 8;

/** In seconds, and the same in all threads. */
export function clock(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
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
