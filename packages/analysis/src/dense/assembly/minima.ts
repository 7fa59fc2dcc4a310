/** Σ min(aᵢbᵢ, ratio · cᵢdᵢ) over `length` terms, which divides by 4. */
export function sumOfMinima(a: usize, b: usize, c: usize, d: usize, ratio: f64, length: i32): f64 {
  const scale = f64x2.splat(ratio);
  let even = f64x2.splat(0);
  let odd = even;
  for (let at = 0; at < length * 8; at += 32) {
    even = f64x2.add(even, smaller(a + at, b + at, c + at, d + at, scale));
    odd = f64x2.add(odd, smaller(a + at + 16, b + at + 16, c + at + 16, d + at + 16, scale));
  }
  const sum = f64x2.add(even, odd);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** @inline */
function smaller(a: usize, b: usize, c: usize, d: usize, scale: v128): v128 {
  const second = f64x2.mul(f64x2.mul(scale, v128.load(c)), v128.load(d));
  return f64x2.pmin(f64x2.mul(v128.load(a), v128.load(b)), second);
}
