import type { Counters } from '@cubewalk/core';

/** The temperatures of a run, as plain JSON. */
export interface Ladder {
  /** Rising to 1. The first is 0, the uniform law, unless it is the only one. */
  readonly betas: readonly number[];
  /** Gather the stepping stones, from which log Z follows. */
  readonly weighs?: boolean;
}

/** Chances are counted in integer parts of this, so that they add up alike however a run is cut. */
export const CERTAIN = 2 ** 16;

export const ROUND_TRIPS = 'round trips';
/** Pair r is rungs r and r + 1. */
export const offersOf = (pair: number): string => `offers ${pair}`;
export const chancesOf = (pair: number): string => `chances ${pair}`;

/** For each pair, the mean chance of a swap. NaN where none was offered. */
export function swapRates({ betas }: Ladder, counters: Counters): number[] {
  return betas
    .slice(1)
    .map((_, pair) => counters[chancesOf(pair)] / CERTAIN / counters[offersOf(pair)]);
}
