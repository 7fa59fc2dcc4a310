import { isDecimal } from '@cubewalk/core';
import { quote } from '../support/wording.js';

const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];
/** Below this, a digit more still leaves an exact integer. */
const ROOM_FOR_A_DIGIT = 1e14;
const MAX_FURTHER_DIGITS = 5;
/** Times this, a double splits into halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** A decimal number, or NaN. */
export function parseDecimal(text: string): number {
  if (isDecimal(text)) return Number(text);
  // Typeset pages and word processors write a minus sign of their own.
  return /[−–]/.test(text) ? parseDecimal(text.replace(/[−–]/g, '-')) : NaN;
}

/** Whether a word is meant as a number, be it one that no reader takes. */
export function looksNumeric(word: string): boolean {
  return (
    /^[+-]?(nan|inf|infinity)$/i.test(word) || !Number.isNaN(parseDecimal(word.replace(',', '.')))
  );
}

/** The integer that the word spells out, or else `value`, which is one. */
export function exactInteger(word: string, value: number): bigint {
  return BigInt(/^([+-]?\d+)([.,]0*)?$/.exec(word.replace('−', '-'))?.[1] ?? value);
}

/** A warning, if the word is an integer that `value`, the nearest double, does not equal. */
export function roundingOf(word: string, value: number): string | undefined {
  if (Math.abs(value) < 2 ** 53 || !Number.isFinite(value)) return undefined;
  if (exactInteger(word, value) === BigInt(value)) return undefined;
  return (
    `The integer ${quote(word)} exceeds 2⁵³ and was rounded to ${BigInt(value)}, as others may ` +
    'have been. States that differ by less than the rounding cannot be told apart.'
  );
}

/**
 * The usual number, of up to 20 digits and with no exponent, straight from its bytes; else NaN.
 * With up to 15, digits and divisor are both exact, so the one division rounds as `Number` does.
 */
export function parseShortDecimal(bytes: Uint8Array, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let value = 0;
  let further = 0;
  let furtherDigits = 0;
  let digits = 0;
  let point = -1;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (value < ROOM_FOR_A_DIGIT) value = 10 * value + digit;
      else {
        further = 10 * further + digit;
        furtherDigits++;
      }
      digits++;
    } else if (bytes[at] === POINT && point < 0) point = digits;
    else return NaN;
  }
  const places = point < 0 ? 0 : digits - point;
  if (digits === 0 || places >= POWERS_OF_TEN.length || furtherDigits > MAX_FURTHER_DIGITS)
    return NaN;
  const divisor = POWERS_OF_TEN[places];
  if (furtherDigits === 0) value /= divisor;
  else value = longQuotient(value, POWERS_OF_TEN[furtherDigits], further, divisor);
  return negative ? -value : value;
}

/** The double nearest (high · scale + low) / divisor, or NaN where two are almost equally near. */
function longQuotient(high: number, scale: number, low: number, divisor: number): number {
  const leading = high * scale;
  const quotient = leading / divisor;
  const remainder = leading - quotient * divisor - productError(quotient, divisor);
  const correction = (remainder + (productError(high, scale) + low)) / divisor;
  const doubt = 1e-24 * quotient;
  const nearest = quotient + (correction - doubt);
  return nearest === quotient + (correction + doubt) ? nearest : NaN;
}

/** What rounding takes from a · b, exactly, by Dekker's product. */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
