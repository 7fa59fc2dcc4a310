// The states and the moves on which a rule is tried.
import { stateSpace, type Model, type Random, type Spins } from '@cubewalk/core';

const LARGEST_ENUMERATED = 2 ** 10;
/** Of all the states that are tried in a model too large to enumerate. */
const SAMPLED_SITES = 2 ** 13;
const MIN_STATES = 8;
const MAX_SITES = 32;

export function isEnumerated(model: Model): boolean {
  return stateSpace(model).size <= LARGEST_ENUMERATED;
}

export function allStates(model: Model): Spins[] {
  const space = stateSpace(model);
  return Array.from({ length: space.size }, (_, k) =>
    space.stateAt(k, new Int8Array(model.dimension)),
  );
}

/** Every state of a small model. Of a large one, states from all first values to none. */
export function statesOf(model: Model, random: Random): Spins[] {
  if (isEnumerated(model)) return allStates(model);
  const space = stateSpace(model);
  const count = Math.max(MIN_STATES, Math.floor(SAMPLED_SITES / space.entries));
  const laterValue = (size: number): number => (size > 2 ? 1 + random.below(size - 1) : size - 1);
  return Array.from({ length: count }, (_, k) =>
    new Int8Array(model.dimension).map((_, site) =>
      space.encode(random.uniform() < k / (count - 1) ? laterValue(space.cardinality(site)) : 0),
    ),
  );
}

/** Every site of a small model. Of a large one, both ends and a sample. */
export function sitesOf(dimension: number, random: Random): number[] {
  if (dimension <= MAX_SITES) return Array.from({ length: dimension }, (_, site) => site);
  const sampled = Array.from({ length: MAX_SITES - 2 }, () => random.below(dimension));
  return [0, dimension - 1, ...sampled];
}

/** The state with a site at another value, by default the next. For a spin that is its flip. */
export function moved(model: Model, x: Spins, site: number, value?: number): Spins {
  const space = stateSpace(model);
  const y = x.slice();
  y[site] = space.encode(value ?? (space.valueAt(x, site) + 1) % space.cardinality(site));
  return y;
}
