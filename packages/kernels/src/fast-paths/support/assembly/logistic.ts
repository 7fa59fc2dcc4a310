// The logistic function and its logarithm over arrays, each to within a few roundings. Short loops
// over scratch are faster than one long one, whose rounds the processor could not overlap.
import { asPair, isSingle, productOf, sumOf } from './vectors';

/** The most bytes that a call takes. A product of so many factors can neither overflow nor vanish. */
export const SPAN: usize = 1536;

// V8 builds a vector constant anew at each use, but not one that was loaded.
// prettier-ignore
const DOUBLES = memory.data<f64>([
  40, -Math.LOG2E, 6755399441055744.0 + 1023, Math.LN2,
  1.0 / 1008, 1.0 / 9, 1, 1.0 / 30240, 1.0 / 72, 0.5,
]);
// prettier-ignore
const SINGLES = memory.data<f32>([
  40, -Mathf.LOG2E, 12582912 + 127, Mathf.LN2,
  0, 0.1, 1, 0, 1.0 / 120, 0.5,
]);

/** @inline */
function constant<Real>(index: usize): v128 {
  return v128.load_splat<Real>((isSingle<Real>() ? SINGLES : DOUBLES) + index * sizeof<Real>());
}

/** e^−|t| is the one over the other, and the latter is near 1. */
export const ABOVE = memory.data(<i32>SPAN, 16);
export const BELOW = memory.data(<i32>SPAN, 16);

/** Sets those two for each number t. From 40 on, that counts as 40. */
export function decay<Real>(numbers: usize, size: usize): void {
  const largest = constant<Real>(0);
  const binary = constant<Real>(1);
  const rounder = constant<Real>(2);
  const logTwo = constant<Real>(3);
  for (let at: usize = 0; at < size; at += 16) {
    const t = v128.pmin<Real>(v128.abs<Real>(v128.load(numbers + at)), largest);
    // −t = n log 2 − r. The large term rounds n, and leaves 2^n's exponent in the low bits.
    const exponent = v128.add<Real>(v128.mul<Real>(t, binary), rounder);
    const n = v128.sub<Real>(exponent, rounder);
    v128.store(at, isSingle<Real>() ? i32x4.shl(exponent, 23) : i64x2.shl(exponent, 52), ABOVE);
    v128.store(at, v128.add<Real>(t, v128.mul<Real>(n, logTwo)), BELOW);
  }

  // e^−r is nearly (even − odd) / (even + odd), its Padé approximant of degree 5, or 3 for float32.
  const even4 = constant<Real>(4);
  const even2 = constant<Real>(5);
  const even0 = constant<Real>(6);
  const odd5 = constant<Real>(7);
  const odd3 = constant<Real>(8);
  const odd1 = constant<Real>(9);
  for (let at: usize = 0; at < size; at += 16) {
    const r = v128.load(at, BELOW);
    const square = v128.mul<Real>(r, r);
    const even = quadratic<Real>(square, even4, even2, even0);
    const odd = v128.mul<Real>(r, quadratic<Real>(square, odd5, odd3, odd1));
    v128.store(at, v128.mul<Real>(v128.sub<Real>(even, odd), v128.load(at, ABOVE)), ABOVE);
    v128.store(at, v128.add<Real>(even, odd), BELOW);
  }
}

/** ax² + bx + c, where a is 0 for float32. @inline */
function quadratic<Real>(x: v128, a: v128, b: v128, c: v128): v128 {
  const slope = isSingle<Real>() ? b : v128.add<Real>(v128.mul<Real>(a, x), b);
  return v128.add<Real>(v128.mul<Real>(slope, x), c);
}

/** Σ log(1 + e^−|t|), once `decay` has seen the numbers. */
export function tailSum<Real>(size: usize): f64 {
  let above = constant<Real>(6);
  let below = above;
  for (let at: usize = 0; at < size; at += 16) {
    above = v128.mul<Real>(above, v128.add<Real>(v128.load(at, ABOVE), v128.load(at, BELOW)));
    below = v128.mul<Real>(below, v128.load(at, BELOW));
  }
  return Math.log(productOf<Real>(v128.div<Real>(above, below)));
}

/** Σ max(t, 0), in doubles. */
export function positiveSum<Real>(numbers: usize, size: usize): f64 {
  const zero = f64x2.splat(0);
  let sums = zero;
  for (const end = numbers + size; numbers < end; numbers += 16) {
    sums = f64x2.add(sums, asPair<Real>(v128.pmax<Real>(v128.load(numbers), zero)));
  }
  return sumOf(sums);
}
