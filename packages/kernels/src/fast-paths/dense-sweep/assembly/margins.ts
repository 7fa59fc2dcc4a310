// A spin flips where U < σ(−2βxh), that is where xh lies below the threshold −logit(U) / 2β. A
// block's thresholds are drawn first, and rounded up. The sign of the margin h − x · threshold then
// shows whether a site may flip, for all sites at once.
import { get, set } from '../../support/assembly/arrays';
import { lowestShortLogit } from '../../support/assembly/coin';
import { drawWords } from '../../support/assembly/random';
import { signsOf } from '../../support/assembly/vectors';
import { BLOCK, BLOCK_SIZE, fieldError, fields, generator, spins } from './layout';

/** In steps: more than float32 can round off a threshold. */
const SLACK = 1024.0;

/** u16 per site of the block: the first bits of its U. */
export const BITS = memory.data(2 * BLOCK, 16);
/** i32 per site of the block: x · threshold, and the margin. */
const OFFSETS = memory.data(<i32>BLOCK_SIZE, 64);
const MARGINS = memory.data(<i32>BLOCK_SIZE, 64);
// V8 would work these out anew in each round of a loop, unless they are loaded. The last two bound
// a threshold: no field reaches them, and a margin still fits in an i32.
const NUMBERS = memory.data<f32>([0, 0, 1073741824, -1073741824]);

/** `scale` is the logit of one step. The block's fields must be up to date. */
export function drawMargins(chain: usize, block: i32, scale: f64): void {
  // Beyond these limits every threshold is 0 or out of reach all the same.
  set<f32>(NUMBERS, 0, -(<f32>min(max(1 / scale, 1e-28), 1e30)));
  set<f32>(NUMBERS, 1, <f32>(fieldError + SLACK));
  drawWords(chain + generator, BITS, BLOCK / 2);
  const stepsPerLogit = v128.load32_splat(NUMBERS);
  const slack = v128.load32_splat(NUMBERS, 4);
  const highest = v128.load32_splat(NUMBERS, 8);
  const lowest = v128.load32_splat(NUMBERS, 12);
  let x = chain + spins + BLOCK_SIZE * block;
  let own = chain + fields + BLOCK_SIZE * block;
  for (let at: usize = 0, bits = BITS; at < BLOCK_SIZE; at += 16, bits += 8, x += 16, own += 16) {
    let logits = v128.load32_zero(lowestShortLogit(load<u16>(bits)));
    logits = v128.load32_lane(lowestShortLogit(load<u16>(bits, 2)), logits, 1);
    logits = v128.load32_lane(lowestShortLogit(load<u16>(bits, 4)), logits, 2);
    logits = v128.load32_lane(lowestShortLogit(load<u16>(bits, 6)), logits, 3);
    const thresholds = f32x4.add(f32x4.mul(logits, stepsPerLogit), slack);
    const within = f32x4.pmax(f32x4.pmin(thresholds, highest), lowest);
    const offsets = i32x4.mul(i32x4.trunc_sat_f32x4_s(within), v128.load(x));
    v128.store(at, offsets, OFFSETS);
    v128.store(at, i32x4.sub(v128.load(own), offsets), MARGINS);
  }
}

/** The present local field of the block's site k, in steps. @inline */
export function fieldOf(k: i32): i32 {
  return get<i32>(MARGINS, k) + get<i32>(OFFSETS, k);
}

/** The block's own flips have moved the margins, so its fields need not read them in the journal. @inline */
export function keepFields(chain: usize, block: i32): void {
  const own = chain + fields + BLOCK_SIZE * block;
  for (let at: usize = 0; at < BLOCK_SIZE; at += 32) {
    v128.store(own + at, i32x4.add(v128.load(at, MARGINS), v128.load(at, OFFSETS)));
    v128.store(own + at, i32x4.add(v128.load(at + 16, MARGINS), v128.load(at + 16, OFFSETS)), 16);
  }
}

/** A bit for each margin that is negative. @inline */
export function marginSigns(): u32 {
  return signs(MARGINS);
}

/** Moves the margins as a site with this row leaves this spin, and gives their signs. @inline */
export function moveMargins(row: usize, spin: v128): u32 {
  return moveHalf(MARGINS, row, spin) | (moveHalf(MARGINS + 64, row + 64, spin) << 16);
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
