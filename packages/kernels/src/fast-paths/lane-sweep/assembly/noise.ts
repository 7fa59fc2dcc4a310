// Each lane runs its chain's own generator, and spends one word of it on two sites.
import { rotate } from '../../support/assembly/vectors';
import { LANES } from './layout';

/** A group's generators lie word by word, and within a word by `evenFirst`. */
export const WORD_STRIDE: usize = 4 * LANES;

// V8 builds a vector constant anew at each use, but keeps one that was loaded in a register.
const MULTIPLIERS = memory.data<i32>([5, 9]);

/** Writes 16 random bits per site for eight lanes, as every other vector from `out` on. */
export function drawNoise(generators: usize, out: usize, count: i32): void {
  let even0 = v128.load(generators);
  let even1 = v128.load(generators, WORD_STRIDE);
  let even2 = v128.load(generators, 2 * WORD_STRIDE);
  let even3 = v128.load(generators, 3 * WORD_STRIDE);
  let odd0 = v128.load(generators, 16);
  let odd1 = v128.load(generators, 16 + WORD_STRIDE);
  let odd2 = v128.load(generators, 16 + 2 * WORD_STRIDE);
  let odd3 = v128.load(generators, 16 + 3 * WORD_STRIDE);
  const five = v128.load32_splat(MULTIPLIERS);
  const nine = v128.load32_splat(MULTIPLIERS, 4);
  for (const end = out + 32 * <usize>count; out < end; out += 64) {
    const even = i32x4.mul(rotate(i32x4.mul(even1, five), 7), nine);
    const odd = i32x4.mul(rotate(i32x4.mul(odd1, five), 7), nine);
    v128.store(out, i16x8.shuffle(even, i32x4.shl(odd, 16), 0, 9, 2, 11, 4, 13, 6, 15));
    v128.store(out, i16x8.shuffle(i32x4.shr_u(even, 16), odd, 0, 9, 2, 11, 4, 13, 6, 15), 32);

    const evenThird = v128.xor(even2, even0);
    const evenFourth = v128.xor(even3, even1);
    even0 = v128.xor(even0, evenFourth);
    even2 = v128.xor(evenThird, i32x4.shl(even1, 9));
    even1 = v128.xor(even1, evenThird);
    even3 = rotate(evenFourth, 11);

    const oddThird = v128.xor(odd2, odd0);
    const oddFourth = v128.xor(odd3, odd1);
    odd0 = v128.xor(odd0, oddFourth);
    odd2 = v128.xor(oddThird, i32x4.shl(odd1, 9));
    odd1 = v128.xor(odd1, oddThird);
    odd3 = rotate(oddFourth, 11);
  }
  v128.store(generators, even0);
  v128.store(generators, even1, WORD_STRIDE);
  v128.store(generators, even2, 2 * WORD_STRIDE);
  v128.store(generators, even3, 3 * WORD_STRIDE);
  v128.store(generators, odd0, 16);
  v128.store(generators, odd1, 16 + WORD_STRIDE);
  v128.store(generators, odd2, 16 + 2 * WORD_STRIDE);
  v128.store(generators, odd3, 16 + 3 * WORD_STRIDE);
}
