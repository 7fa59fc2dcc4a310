// Loops over a window of a file's bytes, after which JavaScript puts a 0.

const TAB = 9;
const LF = 10;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Up to this power, ten's is exact in a double. */
const MAX_PLACES = 22;
/** Below this, a digit more leaves room in an i64 for rounding to a double. */
const ROOM_FOR_A_DIGIT: i64 = 100000000000000000;
/** Times this, a double splits into halves whose products are exact. */
const SPLITTER = 134217729.0;

/** Where the latest call of `readTerms` left off. */
export let done: usize = 0;
let at: usize = 0;

/** The first byte from `low` to `high`, or else a place from `end` on. */
export function findByte(from: usize, end: usize, low: i32, high: i32): usize {
  const lows = i8x16.splat(<i8>low);
  const spans = i8x16.splat(<i8>(high - low));
  for (; from < end; from += 16) {
    const found = i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(from), lows), spans));
    if (found !== 0) return from + ctz(found);
  }
  return end;
}

/** Reads lines of just "i j w" as three f64 each, and gives their count. `done` is the last one's LF. */
export function readTerms(from: usize, most: i32, first: f64, last: f64, out: usize): i32 {
  done = at = from;
  for (let count = 0; count < most; count++, out += 24) {
    const i = integer();
    const j = integer();
    const weight = decimal();
    const isPlain =
      i >= first && i <= last && j >= first && j <= last && abs(weight) < 9007199254740992.0;
    if (!isPlain || load<u8>(at) !== LF) return count;
    store<f64>(out, i);
    store<f64>(out, j, 8);
    store<f64>(out, weight, 16);
    done = at++;
  }
  return most;
}

/** Passes over spaces and tabs, and says whether there were any. @inline */
function skipBlanks(): bool {
  const start = at;
  while (load<u8>(at) === SPACE || load<u8>(at) === TAB) at++;
  return at > start;
}

/** Of digits alone, with a blank after them. Else NaN. */
function integer(): f64 {
  const start = at;
  let next = at;
  let value = 0;
  for (let digit: u32; (digit = <u32>load<u8>(next) - ZERO) < 10 && next - start < 9; next++) {
    value = 10 * value + digit;
  }
  at = next;
  return next > start && skipBlanks() ? <f64>value : NaN;
}

/** The nearest double, where the number has no exponent and at most 18 digits that count. Else NaN. */
function decimal(): f64 {
  const isNegative = load<u8>(at) === MINUS;
  const start = at + usize(isNegative);
  let next = start;
  let point: usize = 0;
  let digits: i64 = 0;
  for (; ; next++) {
    const digit = <u32>load<u8>(next) - ZERO;
    if (digit < 10 && digits < ROOM_FOR_A_DIGIT) digits = 10 * digits + <i64>digit;
    else if (load<u8>(next) === POINT && point === 0) point = next + 1;
    else break;
  }
  at = next;
  skipBlanks();
  const places = point === 0 ? 0 : <i32>(next - point);
  if (next - start === usize(point !== 0) || places > MAX_PLACES) return NaN;
  let divisor = 1.0;
  for (let bits = places, power = 10.0; bits > 0; bits >>= 1, power *= power) {
    divisor *= select(power, 1.0, bits & 1);
  }
  const size = quotient(digits, divisor);
  return isNegative ? -size : size;
}

/** The nearest double, or NaN where two are almost equally near. */
function quotient(digits: i64, divisor: f64): f64 {
  const leading = <f64>digits;
  const rough = leading / divisor;
  const rest = digits - <i64>leading;
  if (rest === 0) return rough;
  const remainder = leading - rough * divisor - productError(rough, divisor);
  const correction = (remainder + <f64>rest) / divisor;
  const doubt = 1e-24 * rough;
  const nearest = rough + (correction - doubt);
  return nearest === rough + (correction + doubt) ? nearest : NaN;
}

/** What rounding takes from a · b, exactly, by Dekker's product. @inline */
function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
