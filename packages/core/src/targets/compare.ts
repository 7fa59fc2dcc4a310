import type { Model, Spins } from '../contracts/target.js';
import { isTarget } from './model.js';

/** Neither sorted nor symmetric, so that rearranging it shows. */
export function probeState(dimension: number, shift = 0): Spins {
  const x = new Int8Array(dimension);
  for (let i = 0; i < dimension; i++) x[i] = (i + shift) % 3 === 0 ? 1 : -1;
  return x;
}

/** Whether two models could be one distribution, going by their size and a few states. */
export function looksAlike(one: Model, other: Model): boolean {
  if (one === other) return true;
  if (one.dimension !== other.dimension) return false;
  if (!isTarget(one) || !isTarget(other)) return true;
  const states = [0, 1, 2].map((shift) => probeState(one.dimension, shift));
  states.push(new Int8Array(one.dimension).fill(1));
  const gaps = states.map((x) => [one.logProb(x), other.logProb(x)]);
  const [first, second] = gaps[0];
  return gaps.every(
    ([a, b]) => !(Math.abs(a - first - (b - second)) > 1e-9 * (1 + Math.abs(a) + Math.abs(b))),
  );
}
