// A generation anneals 16 states, random ones or offspring of the pool, and recombines them.
import type { Random } from '@cubewalk/core';
import type { Annealer, Prepared, Work } from './annealing/annealer.js';
import { scheduleOf, WINDOW } from './annealing/landscape.js';
import { LANES, memberOf, populationOf, valuesOf, type Population } from './graphs/population.js';
import { solutionOf, type Solution, type SpinGraph } from './graphs/spin-graph.js';
import { SWEEPS, type Island } from './island.js';
import { admit, distance, offspringOf, POOL_SIZE } from './pool.js';
import { levelCost, recombine } from './recombination.js';

export interface Tools {
  readonly annealer: Annealer;
  readonly prepared: Prepared;
  /** Values this close are equal. */
  readonly tie: number;
}

/** Of the distance between fresh states. */
const RADIUS = 0.13;
/** The smaller graphs of a recombination get this share of the sweeps. */
const COARSE_SHARE = 0.3;
/**
 * Recombination pays on sparse graphs. At this degree it first waits for as long as it would take,
 * and each failure doubles the wait.
 */
const WAITING = { degree: 32, doublings: 5 };
/** Fixed work ends early once so many fresh states of an anneal of full length reach the record. */
const ENOUGH_HITS = LANES / 2;
/** To breed, weigh and admit a generation. */
const NANOSECONDS = { site: 200, entry: 4 };

export class Generation {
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
