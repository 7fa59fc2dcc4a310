import { isDecimal } from '@cubewalk/core';
import { quote } from '../support/wording.js';

const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];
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
 * The usual number, of up to 15 digits and with no exponent, straight from its bytes; else NaN.
 * Digits and divisor are both exact, so the one division rounds as `Number` does.
 */
export function parseShortDecimal(bytes: Uint8Array, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let value = 0;
  let digits = 0;
  let point = -1;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      value = 10 * value + digit;
      digits++;
    } else if (bytes[at] === POINT && point < 0) point = digits;
    else return NaN;
  }
  if (digits === 0 || digits >= POWERS_OF_TEN.length) return NaN;
  if (point >= 0) value /= POWERS_OF_TEN[digits - point];
  return negative ? -value : value;
}
