// Draws a site's value in four lanes. The draw is defined in double precision: the first value at
// which the cumulative weight passes U times the total. U starts with 24 random bits. Float32 predicts
// the outcome, with a bound on its error, and leaves the few lanes of which it is not sure to doubles.
import { laneBits, laneOf } from './four-generators';

export const MAX_VALUES = 128;

/** For each value, a lane's logit or its cumulative weight. */
export const SUMS = memory.data(16 * MAX_VALUES, 16);
/** The same in f64, for one lane. */
export const WEIGHTS = memory.data(8 * MAX_VALUES, 8);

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
  // The highest exponent.
  100,
]);

/** @inline */
function number(index: i32): v128 {
  return v128.load32_splat(NUMBERS + 4 * index);
}

/** For exponents of at most 100. @inline */
function powerOfTwo(given: v128): v128 {
  const exponent = f32x4.pmax(given, number(1));
  const rounded = f32x4.add(exponent, number(2));
  const rest = f32x4.sub(exponent, f32x4.sub(rounded, number(2)));
  let power = f32x4.add(f32x4.mul(number(3), rest), number(4));
  power = f32x4.add(f32x4.mul(power, rest), number(5));
  power = f32x4.add(f32x4.mul(power, rest), number(6));
  return f32x4.mul(power, i32x4.shl(rounded, 23));
}

/** Turns the logits into cumulative weights at each lane's β, and gives the total. @inline */
export function exponentiate(size: i32, largest: v128, betas: v128): v128 {
  const scale = f32x4.mul(betas, number(0));
  const end = SUMS + 16 * size;
  let total = f32x4.splat(0);
  for (let at = SUMS; at < end; at += 16) {
    total = f32x4.add(total, powerOfTwo(f32x4.mul(f32x4.sub(v128.load(at), largest), scale)));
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

/** The same for two values, from β times the gain of the second. @inline */
export function predictOfTwo(gain: v128, bits: v128): v128 {
  const total = f32x4.add(number(6), powerOfTwo(f32x4.pmin(f32x4.mul(gain, number(0)), number(9))));
  const uniform = f32x4.mul(f32x4.convert_i32x4_s(bits), number(7));
  const least = f32x4.lt(number(6), f32x4.mul(f32x4.sub(uniform, number(8)), total));
  const most = f32x4.le(number(6), f32x4.mul(f32x4.add(uniform, number(8)), total));
  store<i32>(UNSURE, i32x4.bitmask(v128.xor(least, most)));
  return i32x4.shr_u(least, 31);
}

const PER_BITS = 1.0 / 16777216;

/** One lane's value in double precision, from its logits in `WEIGHTS`. U gets 48 more bits. */
export function drawExactly(size: i32, beta: f64, generators: usize, bits: v128, lane: i32): i32 {
  let largest = -Infinity;
  for (let value = 0; value < size; value++) largest = max(largest, load<f64>(WEIGHTS + 8 * value));
  let total = 0.0;
  for (let value = 0; value < size; value++) {
    total += Math.exp(beta * (load<f64>(WEIGHTS + 8 * value) - largest));
    store<f64>(WEIGHTS + 8 * value, total);
  }
  const second = <f64>laneBits(generators, lane);
  const further = (second + <f64>laneBits(generators, lane) * PER_BITS) * PER_BITS;
  const point = (<f64>laneOf(bits, lane) + further) * PER_BITS * total;
  let drawn = 0;
  while (drawn < size - 1 && load<f64>(WEIGHTS + 8 * drawn) <= point) drawn++;
  return drawn;
}
