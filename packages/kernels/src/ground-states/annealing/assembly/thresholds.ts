import { noiseSize, thresholds, variates } from './layout';

/** A flip is taken where it costs less than 1 + scale · a variate. */
export function heat(bytes: i32, scale: f32): void {
  const factor = f32x4.splat(scale);
  for (let k = 0; k < noiseSize + 16; k += 16) {
    const from = variates + 4 * k;
    const to = thresholds + bytes * k;
    const a = threshold(v128.load(from), factor);
    const b = threshold(v128.load(from, 16), factor);
    const c = threshold(v128.load(from, 32), factor);
    const d = threshold(v128.load(from, 48), factor);
    if (bytes === 1) {
      v128.store(to, i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
    } else if (bytes === 2) {
      v128.store(to, i16x8.narrow_i32x4_s(a, b));
      v128.store(to, i16x8.narrow_i32x4_s(c, d), 16);
    } else {
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}

/** @inline */
function threshold(variate: v128, factor: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(variate, factor), f32x4.splat(1)));
}

/** @inline */
export function nextSeed(seed: u32): u32 {
  return seed * 1664525 + 1013904223;
}

/** Where 16 thresholds lie. @inline */
export function limitsAt<T>(first: usize, mask: u32, seed: u32): usize {
  return first + sizeof<T>() * ((seed >> 18) & mask);
}
