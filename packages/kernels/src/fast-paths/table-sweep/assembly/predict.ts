import { SUMS } from './gather';

/** A bit for each lane that the latest prediction is not sure of. */
export const UNSURE = memory.data(4, 4);

// Loaded, since the engine builds a vector constant anew at each use.
const NUMBERS = memory.data<f32>([
  // log₂e, the lowest exponent, and a number whose last bits hold an added integer, plus 127.
  1.442695041, -100, 12583039,
  // 2^f on [−½, ½], to a relative 1.1e-4.
  0.05500893, 0.24221096, 0.69328293, 1,
  // 2^−24, and the slack for that cubic, for 127 sums and for U's further bits.
  5.9604645e-8, 1.5e-4,
]);

/** @inline */
function number(index: i32): v128 {
  return v128.load32_splat(NUMBERS + 4 * index);
}

/** Turns the logits into cumulative weights at each lane's β, and gives the total. @inline */
export function exponentiate(size: i32, largest: v128, betas: v128): v128 {
  const scale = f32x4.mul(betas, number(0));
  const end = SUMS + 16 * size;
  let total = f32x4.splat(0);
  for (let at = SUMS; at < end; at += 16) {
    const exponent = f32x4.pmax(f32x4.mul(f32x4.sub(v128.load(at), largest), scale), number(1));
    const rounded = f32x4.add(exponent, number(2));
    const rest = f32x4.sub(exponent, f32x4.sub(rounded, number(2)));
    let power = f32x4.add(f32x4.mul(number(3), rest), number(4));
    power = f32x4.add(f32x4.mul(power, rest), number(5));
    power = f32x4.add(f32x4.mul(power, rest), number(6));
    total = f32x4.add(total, f32x4.mul(power, i32x4.shl(rounded, 23)));
    v128.store(at, total);
  }
  return total;
}

/** Weights that are off by a factor of at most e^ε move a cumulative share by at most ε/2. @inline */
export function marginOfLogits(error: v128): v128 {
  return f32x4.add(error, number(8));
}

/** Each lane's value, which is sure unless U lies within `margin` of a cumulative share. @inline */
export function predict(size: i32, total: v128, margin: v128, bits: v128): v128 {
  const end = SUMS + 16 * size;
  const uniform = f32x4.mul(f32x4.convert_i32x4_s(bits), number(7));
  const below = f32x4.mul(f32x4.sub(uniform, margin), total);
  const above = f32x4.mul(f32x4.add(uniform, margin), total);
  let least = i32x4.splat(0);
  let most = least;
  for (let at = SUMS; at < end - 16; at += 16) {
    const sum = v128.load(at);
    least = i32x4.sub(least, f32x4.lt(sum, below));
    most = i32x4.sub(most, f32x4.le(sum, above));
  }
  store<i32>(UNSURE, i32x4.bitmask(i32x4.eq(least, most)) ^ 15);
  return least;
}
