import type { Random, Spins } from '@cubewalk/core';
import { prepare, type Annealer, type Work } from './annealing/annealer.js';
import { contractByConsensus } from './graphs/consensus.js';
import { memberOf, valuesOf, type Population } from './graphs/population.js';
import { reduce } from './graphs/reduction.js';
import { chained, solutionOf, type Coarsening, type SpinGraph } from './graphs/spin-graph.js';

/** To contract, reduce and prepare a graph, for each end of an edge and in all. */
const NANOSECONDS = { entry: 150, level: 3e5 };

/** The nanoseconds of its first level, but for the anneal. */
export function levelCost({ neighbours }: SpinGraph): number {
  return NANOSECONDS.level + NANOSECONDS.entry * neighbours.length;
}

/**
 * A state at least as good as `best`. It contracts what the population agrees on, anneals a new
 * population on the smaller graph, and so on until reductions solve what is left.
 */
export function* recombine(
  given: SpinGraph,
  best: Spins,
  population: Population,
  { annealer, sweeps, random }: { annealer: Annealer; sweeps: number; random: Random },
): Work<Spins> {
  let level: Coarsening = chained(given, []);
  while (!(yield 0)) {
    const contraction = contractByConsensus(level.graph, best, population, random);
    const step = chained(level.graph, [contraction, reduce(contraction.graph)]);
    const work = levelCost(level.graph);
    [level, best] = [chained(given, [level, step]), step.project(best)];
    const { graph } = level;
    if ((yield work) || graph.neighbours.length === 0) break;
    population = yield* annealer.anneal(prepare(graph, best), sweeps, random);
    const values = valuesOf(graph, population);
    const highest = Math.max(...values);
    if (highest >= solutionOf(graph, best).value)
      best = memberOf(population, values.indexOf(highest));
  }
  return level.lift(best);
}
