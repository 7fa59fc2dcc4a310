// Copies of a chain at several temperatures: what tempering and annealing need of a kernel.
import type { ChainState, Counters, Kernel, Spins, Target } from '@cubewalk/core';

/** Builds the kernel for a target, which here is p^β for some β. */
export type KernelFor = (target: Target) => Kernel;

/** Each chain has a replica on each rung. Rung r of chain c is place c · rungs + r. */
export interface Replicas {
  /** Gives each rung its β. Call it before the first `load`, and at any time after. */
  heat(betas: readonly number[]): void;
  load(states: readonly ChainState[]): void;
  save(): ChainState[];
  advance(steps: number): void;
  /** Writes log p itself, not β log p, for every place. */
  measure(logProb: Float64Array): void;
  /** The replicas at `place` and `place + 1` change rungs. */
  exchange(place: number): void;
  read(place: number, out: Spins): void;
  /** The kernel's counts on the chain's last rung. */
  takeCounters(chain: number): Counters;
}

/** The best way to run one kernel at many temperatures. */
export interface Replication {
  readonly path: string;
  readonly lanes: number;
  /** The kernel's steps that are worth one look at log p. */
  readonly stepsPerRound: number;
  /** As a sampler's, and a multiple of `stepsPerRound`. */
  readonly reloadInterval?: number;
  /**
   * A rough cost of one replica's round. It comes from the model's size and never from a clock, so
   * that a default amount of work is the same on every machine.
   */
  readonly secondsPerRound: number;
  create(chains: number, rungs: number): Replicas;
}
