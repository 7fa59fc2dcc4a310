// A site's terms, four values to a vector, combined for each chain and then turned to lanes. As
// weights they are multiplied and summed up, and the result is the total. As logits they are added,
// and the result is the largest.
import { SUMS } from '../../support/assembly/draw-value';
import {
  EDGE,
  HEADER,
  NEIGHBOUR,
  SHORT_FIELDS,
  SHORT_TABLE,
  shortTerms,
  shortWeights,
} from './layout';

/** @inline */
export function gather(row: usize, end: usize, values: usize, size: i32, asWeights: bool): v128 {
  const width = ((size + 3) & ~3) << 2;
  let result = f32x4.splat(asWeights ? 0 : -f32.MAX_VALUE);
  // Three vectors for each chain fill the registers.
  for (let at = 0; at < width; at += 48) {
    if (width - at === 16) result = vectors(1, row, end, values, width, at, result, asWeights);
    else if (width - at === 32) result = vectors(2, row, end, values, width, at, result, asWeights);
    else result = vectors(3, row, end, values, width, at, result, asWeights);
  }
  return result;
}

/** `count` vectors from byte `at` of each row of terms. The letters are the chains. @inline */
function vectors(
  count: i32,
  row: usize,
  end: usize,
  values: usize,
  width: i32,
  at: i32,
  before: v128,
  asWeights: bool,
): v128 {
  const terms = (asWeights ? shortWeights : shortTerms) + at;
  const fields = terms + load<u32>(row, SHORT_FIELDS);
  // prettier-ignore
  let a0 = v128.load(fields), b0 = a0, c0 = a0, d0 = a0,
    a1 = count > 1 ? v128.load(fields, 16) : a0, b1 = a1, c1 = a1, d1 = a1,
    a2 = count > 2 ? v128.load(fields, 32) : a0, b2 = a2, c2 = a2, d2 = a2;
  for (let edge = row + HEADER; edge < end; edge += EDGE) {
    const other = values + load<u32>(edge, NEIGHBOUR);
    const table = terms + load<u32>(edge, SHORT_TABLE);
    const a = table + width * <i32>load<u8>(other);
    const b = table + width * <i32>load<u8>(other, 1);
    const c = table + width * <i32>load<u8>(other, 2);
    const d = table + width * <i32>load<u8>(other, 3);
    a0 = combine(a0, v128.load(a), asWeights);
    b0 = combine(b0, v128.load(b), asWeights);
    c0 = combine(c0, v128.load(c), asWeights);
    d0 = combine(d0, v128.load(d), asWeights);
    if (count < 2) continue;
    a1 = combine(a1, v128.load(a, 16), asWeights);
    b1 = combine(b1, v128.load(b, 16), asWeights);
    c1 = combine(c1, v128.load(c, 16), asWeights);
    d1 = combine(d1, v128.load(d, 16), asWeights);
    if (count < 3) continue;
    a2 = combine(a2, v128.load(a, 32), asWeights);
    b2 = combine(b2, v128.load(b, 32), asWeights);
    c2 = combine(c2, v128.load(c, 32), asWeights);
    d2 = combine(d2, v128.load(d, 32), asWeights);
  }
  const out = SUMS + 4 * at;
  let result = toLanes(a0, b0, c0, d0, out, before, asWeights);
  if (count > 1) result = toLanes(a1, b1, c1, d1, out + 64, result, asWeights);
  if (count > 2) result = toLanes(a2, b2, c2, d2, out + 128, result, asWeights);
  return result;
}

/** @inline */
function combine(a: v128, b: v128, asWeights: bool): v128 {
  return asWeights ? f32x4.mul(a, b) : f32x4.add(a, b);
}

/** @inline */
function toLanes(
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  out: usize,
  before: v128,
  asWeights: bool,
): v128 {
  const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  let first = v128.shuffle<f64>(lowAB, lowCD, 0, 2);
  let second = v128.shuffle<f64>(lowAB, lowCD, 1, 3);
  let third = v128.shuffle<f64>(highAB, highCD, 0, 2);
  let fourth = v128.shuffle<f64>(highAB, highCD, 1, 3);
  if (asWeights) {
    second = f32x4.add(before, f32x4.add(first, second));
    first = f32x4.add(before, first);
    fourth = f32x4.add(second, f32x4.add(third, fourth));
    third = f32x4.add(second, third);
  }
  v128.store(out, first);
  v128.store(out, second, 16);
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
  if (asWeights) return fourth;
  return f32x4.pmax(f32x4.pmax(before, f32x4.pmax(first, second)), f32x4.pmax(third, fourth));
}
