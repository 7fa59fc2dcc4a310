// A square table holds two triangles, L below its diagonal and U above, and D is a row of pivots.
// Together they stand for (D − L)(I − U), whose last pivot is 0.

/** Multiplies x by it, in place. */
export function applyFactors(table: usize, pivots: usize, x: usize, size: i32, stride: i32): void {
  for (let k = 0; k < size; k++) {
    store<f64>(x + 8 * k, load<f64>(x + 8 * k) - right(table + k * stride, x, k, size));
  }
  for (let k = size - 1; k >= 0; k--) {
    const own = load<f64>(pivots + 8 * k) * load<f64>(x + 8 * k);
    store<f64>(x + 8 * k, own - dot(table + k * stride, x, k));
  }
}

/** Solves for the right-hand side x, in place, with the last unknown set to 0. */
export function solveFactors(table: usize, pivots: usize, x: usize, size: i32, stride: i32): void {
  for (let k = 0; k < size - 1; k++) {
    const total = load<f64>(x + 8 * k) + dot(table + k * stride, x, k);
    store<f64>(x + 8 * k, total / load<f64>(pivots + 8 * k));
  }
  store<f64>(x + 8 * (size - 1), 0);
  for (let k = size - 2; k >= 0; k--) {
    store<f64>(x + 8 * k, load<f64>(x + 8 * k) + right(table + k * stride, x, k, size));
  }
}

/** The part of a row that lies right of entry k, times x. @inline */
function right(row: usize, x: usize, k: i32, size: i32): f64 {
  return dot(row + 8 * (k + 1), x + 8 * (k + 1), size - k - 1);
}

function dot(a: usize, b: usize, length: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let at = 0;
  for (; at + 32 <= 8 * length; at += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    second = f64x2.add(second, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  const both = f64x2.add(first, second);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; at < 8 * length; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}
