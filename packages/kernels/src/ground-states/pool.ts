// Good states that are far apart, best first, from which offspring are bred.
import type { Random, Spins } from '@cubewalk/core';
import { LANES, type Population } from './graphs/population.js';
import type { Solution } from './graphs/spin-graph.js';

export const POOL_SIZE = 24;
/** A distance is taken over at most about so many sites. */
const COMPARED_SITES = 4096;

/** The share of sites at which two states differ, or agree where that is less: x and −x are one. */
export function distance(a: Spins, b: Spins): number {
  return (1 - Math.abs(overlap(a, b))) / 2;
}

/** A newcomer takes the place of all within `radius`, unless one of them is better. */
export function admit(pool: readonly Solution[], newcomer: Solution, radius: number): Solution[] {
  const isNear = pool.map(({ spins }) => distance(spins, newcomer.spins) <= radius);
  if (pool.some(({ value }, k) => isNear[k] && value > newcomer.value)) return [...pool];
  return bestOf([newcomer, ...pool.filter((_, k) => !isNear[k])], POOL_SIZE);
}

export function bestOf(solutions: readonly Solution[], count: number): Solution[] {
  return solutions.toSorted((a, b) => b.value - a.value).slice(0, count);
}

/** Each takes what two parents share, and the rest at random. */
export function offspringOf(pool: readonly Solution[], random: Random): Population {
  const words = new Int32Array(pool[0].spins.length);
  for (let lane = 0; lane < LANES; lane++) {
    const [a, b] = [0, 1].map(() => pool[random.below(pool.length)].spins);
    const sign = overlap(a, b) < 0 ? -1 : 1;
    for (let site = 0, coins = 0; site < words.length; site++, coins >>= 1) {
      if (site % 32 === 0) coins = random.int32();
      const fromA = -(coins & 1);
      words[site] |= (((a[site] & fromA) | ((sign * b[site]) & ~fromA)) >>> 31) << lane;
    }
  }
  return { words, count: LANES };
}

function overlap(a: Spins, b: Spins): number {
  const stride = Math.floor(a.length / COMPARED_SITES) | 1;
  let sum = 0;
  for (let site = 0; site < a.length; site += stride) sum += a[site] * b[site];
  return sum / Math.ceil(a.length / stride);
}
