import type { ChainState } from '../contracts/sampler.js';
import type { Spins } from '../contracts/target.js';
import { InputError, unknownName } from '../errors.js';
import { Random, type Seed } from '../math/random.js';

/** A rule, or states in spins: one for all chains, or one for each. */
export type Init = InitRule | readonly ArrayLike<number>[];
export type InitRule = 'spread' | 'random' | 'up' | 'down';

type Start = (dimension: number, seed: Seed, chain: number) => Spins;

function randomState(dimension: number, seed: Seed, index: number): Spins {
  const random = Random.fromSeed(seed, `start ${index}`);
  return new Int8Array(dimension).map(() => random.spin());
}

const RULES: Record<InitRule, Start> = {
  // Opposite pairs, since a few random starts can all fall into one mode and look converged.
  spread(dimension, seed, chain) {
    const pair = chain >> 1;
    const x = pair === 0 ? new Int8Array(dimension).fill(1) : randomState(dimension, seed, pair);
    return chain % 2 === 0 ? x : x.map((spin) => -spin);
  },
  random: randomState,
  up: (dimension) => new Int8Array(dimension).fill(1),
  down: (dimension) => new Int8Array(dimension).fill(-1),
};

export const INIT_RULES = Object.keys(RULES);

/** Chain c's start and stream depend on the seed and on c alone. */
export function initialStates(
  dimension: number,
  chains: number,
  seed: Seed,
  init: Init,
): ChainState[] {
  const start = typeof init === 'string' ? namedRule(init) : givenStates(init, dimension, chains);
  return Array.from({ length: chains }, (_, chain) => ({
    spins: start(dimension, seed, chain),
    random: Random.fromSeed(seed, chain).save(),
  }));
}

function namedRule(name: InitRule): Start {
  if (!INIT_RULES.includes(name)) throw unknownName('init', name, INIT_RULES);
  return RULES[name];
}

function givenStates(
  states: readonly ArrayLike<number>[],
  dimension: number,
  chains: number,
): Start {
  if (states.length !== 1 && states.length !== chains) {
    throw new InputError(
      `There are ${states.length} initial states for ${chains} chains. Give one, or one per chain.`,
    );
  }
  states.forEach((state, index) => {
    if (state.length !== dimension || Array.from(state).some((spin) => Math.abs(spin) !== 1)) {
      throw new InputError(`Initial state ${index} must be ${dimension} values, each -1 or 1.`);
    }
  });
  return (_dimension, _seed, chain) => Int8Array.from(states[chain % states.length]);
}
