// What SIMD lacks. A function of <Real> takes vectors of f32 or of f64.

/** @inline */
export function isSingle<Real>(): bool {
  return sizeof<Real>() === 4;
}

/** @inline */
export function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** @inline */
export function sumOfWords(words: v128): i32 {
  const pairs = i32x4.add(words, upperHalf(words));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** Each word, to the left. @inline */
export function rotate(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** Two doubles with the same sum as the vector. @inline */
export function asPair<Real>(numbers: v128): v128 {
  if (!isSingle<Real>()) return numbers;
  return f64x2.add(f64x2.promote_low_f32x4(numbers), f64x2.promote_low_f32x4(upperHalf(numbers)));
}

/** The same for four i32. @inline */
export function wordsAsPair(words: v128): v128 {
  return f64x2.add(f64x2.convert_low_i32x4_s(words), f64x2.convert_low_i32x4_s(upperHalf(words)));
}

/** @inline */
export function productOf<Real>(numbers: v128): f64 {
  const pair = isSingle<Real>()
    ? f64x2.mul(f64x2.promote_low_f32x4(numbers), f64x2.promote_low_f32x4(upperHalf(numbers)))
    : numbers;
  return f64x2.extract_lane(pair, 0) * f64x2.extract_lane(pair, 1);
}

/** A vector's worth of spins, from their bytes. @inline */
export function loadSpins<Real>(at: usize): v128 {
  const words = i32x4.extend_low_i16x8_s(v128.load8x8_s(at));
  return isSingle<Real>() ? f32x4.convert_i32x4_s(words) : f64x2.convert_low_i32x4_s(words);
}

/** Four unsigned bytes as i32. @inline */
export function wordsOfBytes(bytes: u32): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(bytes)));
}

/** Four numbers as float32. @inline */
export function loadFour<Real>(at: usize): v128 {
  if (isSingle<Real>()) return v128.load(at);
  const low = f32x4.demote_f64x2_zero(v128.load(at));
  return i64x2.shuffle(low, f32x4.demote_f64x2_zero(v128.load(at, 16)), 0, 2);
}

/** A bit for each of 16 words that is negative. @inline */
export function signsOf(a: v128, b: v128, c: v128, d: v128): u32 {
  return i8x16.bitmask(
    i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)),
  );
}

/** @inline */
function upperHalf(vector: v128): v128 {
  return i64x2.shuffle(vector, vector, 1, 1);
}
