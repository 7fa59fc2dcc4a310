import type { Spins } from './target.js';

/** All that a chain needs to resume, in any thread and after any pause. */
export interface ChainState {
  readonly spins: Spins;
  /** The four words of its generator. */
  readonly random: Uint32Array;
  /** What else its sampler keeps, such as the replicas of tempering: JSON with typed arrays. */
  readonly memory?: unknown;
}

/**
 * Integer event counts, which add up alike however a run is cut. A Metropolis kernel counts
 * `accepted` steps and, over those, the sites changed: `flips` and `squaredFlips`.
 */
export type Counters = Record<string, number>;

/** A way to run a kernel. A chain's path depends on its own state alone, never on its batch. */
export interface Sampler {
  /** The code path's name, as the output shows it. */
  readonly path: string;
  /**
   * How many chains advance for the price of one.
   * @default 1
   */
  readonly lanes?: number;
  /**
   * Given where `load(save())` changes the steps that follow, through rounding in a cache or the
   * order of a list. The driver then reloads every so many steps, and pauses nowhere else. That
   * also bounds the drift of any cache.
   */
  readonly reloadInterval?: number;
  /**
   * Its batches have `setInverseTemperature` and a `recorder`, and no `takeCounters`, so that one
   * batch can serve a whole ladder. Where this is left out, a batch is built to find out.
   */
  readonly supportsTemperature?: boolean;
  createBatch(chains: number): ChainBatch;
}

/** Chains that advance together. */
export interface ChainBatch {
  /** Copies the states in and rebuilds every cache from them. */
  load(states: readonly ChainState[]): void;
  save(): ChainState[];
  advance(steps: number): void;
  read(chain: number, out: Spins): void;
  /** The chain's counts since this was last called for it. */
  takeCounters?(chain: number): Counters;
  /** Measures draws faster than the driver can through `read` and the target's `logProb`. */
  readonly recorder?: Recorder;
  /** The same for a target with `isFeasible`, whose infeasible draws `recorder` would count. */
  readonly screeningRecorder?: ScreeningRecorder;
  /**
   * From now on, through `load` too, the chain samples p^beta, where beta ≥ 0. The recorder still
   * gives log p itself.
   */
  setInverseTemperature?(chain: number, beta: number): void;
}

export interface Recorder {
  /** Writes each chain's present log p and its `tally`, which for spins is their sum. */
  measure(logProb: Float64Array, spinSum: Float64Array): void;
  /** Counts the present states as draws. */
  count(): void;
  /** Adds to `out[i]` the counted draws with site i at +1, or with entry i's value, and forgets them. */
  takeCounts(chain: number, out: Uint32Array): void;
}

/** Its `count` leaves out the states that the last `measure` found infeasible. */
export interface ScreeningRecorder extends Recorder {
  /** The function that it stands in for. A target with another is recorded without it. */
  readonly isFeasible: (x: Spins) => boolean;
  /** Writes 1 for each chain that the last `measure` found feasible, and 0 for the others. */
  screen(feasible: Uint8Array): void;
}
