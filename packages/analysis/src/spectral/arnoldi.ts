import { Random } from '@cubewalk/core';
import { addScaled, dot, norm } from '../dense/vectors.js';
import { eigenpairs } from './hessenberg.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** An estimate of an eigenvalue, which is exact for a matrix within `residual` of the operator. */
export interface RitzValue extends Complex {
  readonly residual: number;
}

export interface Operator {
  apply(vector: Float64Array): Float64Array;
  /** A unit vector that is left out: the operator is taken on its orthogonal complement. */
  readonly excluded: Float64Array;
}

const FIRST_LOOK = 20;
const GROWTH = 1.4;
const MAX_STEPS = 400;
/** A new direction this small beside the operator is rounding: the space is invariant. */
const BREAKDOWN = 1e-15;

/**
 * Arnoldi's method. Yields the Ritz values of ever larger Krylov spaces, mirrored into the upper
 * half-plane, until the space is invariant or too large. Where the operator overflows, it yields ∞.
 */
export function* ritzValues(operator: Operator, seed: number): Generator<RitzValue[]> {
  const { excluded } = operator;
  const random = Random.fromSeed(seed);
  const basis = [excluded];
  const columns: number[][] = [];
  let next: Float64Array = excluded.map(() => random.uniform() - 0.5);
  orthogonalize(next, basis);
  let length = norm(next);
  let scale = 0;

  for (let look = FIRST_LOOK; columns.length < MAX_STEPS;) {
    const unit = next.map((entry) => entry / length);
    basis.push(unit);
    next = operator.apply(unit);
    const column = orthogonalize(next, basis).slice(1);
    length = norm(next);
    scale = Math.max(scale, length, ...column.map(Math.abs));
    if (!Number.isFinite(scale)) return yield [{ re: Infinity, im: 0, residual: 0 }];
    const invariant = length <= BREAKDOWN * scale || basis.length === excluded.length;
    columns.push([...column, invariant ? 0 : length]);
    if (!invariant && columns.length < look) continue;
    const values = eigenvaluesOf(columns, scale || 1);
    if (values) yield values;
    if (invariant) return;
    look = Math.min(Math.ceil(look * GROWTH), MAX_STEPS);
  }
}

/** Removes the vector's parts along the basis, and gives them. The second pass fixes the first. */
function orthogonalize(vector: Float64Array, basis: Float64Array[]): number[] {
  const parts = basis.map(() => 0);
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((unit, i) => {
      const part = dot(unit, 0, vector, 0, unit.length);
      addScaled(vector, 0, -part, unit, 0, unit.length);
      parts[i] += part;
    });
  }
  return parts;
}

function eigenvaluesOf(columns: number[][], scale: number): RitzValue[] | undefined {
  const size = columns.length;
  const remainder = columns[size - 1][size];
  return eigenpairs(size, (row, col) => columns[col][row] / scale)?.map(
    ({ re, im, lastEntry }) => ({
      re: re * scale,
      im: Math.abs(im) * scale,
      residual: remainder * lastEntry,
    }),
  );
}
