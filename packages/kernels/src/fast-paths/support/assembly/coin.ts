// U < σ(t) is logit(U) < t, and U's first bits nearly always tell: a table holds the logits between
// which they put it.
import { get, set } from './arrays';
import { uniform } from './random';

const BITS = 10;
const CELLS = 1 << BITS;
const LOGITS = memory.data(8 * (CELLS + 1), 16);
/** The lower bounds again, as finite float32 that are a little too low, and so never 0. */
const SHORT_LOGITS = memory.data(4 * CELLS, 16);

export function tabulateLogits(): void {
  for (let k = 0; k <= CELLS; k++) set<f64>(LOGITS, k, Math.log(<f64>k / <f64>(CELLS - k)));
  for (let k = 0; k < CELLS; k++) {
    set<f32>(SHORT_LOGITS, k, max(<f32>(get<f64>(LOGITS, k) - 1e-5), -f32.MAX_VALUE));
  }
}

/** Where the bounds lie for a U that starts with these 16 bits. @inline */
function boundsOf(bits: u32): usize {
  return LOGITS + 8 * (bits >> (16 - BITS));
}

/** From the first 16 bits of eight Us: their places, for the next function. @inline */
export function logitPlaces(bits: v128): v128 {
  return i16x8.shl(i16x8.shr_u(bits, 16 - BITS), 2);
}

/** Float32 below logit(U), for four Us with their places at this address. @inline */
export function lowestShortLogits(places: usize): v128 {
  let logits = v128.load32_zero(load<u16>(places), SHORT_LOGITS);
  logits = v128.load32_lane(load<u16>(places, 2), logits, 1, SHORT_LOGITS);
  logits = v128.load32_lane(load<u16>(places, 4), logits, 2, SHORT_LOGITS);
  return v128.load32_lane(load<u16>(places, 6), logits, 3, SHORT_LOGITS);
}

/** @inline */
export function highestLogit(bits: u32): f64 {
  return load<f64>(boundsOf(bits), 8);
}

/** @inline */
export function mayBeBelowSigmoid(bits: u32, t: f64): bool {
  return t > load<f64>(boundsOf(bits));
}

/** Given that it may be. The generator gives U more bits where they may be needed. @inline */
export function isBelowSigmoid(bits: u32, t: f64, generator: usize): bool {
  return t >= highestLogit(bits) || settle(bits, t, generator);
}

function settle(bits: u32, t: f64, generator: usize): bool {
  return uniform(generator, 4) < chanceLeft(bits, t);
}

/** The probability of U < σ(t) given its first 16 bits, not cut off at 0 and 1. @inline */
export function chanceLeft(bits: u32, t: f64): f64 {
  return 65536 / (1 + Math.exp(-t)) - <f64>bits;
}
