import { Random, type Spins } from '@cubewalk/core';
import { LANES, memberOf, populationOf, type Population } from '../graphs/population.js';
import { relax, type SpinGraph } from '../graphs/spin-graph.js';
import { EjectionChains } from './ejection-chains.js';
import { landscapeOf, scheduleOf, temperatureAt, WINDOW, type Landscape } from './landscape.js';
import { Replicas } from './replicas.js';

/** It yields the nanoseconds that its last piece should take, and hears whether time is up. */
export type Work<Result> = Generator<number, Result, boolean>;

/** A graph with all that its anneals need to know. */
export interface Prepared extends Landscape {
  /** Where constraints bar the single flips. */
  readonly ejection?: { readonly chains: EjectionChains; readonly scales: readonly number[] };
}

const PILOT_PASSES = 6;
const QUENCH_SWEEPS = 3;
const MAX_STAGES = 256;
/** A piece of work takes about so many nanoseconds at most. */
const PIECE = 2e7;
const NANOSECONDS = { heating: 2000, visit: 3.5 };
/** A sweep of chains stands for so many of single flips. */
const SWEEPS_PER_CHAIN_SWEEP = 16;
const MAX_CHAINS_PER_PIECE = 256;

/** `start` is any state, and a good one saves time. */
export function prepare(graph: SpinGraph, start?: Spins): Prepared {
  const random = Random.fromSeed('landscape');
  const x = start?.slice() ?? new Int8Array(graph.size).map(() => random.spin());
  const landscape = landscapeOf(graph, relax(graph, x, PILOT_PASSES));
  const pilot = new EjectionChains(landscape);
  pilot.follow(x);
  const scales = pilot.scales(random)?.sort((a, b) => a - b);
  if (!scales) return landscape;
  const chains = new EjectionChains(landscape, 2 * scales[scales.length >> 1]);
  return { ...landscape, ejection: { chains, scales } };
}

/** Anneals 16 states at a time, of any graph that is no larger than the first. */
export class Annealer {
  private readonly replicas: Replicas;

  constructor(largest: SpinGraph) {
    this.replicas = new Replicas(largest);
  }

  /** From random states, or less hot from `offspring`. */
  *anneal(
    prepared: Prepared,
    sweeps: number,
    random: Random,
    offspring?: Population,
  ): Work<Population> {
    const { graph, scales, ejection } = prepared;
    const { hot, warm, cool } = WINDOW;
    const top = offspring ? cool + (warm - cool) * random.uniform() : hot;
    this.replicas.load(prepared, offspring ?? randomPopulation(graph.size, random));
    // At the penalties' temperatures, offspring would forget all that they know of the costs.
    if (!(ejection && offspring)) yield* this.cool(scheduleOf(scales, top), sweeps, random);
    this.replicas.sweep(0, QUENCH_SWEEPS, random);
    const population = this.replicas.read();
    if (!ejection) return population;

    const states = Array.from({ length: LANES }, (_, lane) => memberOf(population, lane));
    const steps = Math.ceil(sweeps / SWEEPS_PER_CHAIN_SWEEP) * graph.size;
    const schedule = scheduleOf(ejection.scales, top);
    for (const x of states)
      if (!(yield* coolByChains(ejection.chains, x, schedule, steps, random))) break;
    return populationOf(states);
  }

  private *cool(schedule: Float64Array, sweeps: number, random: Random): Work<void> {
    const { replicas } = this;
    const each = Math.max(
      1,
      Math.min(Math.ceil(sweeps / MAX_STAGES), Math.floor(PIECE / replicas.cost)),
    );
    for (let done = 0; done < sweeps; done += each) {
      replicas.sweep(temperatureAt(schedule, (done + each / 2) / sweeps), each, random);
      if (yield NANOSECONDS.heating + each * replicas.cost) return;
    }
  }
}

/** False where time ran out. The last tenth of the steps is a descent. */
function* coolByChains(
  chains: EjectionChains,
  x: Spins,
  schedule: Float64Array,
  steps: number,
  random: Random,
): Work<boolean> {
  const each = Math.min(Math.ceil(steps / 32), MAX_CHAINS_PER_PIECE);
  chains.follow(x);
  for (let done = 0; done < steps; done += each) {
    const part = done / (0.9 * steps);
    chains.visits = 0;
    chains.step(part < 1 ? temperatureAt(schedule, part) : 0, each, random);
    if (yield NANOSECONDS.visit * chains.visits) return false;
  }
  return true;
}

function randomPopulation(size: number, random: Random): Population {
  const words = new Int32Array(size);
  for (let site = 0; site < size; site++) words[site] = random.int32() >>> (32 - LANES);
  return { words, count: LANES };
}
