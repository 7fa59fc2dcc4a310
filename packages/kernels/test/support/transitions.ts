import { Random, samplerOf, stateSpace } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';

/** A sound kernel fails one comparison with at most this probability, over all seeds. */
export const FALSE_ALARM = 1e-7;

export function samplerFor(
  target,
  { kernel: name, score = 'glauber', eta = undefined },
  plain = false,
) {
  const setup = { target, score: scoresPlugin.scores[score].create(target, {}), eta };
  const kernel = kernelsPlugin.kernels[name].create(setup, {});
  return samplerOf(target, plain ? { ...kernel, tuned: undefined } : kernel);
}

export function randomStates(dimension, chains, seed = 'states') {
  return Array.from({ length: chains }, (_, chain) => {
    const random = Random.fromSeed(seed, chain);
    const spins = Int8Array.from({ length: dimension }, () => random.spin());
    return { spins, random: random.save() };
  });
}

const CHAINS = 21;
const LEAPS_PER_LOAD = 12;

/**
 * Counts the first `quota` leaps of `steps` steps out of each state, and how many of them were
 * accepted. By the Markov property these are independent draws from that state's row. Chains make
 * many leaps in a row, so that a stale cache or a faulty undo shows as well.
 */
export function countTransitions(sampler, model, { quota, steps = 1, prepare = undefined }) {
  const space = stateSpace(typeof model === 'number' ? { dimension: model } : model);
  const d = space.dimension;
  const counts = Array.from({ length: space.size }, () => new Array(space.size).fill(0));
  const accepted = counts.map(() => 0);
  const left = counts.map(() => quota);
  const batch = sampler.createBatch(CHAINS);
  prepare?.(batch, CHAINS);
  const x = new Int8Array(d);
  let states = randomStates(d, CHAINS);
  for (let wanting; (wanting = [...left.keys()].filter((k) => left[k] > 0)).length > 0;) {
    const at = states.map((_, chain) => wanting[chain % wanting.length]);
    batch.load(
      states.map(({ random }, chain) => ({
        spins: space.stateAt(at[chain], new Int8Array(d)),
        random,
      })),
    );
    for (let leap = 0, useful = true; leap < LEAPS_PER_LOAD && useful; leap++) {
      batch.advance(steps);
      useful = false;
      at.forEach((from, chain) => {
        batch.read(chain, x);
        at[chain] = space.indexOf(x);
        useful ||= left[at[chain]] > 0;
        const counters = batch.takeCounters?.(chain);
        if (left[from]-- <= 0) return;
        counts[from][at[chain]]++;
        accepted[from] += counters?.accepted ?? steps;
      });
    }
    states = batch.save();
  }
  return { counts, accepted };
}

/** Chernoff's bound on the chance of `hits` in `trials`, or of any count further out either way. */
export function tailBound(hits, trials, probability) {
  const p = Math.min(Math.max(probability, 0), 1);
  const term = (count, chance) => (count === 0 ? 0 : count * Math.log(count / trials / chance));
  return 2 * Math.exp(-term(hits, p) - term(trials - hits, 1 - p));
}

/** A p-value for counts under a matrix: the worst cell's bound, times the number of cells. */
export function fit(counts, matrix) {
  const bounds = counts.flatMap((row, x) => {
    const trials = row.reduce((a, b) => a + b);
    return row.map((hits, y) => tailBound(hits, trials, matrix[x][y]));
  });
  return Math.min(...bounds) * bounds.length;
}
