// One search of its own. Between generations it is plain data, so any thread can go on with it.
import { Random, type Seed } from '@cubewalk/core';
import type { Solution } from './graphs/spin-graph.js';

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
  /**
   * For recombining a generation, and the pool: the nanoseconds of annealing since the last try, and
   * the tries that failed in a row.
   */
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

export const SWEEPS = {
  first: 12,
  least: 48,
  growth: 4,
  most: (sites: number): number => 1000 + 2 * sites,
};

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

export function emptyPool(): Pick<Island, 'pool' | 'radius' | 'generations' | 'tries'> {
  const tries = { lanes: { waited: 0, failures: 0 }, pool: { waited: 0, failures: 0 } };
  return { pool: [], radius: 0, generations: { all: 0, fresh: 0, stale: 0 }, tries };
}
