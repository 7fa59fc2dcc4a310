// A site's logits in double precision, from the cells that its values would lead to.
import { MAX_VALUES, SUMS } from '../../support/assembly/draw-value';
import { entriesAtZero } from './entries';
import {
  BETAS,
  cells,
  CLAUSE_SLOT,
  DECIDING_CELL,
  GAIN,
  HEADER,
  NEXT,
  STRIDE,
  TABLE_SLOT,
  TABLES,
} from './layout';

/** f64 per lane for each value. */
export const LOGITS = memory.data(32 * MAX_VALUES, 16);
const SPILLED = memory.data(16, 16);

/** Of two values, which may be the same. @inline */
function gatherTwo(group: usize, row: usize, own: v128, first: i32, second: i32): void {
  // The letters are the chains.
  let firstAB = f64x2.splat(0);
  let firstCD = firstAB;
  let secondAB = firstAB;
  let secondCD = firstAB;
  const end = row + load<u32>(row, NEXT);
  for (let slot = row + load<u32>(row, TABLES); slot < end; slot += TABLE_SLOT) {
    v128.store(SPILLED, entriesAtZero(group, slot, own));
    const a = load<u32>(SPILLED);
    const b = load<u32>(SPILLED, 4);
    const c = load<u32>(SPILLED, 8);
    const d = load<u32>(SPILLED, 12);
    const near = first * load<i32>(slot, STRIDE);
    const far = second * load<i32>(slot, STRIDE);
    firstAB = f64x2.add(firstAB, pairOf(a + near, b + near));
    firstCD = f64x2.add(firstCD, pairOf(c + near, d + near));
    secondAB = f64x2.add(secondAB, pairOf(a + far, b + far));
    secondCD = f64x2.add(secondCD, pairOf(c + far, d + far));
  }
  v128.store(LOGITS + 32 * first, firstAB);
  v128.store(LOGITS + 32 * first, firstCD, 16);
  v128.store(LOGITS + 32 * second, secondAB);
  v128.store(LOGITS + 32 * second, secondCD, 16);
}

/** @inline */
function pairOf(one: usize, other: usize): v128 {
  return v128.load64_lane(other, v128.load64_zero(one), 1);
}

/** Fills `LOGITS`, and gives β times the gain of value 1 over value 0 in float32. @inline */
export function gatherGain(group: usize, row: usize, own: v128): v128 {
  gatherTwo(group, row, own, 0, 1);
  let gainAB = v128.load(LOGITS, 32);
  let gainCD = v128.load(LOGITS, 48);
  const start = i32x4.splat(<i32>cells);
  // A clause needs no cell: it tells only where all its other literals are false.
  for (
    let slot = row + HEADER, end = row + load<u32>(row, TABLES);
    slot < end;
    slot += CLAUSE_SLOT
  ) {
    const deciding = i32x4.add(start, v128.load32_splat(slot, DECIDING_CELL));
    const decides = i32x4.eq(entriesAtZero(group, slot, own), deciding);
    const gain = v128.load64_splat(slot, GAIN);
    gainAB = f64x2.add(gainAB, v128.and(gain, v128.shuffle<i32>(decides, decides, 0, 0, 1, 1)));
    gainCD = f64x2.add(gainCD, v128.and(gain, v128.shuffle<i32>(decides, decides, 2, 2, 3, 3)));
  }
  v128.store(LOGITS, gainAB, 32);
  v128.store(LOGITS, gainCD, 48);
  return timesBeta(
    group,
    f64x2.sub(gainAB, v128.load(LOGITS)),
    f64x2.sub(gainCD, v128.load(LOGITS, 16)),
  );
}

/** Fills `LOGITS`, and `SUMS` with β times each less the largest. The site has no clause. @inline */
export function gatherLogits(group: usize, row: usize, own: v128, size: i32): void {
  for (let value = 0; value < size; value += 2)
    gatherTwo(group, row, own, value, min(value + 1, size - 1));
  let largestAB = v128.load(LOGITS);
  let largestCD = v128.load(LOGITS, 16);
  for (let value = 1; value < size; value++) {
    largestAB = f64x2.pmax(largestAB, v128.load(LOGITS + 32 * value));
    largestCD = f64x2.pmax(largestCD, v128.load(LOGITS + 32 * value, 16));
  }
  for (let value = 0; value < size; value++) {
    const ab = f64x2.sub(v128.load(LOGITS + 32 * value), largestAB);
    const cd = f64x2.sub(v128.load(LOGITS + 32 * value, 16), largestCD);
    v128.store(SUMS + 16 * value, timesBeta(group, ab, cd));
  }
}

/** Rounding comes last, so that its error is relative however large the terms are. @inline */
function timesBeta(group: usize, ab: v128, cd: v128): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2.mul(ab, v128.load(group + BETAS)));
  const high = f32x4.demote_f64x2_zero(f64x2.mul(cd, v128.load(group + BETAS, 16)));
  return v128.shuffle<f64>(low, high, 0, 2);
}
