import type { ChainState } from '../contracts/sampler.js';
import type { Spins } from '../contracts/target.js';
import { InputError, unknownName } from '../errors.js';
import { Random, type Seed } from '../math/random.js';
import { mirrored, stateSpace, type StateSpace } from '../states/state-space.js';

/** A rule, or states as the target takes them: one for all chains, or one for each. */
export type Init = InitRule | readonly ArrayLike<number>[];
export type InitRule = 'spread' | 'random' | 'up' | 'down';

type Start = (space: StateSpace, seed: Seed, chain: number) => Spins;

const randomState: Start = (space, seed, index) =>
  space.uniform(Random.fromSeed(seed, `start ${index}`));

const firstValues = (space: StateSpace): Spins =>
  new Int8Array(space.dimension).fill(space.encode(0));

const RULES: Record<InitRule, Start> = {
  // Opposite pairs, since a few random starts can all fall into one mode and look converged.
  spread(space, seed, chain) {
    const pair = chain >> 1;
    const x = pair === 0 ? RULES.up(space, seed, chain) : randomState(space, seed, pair);
    return chain % 2 === 0 ? x : mirrored(space, x);
  },
  random: randomState,
  up: (space) => mirrored(space, firstValues(space)),
  down: firstValues,
};

export const INIT_RULES = Object.keys(RULES);

/** Chain c's start and stream depend on the seed and on c alone. */
export function initialStates(
  dimension: number | StateSpace,
  chains: number,
  seed: Seed,
  init: Init,
): ChainState[] {
  const space = typeof dimension === 'number' ? stateSpace({ dimension }) : dimension;
  const start = typeof init === 'string' ? namedRule(init) : givenStates(init, space, chains);
  return Array.from({ length: chains }, (_, chain) => ({
    spins: start(space, seed, chain),
    random: Random.fromSeed(seed, chain).save(),
  }));
}

function namedRule(name: InitRule): Start {
  if (!INIT_RULES.includes(name)) throw unknownName('init', name, INIT_RULES);
  return RULES[name];
}

function givenStates(
  states: readonly ArrayLike<number>[],
  space: StateSpace,
  chains: number,
): Start {
  if (states.length !== 1 && states.length !== chains) {
    throw new InputError(
      `There are ${states.length} initial states for ${chains} chains. Give one, or one per chain.`,
    );
  }
  states.forEach((state, index) => {
    if (space.contains(state)) return;
    const each = space.isCategorical ? 'from 0 and below its cardinality' : '-1 or 1';
    throw new InputError(`Initial state ${index} must be ${space.dimension} values, each ${each}.`);
  });
  return (_space, _seed, chain) => Int8Array.from(states[chain % states.length]);
}
