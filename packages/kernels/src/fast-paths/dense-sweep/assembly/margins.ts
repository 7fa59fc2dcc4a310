// A spin flips where U < σ(−2βxh), that is where xh lies below the threshold −logit(U) / 2β. A
// block's thresholds are found first, and rounded up. The sign of the margin h − x · threshold then
// shows whether a site may flip, for all sites at once.
import { logitPlaces, lowestShortLogits } from '../../support/assembly/coin';
import { signsOf } from '../../support/assembly/vectors';
import { fieldsOf, isShort, shortsOf, shortStepsOf } from './fields';
import { beta, BLOCK, BLOCK_SIZE, EARLIER, fieldErrors, INNER, LATER, spins, step } from './layout';
import { BITS, MARGINS, OFFSETS, OPEN, OUTER, SCALE, SPINS, WERE_DOWN } from './turn';

/** A threshold is rounded to so many steps, and gets as many for that and for float32's errors. */
const GRAIN_BITS = 10;
const GRAIN: f32 = <f32>(1 << GRAIN_BITS);
/** No field reaches this, and a margin still fits in an i32. */
const LIMIT: f32 = <f32>(1 << 30);

/** u16 per site of the block: where its lowest logit lies. */
const PLACES = memory.data(2 * BLOCK, 64);
// V8 would build these anew at each use, unless they are loaded. Adding the last leaves a number's
// grains in the low bits.
const NUMBERS = memory.data<f32>([LIMIT - GRAIN, -LIMIT - GRAIN, GRAIN * (12582912 + 1)]);

/** Starts a turn that has its bits. The block's fields must be up to date. @inline */
export function findMargins(turn: usize, chain: usize, block: i32): void {
  const scale = 2 * load<f64>(chain + beta) * step;
  // Beyond these limits every threshold is 0 or out of reach all the same.
  const stepsPerLogit = <f32>(scale > 1e28 ? -1e-28 : scale < 1e-30 ? -1e30 : -1 / scale);
  const x = chain + spins + BLOCK_SIZE * block;
  const parts = fieldsOf(chain, block);
  findOffsets(turn, x, fieldErrors + BLOCK_SIZE * block, stepsPerLogit);
  const negative = isShort(block)
    ? sumWithShorts(turn, parts, shortsOf(chain, block), shortStepsOf(block))
    : sumWithWords(turn, parts);
  const wereDown = signs(x);
  store<f64>(turn, -scale, SCALE);
  store<usize>(turn, x, SPINS);
  store<u32>(turn, wereDown, WERE_DOWN);
  // A site that is only padding has a spin and a margin of 0, so it is never open.
  store<u32>(turn, negative ^ wereDown, OPEN);
}

