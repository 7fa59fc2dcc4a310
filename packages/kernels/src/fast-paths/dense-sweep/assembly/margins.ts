// A spin flips where U < σ(−2βxh), that is where xh lies below the threshold −logit(U) / 2β. A
// block's thresholds are found first, and rounded up. The sign of the margin h − x · threshold then
// shows whether a site may flip, for all sites at once.
import { highestLogit, logitPlaces, lowestShortLogits } from '../../support/assembly/coin';
import { signsOf } from '../../support/assembly/vectors';
import { fieldsOf, isShort, shortsOf, shortStepsOf } from './fields';
import { beta, BLOCK, BLOCK_SIZE, EARLIER, fieldErrors, INNER, LATER, spins, step } from './layout';
import { BITS, MARGINS, OUTER, SCALE, SPINS, THRESHOLDS, WERE_DOWN } from './turn';

/** A threshold is rounded to so many steps, for which `fieldErrors` allow. */
const GRAIN_BITS = 10;
const GRAIN: f32 = <f32>(1 << GRAIN_BITS);
/** No field reaches this, and a margin still fits in an i32. */
const LIMIT: f32 = <f32>(1 << 30);

/** u16 per site of the block: where its lowest logit lies. */
const PLACES = memory.data(2 * BLOCK, 64);
// V8 would build these anew at each use, unless they are loaded. Adding the last leaves a number's
// grains in the low bits.
const NUMBERS = memory.data<f32>([LIMIT, -LIMIT, 12582912 * GRAIN]);

/** Starts a turn that has its bits, and gives the sites that may flip. @inline */
export function findMargins(turn: usize, chain: usize, block: i32): u32 {
  const scale = 2 * load<f64>(chain + beta) * step;
  // Beyond these limits every threshold is 0 or out of reach all the same.
  const stepsPerLogit: f32 = scale > 1e28 ? 1e-28 : scale < 1e-30 ? 1e30 : 1 / <f32>scale;
  findThresholds(turn, fieldErrors + BLOCK_SIZE * block, stepsPerLogit);
  const x = chain + spins + BLOCK_SIZE * block;
  const parts = fieldsOf(chain, block);
  const wereDown = signs(x);
  store<f64>(turn, -scale, SCALE);
  store<usize>(turn, x, SPINS);
  store<u32>(turn, wereDown, WERE_DOWN);
  const negative = isShort(block)
    ? sumWithShorts(turn, x, parts, shortsOf(chain, block), shortStepsOf(block))
    : sumWithWords(turn, x, parts);
  // A site that is only padding has a spin and a margin of 0, so it is never open.
  return negative ^ wereDown;
}

// The module exports these three, and they have no loop. V8 would otherwise work their addresses
// out anew for each vector.
export function findThresholds(turn: usize, errors: usize, stepsPerLogit: f32): void {
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS)));
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS + 16)), 16);
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS + 32)), 32);
  v128.store(PLACES, logitPlaces(v128.load(turn, BITS + 48)), 48);
  const slope = f32x4.splat(stepsPerLogit);
  const highest = v128.load32_splat(NUMBERS);
  const lowest = v128.load32_splat(NUMBERS, 4);
  const rounder = v128.load32_splat(NUMBERS, 8);
  v128.store(turn, thresholds(0, errors, slope, highest, lowest, rounder), THRESHOLDS);
  v128.store(turn, thresholds(16, errors, slope, highest, lowest, rounder), THRESHOLDS + 16);
  v128.store(turn, thresholds(32, errors, slope, highest, lowest, rounder), THRESHOLDS + 32);
  v128.store(turn, thresholds(48, errors, slope, highest, lowest, rounder), THRESHOLDS + 48);
  v128.store(turn, thresholds(64, errors, slope, highest, lowest, rounder), THRESHOLDS + 64);
  v128.store(turn, thresholds(80, errors, slope, highest, lowest, rounder), THRESHOLDS + 80);
  v128.store(turn, thresholds(96, errors, slope, highest, lowest, rounder), THRESHOLDS + 96);
  v128.store(turn, thresholds(112, errors, slope, highest, lowest, rounder), THRESHOLDS + 112);
}

/** Gives a bit for each margin that is negative. */
export function sumWithShorts(
  turn: usize,
  x: usize,
  parts: usize,
  later: usize,
  units: usize,
): u32 {
  const low = sixteenMargins(0, turn, x, parts, later, units, true);
  return low | (sixteenMargins(64, turn, x, parts, later, units, true) << 16);
}

export function sumWithWords(turn: usize, x: usize, parts: usize): u32 {
  const low = sixteenMargins(0, turn, x, parts, parts + LATER, 0, false);
  return low | (sixteenMargins(64, turn, x, parts, parts + LATER, 0, false) << 16);
}

/** @inline */
function thresholds(
  at: usize,
  errors: usize,
  slope: v128,
  highest: v128,
  lowest: v128,
  rounder: v128,
): v128 {
  const logits = lowestShortLogits(PLACES + (at >> 1));
  const exact = f32x4.sub(v128.load(errors + at), f32x4.mul(logits, slope));
  return i32x4.shl(f32x4.add(f32x4.pmax(f32x4.pmin(exact, highest), lowest), rounder), GRAIN_BITS);
}

/** @inline */
function sixteenMargins(
  at: usize,
  turn: usize,
  x: usize,
  parts: usize,
  later: usize,
  units: usize,
  short: bool,
): u32 {
  return signsOf(
    fourMargins(at, turn, x, parts, laterParts(at, later, units, short)),
    fourMargins(at + 16, turn, x, parts, laterParts(at + 16, later, units, short)),
    fourMargins(at + 32, turn, x, parts, laterParts(at + 32, later, units, short)),
    fourMargins(at + 48, turn, x, parts, laterParts(at + 48, later, units, short)),
  );
}

/** @inline */
function laterParts(at: usize, later: usize, units: usize, short: bool): v128 {
  return short
    ? i32x4.mul(v128.load16x4_s(later + (at >> 1)), v128.load(units + at))
    : v128.load(later + at);
}

/** @inline */
function fourMargins(at: usize, turn: usize, x: usize, parts: usize, later: v128): v128 {
  const offsets = i32x4.mul(v128.load(turn + THRESHOLDS + at), v128.load(x + at));
  const outer = i32x4.sub(i32x4.add(v128.load(parts + EARLIER + at), later), offsets);
  const margins = i32x4.add(outer, v128.load(parts + INNER + at));
  v128.store(turn + OUTER + at, outer);
  v128.store(turn + MARGINS + at, margins);
  return margins;
}

/** Whether site k flips for every U with its first bits, whatever its field's error. @inline */
export function isSure(turn: usize, k: i32, spin: i32, errors: usize): bool {
  const aligned = spin * load<i32>(turn + 4 * k, MARGINS) + load<i32>(turn + 4 * k, THRESHOLDS);
  const leastLogit = load<f64>(turn, SCALE) * (<f64>aligned + <f64>load<f32>(errors + 4 * k));
  return leastLogit >= highestLogit(load<u16>(turn + 2 * k, BITS));
}

/** What the local field of the block's site k now gets from the block itself. @inline */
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
