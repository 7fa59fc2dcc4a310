import type { Random } from '../math/random.js';
import type { Sampler } from './sampler.js';
import type { Score } from './score.js';
import type { Model, Spins, Target, Tracker, ValueTracker } from './target.js';

/** The one description of a Markov kernel, from which sampling and exact analysis both derive. */
export type Kernel = TwoStageKernel | MetropolisKernel | SingleSiteKernel;

export interface KernelTraits {
  /** The kernel leaves the target invariant. Without this claim it counts as biased. */
  readonly exact?: boolean;
  /** Each step is an exact draw, whatever the state before, so that no mode can be missed. */
  readonly independent?: boolean;
  /** It follows the true zeros, not their penalty: from a feasible state it reaches only others. */
  readonly keepsFeasible?: boolean;
  /** On an exchangeable target, the kernel with its score ignores the order of the sites. */
  readonly symmetric?: boolean;
  /** Ids of the paper's bounds that speak of this kernel, such as `'theorem-6'`. */
  readonly bounds?: readonly string[];
  /** What it was built with: for those bounds, and to notice a run on another target. */
  readonly target?: Model;
  readonly score?: Score;
  readonly eta?: number;
  /** The fast path: a faster way to run the same kernel, which the driver takes where it is given. */
  readonly tuned?: Sampler;
}

/** Flips each site independently, site i with probability σ(out[i]). */
export interface FlipStage {
  flipLogits(from: Spins, out: Float64Array): void;
}

/** Any other random move. `logProb` is normalised, and −∞ for a move that cannot happen. */
export interface GeneralStage {
  sample(from: Spins, random: Random, out: Spins): void;
  logProb(from: Spins, to: Spins): number;
}

export type Stage = FlipStage | GeneralStage;

/** x → z by `u`, then z → x′ by `v`. Without `u`, z = x. */
export interface TwoStageKernel extends KernelTraits {
  readonly u?: Stage;
  readonly v: Stage;
  /**
   * The auxiliary state z′ of the way back, such that (x, z, x′) → (x′, z′, x) undoes itself.
   * @default z, and x′ where there is no `u`
   */
  reverseAuxiliary?(x: Spins, z: Spins, proposed: Spins): Spins;
}

/** A proposal with the accept step of `metropolis`. */
export interface MetropolisKernel extends KernelTraits {
  readonly proposal: TwoStageKernel;
  readonly target: Target;
  /** The acceptance rate to which an automatic η is tuned, where a good one is known. */
  readonly acceptanceAim?: number;
}

/** Visits one site at a time, and flips it with probability σ(flipLogit). */
export interface SingleSiteKernel extends KernelTraits {
  /**
   * What one step visits. `'random'`: one site, chosen uniformly. `'sweep'`: every site, in index
   * order. `'continuous'`: each site at the rings of its own rate-1 clock, for one unit of time.
   */
  readonly schedule: 'random' | 'sweep' | 'continuous';
  /**
   * For `'random'`: the probability that a step visits a site at all.
   * @default 1
   */
  readonly activity?: number;
  flipLogit(state: Tracker, site: number): number;
  /** In its place on a categorical model: a visit draws value k with probability ∝ exp(out[k]). */
  valueLogits?(state: ValueTracker, site: number, out: Float64Array): void;
}
