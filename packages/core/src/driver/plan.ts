import type { Model } from '../contracts/target.js';
import { InputError, requireInteger, requirePositive } from '../errors.js';
import type { Seed } from '../math/random.js';
import { stateSpace } from '../states/state-space.js';
import type { Tuner } from '../tuning/tuner.js';
import type { Init } from './initial-states.js';

export interface RunOptions {
  /** @default 4 */
  readonly chains?: number;
  /**
   * Draws of each chain.
   * @default 1000, or as many as `timeLimit` allows
   */
  readonly draws?: number;
  /**
   * Steps from one draw to the next.
   * @default 1, or what keeps a budget's draws manageable
   */
  readonly thin?: number;
  /**
   * Steps before the first draw.
   * @default as many as the first 1000 draws take
   */
  readonly warmup?: number;
  /**
   * @default 'spread'
   * @example [[1, -1, 1]]
   */
  readonly init?: Init;
  /**
   * @default a fresh one, which the result reports
   * @example 'run 7'
   */
  readonly seed?: Seed;
  /**
   * In seconds. It cuts a run of `draws` short; without `draws` it is the run's budget.
   * @default none
   */
  readonly timeLimit?: number;
}

/** The options with their defaults. What stays open is settled by the clock, or by the tuner. */
export interface Plan extends RunOptions {
  readonly chains: number;
  readonly init: Init;
  readonly seed: Seed;
  /** The draws of all chains at which a budget's thinning aims, at most. Default 100 000. */
  readonly drawsOfBudget?: number;
}

export const DEFAULT_CHAINS = 4;
const DEFAULT_DRAWS = 1000;
const MAX_CHAINS = 2 ** 16;
const MAX_SPINS = 2 ** 30;
/** Of all chains together. A draw leaves 13 bytes of trace, and its diagnostics need more. */
const MAX_DRAWS = 2 ** 26;

export function freshSeed(): number {
  return Math.floor(Math.random() * 2 ** 31);
}

export function planRun(model: Model, tuner: Tuner<unknown>, options: RunOptions): Plan {
  const { chains = DEFAULT_CHAINS, init = 'spread', seed = freshSeed(), timeLimit } = options;
  const { shares, minSteps = 0 } = tuner;
  requireInteger('The number of chains', chains, 1, MAX_CHAINS);
  const { entries } = stateSpace(model);
  if (chains * entries > MAX_SPINS) {
    const most = Math.floor(MAX_SPINS / entries);
    throw new InputError(
      `With ${model.dimension} variables, at most ${most} chains fit in memory.`,
    );
  }
  if (timeLimit !== undefined) requirePositive('The time limit', timeLimit);
  if (options.thin !== undefined) requireInteger('The thinning', options.thin, 1);
  if (options.warmup !== undefined) {
    requireInteger('The warm-up', options.warmup, 0);
    if (minSteps > 0 && options.warmup < shares.length) {
      throw new InputError(
        `Tuning needs a warm-up of at least ${shares.length} steps, and better ${minSteps}, ` +
          `but it is ${options.warmup}. Lengthen it, or run with a given eta and without tempering.`,
      );
    }
  }
  const plan = { chains, init, seed, timeLimit, thin: options.thin, warmup: options.warmup };
  if (options.draws === undefined && timeLimit !== undefined) return plan;

  const { draws = DEFAULT_DRAWS, thin = 1 } = options;
  requireInteger('The number of draws', draws, 1);
  requireInteger('Draws times thinning', draws * thin, 1);
  const warmup = options.warmup ?? Math.max(Math.min(draws, DEFAULT_DRAWS) * thin, minSteps);
  return { ...plan, draws, thin: tuner.thin ? options.thin : thin, warmup };
}

/** The draws of one chain at which a run stops, whatever was asked and whatever time is left. */
export function maxDraws({ chains, draws = Infinity }: Plan): number {
  return Math.min(draws, Math.floor(MAX_DRAWS / chains));
}
