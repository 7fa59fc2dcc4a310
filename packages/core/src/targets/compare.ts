import type { Model, Spins } from '../contracts/target.js';
import { Random } from '../math/random.js';
import { stateSpace } from '../states/state-space.js';
import { isTarget } from './model.js';

/** Neither sorted nor symmetric, so that rearranging it shows. */
export function probeState(model: Model, shift = 0): Spins {
  return stateOf(model, (i) =>
    model.cardinalities ? (i * i + shift) >>> 0 : Number((i + shift) % 3 === 0),
  );
}

/** The state with these values, each taken modulo its site's cardinality. */
export function stateOf(model: Model, valueAt: (site: number) => number): Spins {
  const space = stateSpace(model);
  const x = new Int8Array(space.dimension);
  for (let i = 0; i < x.length; i++) x[i] = space.encode(valueAt(i) % space.cardinality(i));
  return x;
}

const FEW_STATES = 6;
const MANY_STATES = 64;
/** As many as exact analysis takes. */
const MAX_ENUMERATED = 4096;

/**
 * Whether two models could be one distribution, going by their size and by some fixed random
 * states. A `thorough` look takes more of those, and all states of a small model.
 */
export function looksAlike(one: Model, other: Model, thorough = false): boolean {
  if (one === other) return true;
  if (one.dimension !== other.dimension) return false;
  if (String(one.cardinalities) !== String(other.cardinalities)) return false;
  if (!isTarget(one) || !isTarget(other)) return true;
  const space = stateSpace(one);
  const ones = stateOf(one, () => 1);
  const [first, second] = [one.logProb(ones), other.logProb(ones)];
  const random = new Random(Uint32Array.of(0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89));
  const isAll = thorough && space.size <= MAX_ENUMERATED;
  for (let k = 0; k < (isAll ? space.size : thorough ? MANY_STATES : FEW_STATES); k++) {
    const x = isAll ? space.stateAt(k, ones.slice()) : space.uniform(random);
    const [a, b] = [one.logProb(x), other.logProb(x)];
    if (Math.abs(a - first - (b - second)) > 1e-9 * (1 + Math.abs(a) + Math.abs(b))) return false;
  }
  return true;
}
