// A site's terms, four values to a vector, combined for each chain and then turned to lanes. As
// weights they are multiplied and summed up, and the result is the total. As logits they are added,
// and the result is the largest.
import { SUMS } from '../../support/assembly/draw-value';
import { wordsOfBytes } from '../../support/assembly/vectors';
import {
  EDGE,
  HEADER,
  NEIGHBOUR,
  PAIRED,
  SHORT_FIELDS,
  SHORT_TABLE,
  shortTerms,
  shortWeights,
  termRows,
} from './layout';

/** @inline */
export function gather(row: usize, end: usize, values: usize, size: i32, asWeights: bool): v128 {
  const width = ((size + 3) & ~3) << 2;
  const fields = load<u32>(row, SHORT_FIELDS);
  let terms = asWeights ? shortWeights : shortTerms;
  let result = f32x4.splat(asWeights ? 0 : -f32.MAX_VALUE);
  if (width === 16) return onlyVector(terms, fields, row, end, values, result, asWeights);
  const last = findTerms(row, end, values, width);
  let out = SUMS;
  const full = SUMS + 4 * width;
  for (; out + 128 <= full; out += 128, terms += 32)
    result = listedVectors(2, terms, fields, last, out, result, asWeights);
  return out < full ? listedVectors(1, terms, fields, last, out, result, asWeights) : result;
}

/** Each row of terms serves once, so a list of them would not pay. The letters are the chains. @inline */
function onlyVector(
  terms: usize,
  fields: usize,
  row: usize,
  end: usize,
  values: usize,
  before: v128,
  asWeights: bool,
): v128 {
  // prettier-ignore
  let a = v128.load(terms + fields), b = a, c = a, d = a;
  let edge = row + HEADER;
  for (const paired = edge + load<u32>(row, PAIRED); edge < paired; edge += 2 * EDGE) {
    const both = jointValues(edge, values);
    const table = terms + load<u32>(edge, SHORT_TABLE);
    a = combine(a, v128.load(table + 16 * (both & 255)), asWeights);
    b = combine(b, v128.load(table + 16 * ((both >> 8) & 255)), asWeights);
    c = combine(c, v128.load(table + 16 * ((both >> 16) & 255)), asWeights);
    d = combine(d, v128.load(table + 16 * (both >> 24)), asWeights);
  }
  for (; edge < end; edge += EDGE) {
    const other = values + load<u32>(edge, NEIGHBOUR);
    const table = terms + load<u32>(edge, SHORT_TABLE);
    a = combine(a, v128.load(table + 16 * <i32>load<u8>(other)), asWeights);
    b = combine(b, v128.load(table + 16 * <i32>load<u8>(other, 1)), asWeights);
    c = combine(c, v128.load(table + 16 * <i32>load<u8>(other, 2)), asWeights);
    d = combine(d, v128.load(table + 16 * <i32>load<u8>(other, 3)), asWeights);
  }
  return toLanes(a, b, c, d, SUMS, before, asWeights);
}

/** A byte per lane: the row of a pair's table. @inline */
function jointValues(edge: usize, values: usize): u32 {
  const first = load<u32>(values + load<u32>(edge, NEIGHBOUR));
  const second = load<u32>(values + load<u32>(edge, EDGE + NEIGHBOUR));
  return first * load<u32>(edge, EDGE + SHORT_TABLE) + second;
}

/** Lists for each edge or pair where each lane's row of terms lies, and gives the list's end. @inline */
function findTerms(row: usize, end: usize, values: usize, width: i32): usize {
  const widths = i32x4.splat(width);
  let at = termRows;
  let edge = row + HEADER;
  for (const paired = edge + load<u32>(row, PAIRED); edge < paired; edge += 2 * EDGE, at += 16) {
    const both = wordsOfBytes(jointValues(edge, values));
    v128.store(at, i32x4.add(i32x4.mul(both, widths), v128.load32_splat(edge + SHORT_TABLE)));
  }
  for (; edge < end; edge += EDGE, at += 16) {
    const others = wordsOfBytes(load<u32>(values + load<u32>(edge, NEIGHBOUR)));
    v128.store(at, i32x4.add(i32x4.mul(others, widths), v128.load32_splat(edge + SHORT_TABLE)));
  }
  return at;
}

/** One or two vectors of each listed row. Three would not fit in the registers. @inline */
function listedVectors(
  count: i32,
  terms: usize,
  fields: usize,
  last: usize,
  out: usize,
  before: v128,
  asWeights: bool,
): v128 {
  // prettier-ignore
  let a0 = v128.load(terms + fields), b0 = a0, c0 = a0, d0 = a0,
    a1 = count > 1 ? v128.load(terms + fields, 16) : a0, b1 = a1, c1 = a1, d1 = a1;
  for (let at = termRows; at < last; at += 16) {
    const a = terms + load<u32>(at);
    const b = terms + load<u32>(at, 4);
    a0 = combine(a0, v128.load(a), asWeights);
    b0 = combine(b0, v128.load(b), asWeights);
    if (count > 1) {
      a1 = combine(a1, v128.load(a, 16), asWeights);
      b1 = combine(b1, v128.load(b, 16), asWeights);
      // Never true. It keeps V8 from loading all eight first, for which it lacks the registers.
      if (a === 0) break;
    }
    const c = terms + load<u32>(at, 8);
    const d = terms + load<u32>(at, 12);
    c0 = combine(c0, v128.load(c), asWeights);
    d0 = combine(d0, v128.load(d), asWeights);
    if (count > 1) {
      c1 = combine(c1, v128.load(c, 16), asWeights);
      d1 = combine(d1, v128.load(d, 16), asWeights);
    }
  }
  const first = toLanes(a0, b0, c0, d0, out, before, asWeights);
  return count > 1 ? toLanes(a1, b1, c1, d1, out + 64, first, asWeights) : first;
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