// The module exports these three, and they have no loop. V8 would otherwise work their addresses
// out anew for each vector.
export function findOffsets(turn: usize, x: usize, errors: usize, stepsPerLogit: f32): void {
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS)));
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS + 16)), 16);
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS + 32)), 32);
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS + 48)), 48);
  const slope = f32x4.splat(stepsPerLogit);
  const highest = v128.load32_splat(NUMBERS);
  const lowest = v128.load32_splat(NUMBERS, 4);
  const rounder = v128.load32_splat(NUMBERS, 8);
  fourOffsets(0, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(16, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(32, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(48, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(64, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(80, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(96, turn, x, errors, slope, highest, lowest, rounder);
  fourOffsets(112, turn, x, errors, slope, highest, lowest, rounder);
}

/** Gives a bit for each margin that is negative. */
export function sumWithShorts(turn: usize, parts: usize, shorts: usize, units: usize): u32 {
  const low = sixteenMargins(0, turn, parts, shorts, units, true);
  return low | (sixteenMargins(64, turn, parts, shorts, units, true) << 16);
}

export function sumWithWords(turn: usize, parts: usize): u32 {
  const low = sixteenMargins(0, turn, parts, 0, 0, false);
  return low | (sixteenMargins(64, turn, parts, 0, 0, false) << 16);
}

/** @inline */
function fourOffsets(
  at: usize,
  turn: usize,
  x: usize,
  errors: usize,
  slope: v128,
  highest: v128,
  lowest: v128,
  rounder: v128,
): void {
  const logits = lowestShortLogits(PLACES + (at >> 1));
  const thresholds = f32x4.add(f32x4.mul(logits, slope), v128.load(errors + at));
  const grains = f32x4.add(f32x4.pmax(f32x4.pmin(thresholds, highest), lowest), rounder);
  v128.store(turn + at, i32x4.mul(i32x4.shl(grains, GRAIN_BITS), v128.load(x + at)), OFFSETS);
}

/** @inline */
function sixteenMargins(
  at: usize,
  turn: usize,
  parts: usize,
  shorts: usize,
  units: usize,
  short: bool,
): u32 {
  return signsOf(
    fourMargins(at, turn, parts, shorts, units, short),
    fourMargins(at + 16, turn, parts, shorts, units, short),
    fourMargins(at + 32, turn, parts, shorts, units, short),
    fourMargins(at + 48, turn, parts, shorts, units, short),
  );
}

/** @inline */
function fourMargins(
  at: usize,
  turn: usize,
  parts: usize,
  shorts: usize,
  units: usize,
  short: bool,
): v128 {
  const later = short
    ? i32x4.mul(v128.load16x4_s(shorts + (at >> 1)), v128.load(units + at))
    : v128.load(parts + at, LATER);
  const others = i32x4.add(v128.load(parts + at, EARLIER), later);
  const outer = i32x4.sub(others, v128.load(turn + at, OFFSETS));
  const margins = i32x4.add(outer, v128.load(parts + at, INNER));
  v128.store(turn + at, outer, OUTER);
  v128.store(turn + at, margins, MARGINS);
  return margins;
}

/** The present local field of the block's site k in steps, to within its error. @inline */
export function fieldOf(turn: usize, k: i32): i32 {
  return load<i32>(turn + 4 * k, MARGINS) + load<i32>(turn + 4 * k, OFFSETS);
}

/** What that field gets from the block itself. @inline */
export function innerPartOf(turn: usize, k: i32): i32 {
  return load<i32>(turn + 4 * k, MARGINS) - load<i32>(turn + 4 * k, OUTER);
}

/** The block's own flips have moved only the margins so far. @inline */
export function keepInnerParts(turn: usize, chain: usize, block: i32): void {
  const inner = fieldsOf(chain, block) + INNER;
  keepHalf(inner, turn);
  keepHalf(inner + 64, turn + 64);
}

/** @inline */
function keepHalf(inner: usize, turn: usize): void {
  v128.store(inner, i32x4.sub(v128.load(turn, MARGINS), v128.load(turn, OUTER)));
  v128.store(inner, i32x4.sub(v128.load(turn, MARGINS + 16), v128.load(turn, OUTER + 16)), 16);
  v128.store(inner, i32x4.sub(v128.load(turn, MARGINS + 32), v128.load(turn, OUTER + 32)), 32);
  v128.store(inner, i32x4.sub(v128.load(turn, MARGINS + 48), v128.load(turn, OUTER + 48)), 48);
}

/** Moves the margins as a site with this row leaves this spin, and gives their signs. @inline */
export function moveMargins(turn: usize, row: usize, spin: v128): u32 {
  const margins = turn + MARGINS;
  return moveHalf(margins, row, spin) | (moveHalf(margins + 64, row + 64, spin) << 16);
}

/** @inline */
function moveHalf(at: usize, row: usize, spin: v128): u32 {
  const a = i32x4.sub(v128.load(at), i32x4.mul(spin, v128.load(row)));
  const b = i32x4.sub(v128.load(at, 16), i32x4.mul(spin, v128.load(row, 16)));
  const c = i32x4.sub(v128.load(at, 32), i32x4.mul(spin, v128.load(row, 32)));
  const d = i32x4.sub(v128.load(at, 48), i32x4.mul(spin, v128.load(row, 48)));
  v128.store(at, a);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
  return signsOf(a, b, c, d);
}

/** A bit for each of a block's words that is negative. @inline */
export function signs(at: usize): u32 {
  const low = signsOf(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  const high = signsOf(v128.load(at, 64), v128.load(at, 80), v128.load(at, 96), v128.load(at, 112));
  return low | (high << 16);
}
