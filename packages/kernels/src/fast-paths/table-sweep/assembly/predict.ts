import {
  EDGE,
  HEADER,
  MAX_VALUES,
  NEIGHBOUR,
  SHORT_FIELDS,
  SHORT_TABLE,
  shortTerms,
} from './layout';

/** For each value, a lane's logit, and then its cumulative weight. */
const SUMS = memory.data(16 * MAX_VALUES, 16);
/** A bit for each lane that the latest prediction is not sure of. */
export const UNSURE = memory.data(4, 4);

// Loaded, since the engine builds a vector constant anew at each use.
const NUMBERS = memory.data<f32>([
  // log₂e, the lowest exponent, and a number whose last bits hold an added integer, plus 127.
  1.442695041, -100, 12583039,
  // 2^f on [−½, ½], to a relative 1.1e-4.
  0.05500893, 0.24221096, 0.69328293, 1,
  // 2^−24; the slack for that cubic, for 127 sums and for U's further bits; and a far lower logit.
  5.9604645e-8, 1.5e-4, -3e38,
]);

/** @inline */
function number(index: i32): v128 {
  return v128.load32_splat(NUMBERS + 4 * index);
}

/** Sums four values at a time for each chain, and turns them to lanes. Gives the largest. @inline */
export function sumLogits(row: usize, end: usize, values: usize, size: i32): v128 {
  const width = ((size + 3) & ~3) << 2;
  let largest = number(9);
  for (let at = 0; at < width; at += 16) {
    const terms = shortTerms + at;
    let a = v128.load(terms + load<u32>(row, SHORT_FIELDS));
    let b = a;
    let c = a;
    let d = a;
    for (let edge = row + HEADER; edge < end; edge += EDGE) {
      const other = values + load<u32>(edge, NEIGHBOUR);
      const table = terms + load<u32>(edge, SHORT_TABLE);
      a = f32x4.add(a, v128.load(table + width * <i32>load<u8>(other)));
      b = f32x4.add(b, v128.load(table + width * <i32>load<u8>(other, 1)));
      c = f32x4.add(c, v128.load(table + width * <i32>load<u8>(other, 2)));
      d = f32x4.add(d, v128.load(table + width * <i32>load<u8>(other, 3)));
    }
    const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    a = v128.shuffle<f64>(lowAB, lowCD, 0, 2);
    b = v128.shuffle<f64>(lowAB, lowCD, 1, 3);
    c = v128.shuffle<f64>(highAB, highCD, 0, 2);
    d = v128.shuffle<f64>(highAB, highCD, 1, 3);
    const out = SUMS + 4 * at;
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    largest = f32x4.pmax(f32x4.pmax(largest, f32x4.pmax(a, b)), f32x4.pmax(c, d));
  }
  return largest;
}

/** Each lane's value. `error` bounds that of β times a difference of logits. @inline */
export function predict(size: i32, largest: v128, betas: v128, error: v128, bits: v128): v128 {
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
  // Weights that are off by a factor of at most e^ε move a cumulative share by at most ε/2.
  const uniform = f32x4.mul(f32x4.convert_i32x4_s(bits), number(7));
  const margin = f32x4.add(error, number(8));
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
