// Decides 128 edges at a time, one in each bit. In round r, each open question is settled with
// probability ½, and takes digit r of the chance in binary. That gives the chance exactly, from about
// nine random bits an edge.
import { drawWords } from '../../support/assembly/random';
import { rotate } from '../../support/assembly/vectors';
import { coinCount, coins, COINS_PER_TOSS } from './layout';

const DIGIT_COUNT = 64;
/** So many rounds are made unasked, which spares the processor most of its wrong guesses. */
const SURE_ROUNDS = 9;
/** A vector of equal bits for each digit. */
const DIGITS = memory.data(16 * DIGIT_COUNT, 16);
/** Four generators xoshiro128++, with word w of each in vector w. */
const WORDS = memory.data(64, 16);

export function setClosedChance(chance: f64): void {
  const digits = <u64>(chance * 18446744073709551616.0);
  for (let k = 0; k < DIGIT_COUNT; k++)
    v128.store(DIGITS + 16 * k, i64x2.splat((<i64>(digits << k)) >> 63));
}

/** Anew at each step, so that the chain's own generator is all that it has to keep. */
export function seedCoins(generator: usize): void {
  drawWords(generator, WORDS, 16);
}

export function tossCoins(): void {
  let first = v128.load(WORDS);
  let second = v128.load(WORDS, 16);
  let third = v128.load(WORDS, 32);
  let fourth = v128.load(WORDS, 48);
  for (let out = coins, end = coins + coinCount; out < end; out += COINS_PER_TOSS) {
    let closed = i32x4.splat(0);
    let unsettled = i32x4.splat(-1);
    let digit = 0;
    do {
      const bits = i32x4.add(rotate(i32x4.add(first, fourth), 7), first);
      const shifted = i32x4.shl(second, 9);
      third = v128.xor(third, first);
      fourth = v128.xor(fourth, second);
      second = v128.xor(second, third);
      first = v128.xor(first, fourth);
      third = v128.xor(third, shifted);
      fourth = rotate(fourth, 11);
      const settled = v128.and(unsettled, bits);
      closed = v128.or(closed, v128.and(settled, v128.load(digit, DIGITS)));
      unsettled = v128.xor(unsettled, settled);
      digit += 16;
    } while (digit < 16 * SURE_ROUNDS || (v128.any_true(unsettled) && digit < 16 * DIGIT_COUNT));
    const high = i8x16.splat(-16);
    v128.store(out, v128.and(closed, high));
    v128.store(out, v128.and(i32x4.shl(closed, 4), high), 16);
  }
  v128.store(WORDS, first);
  v128.store(WORDS, second, 16);
  v128.store(WORDS, third, 32);
  v128.store(WORDS, fourth, 48);
}
