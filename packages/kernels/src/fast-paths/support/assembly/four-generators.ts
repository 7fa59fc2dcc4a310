// xoshiro128**, as in core's `Random`, for four chains at once. They lie word by word.
import { rotate } from './vectors';

/** The top 24 bits of each lane's next word. @inline */
export function nextBits(at: usize): v128 {
  const first = v128.load(at);
  const second = v128.load(at, 16);
  const third = v128.xor(v128.load(at, 32), first);
  const fourth = v128.xor(v128.load(at, 48), second);
  v128.store(at, v128.xor(first, fourth));
  v128.store(at, v128.xor(second, third), 16);
  v128.store(at, v128.xor(third, i32x4.shl(second, 9)), 32);
  v128.store(at, rotate(fourth, 11), 48);
  return i32x4.shr_u(scramble(second), 8);
}

/** @inline */
function scramble(second: v128): v128 {
  const turned = rotate(i32x4.add(i32x4.shl(second, 2), second), 7);
  return i32x4.add(i32x4.shl(turned, 3), turned);
}

const STATES = memory.data(64, 64);
const WORDS = memory.data(256, 64);

/** The next 16 words of four generators, each with its own words side by side. */
export function drawWordsOfFour(states: usize, stride: usize, out: usize, outStride: usize): void {
  transpose(states, stride, STATES, 16);
  let first = v128.load(STATES);
  let second = v128.load(STATES, 16);
  let third = v128.load(STATES, 32);
  let fourth = v128.load(STATES, 48);
  for (let at: usize = 0; at < 256; at += 16) {
    v128.store(at, scramble(second), WORDS);
    const shifted = i32x4.shl(second, 9);
    third = v128.xor(third, first);
    fourth = v128.xor(fourth, second);
    second = v128.xor(second, third);
    first = v128.xor(first, fourth);
    third = v128.xor(third, shifted);
    fourth = rotate(fourth, 11);
  }
  v128.store(STATES, first);
  v128.store(STATES, second, 16);
  v128.store(STATES, third, 32);
  v128.store(STATES, fourth, 48);
  transpose(STATES, 16, states, stride);
  for (let at: usize = 0; at < 64; at += 16) transpose(WORDS + 4 * at, 16, out + at, outStride);
}

/** Four vectors of four words. @inline */
function transpose(from: usize, fromStride: usize, to: usize, toStride: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromStride);
  const c = v128.load(from + 2 * fromStride);
  const d = v128.load(from + 3 * fromStride);
  const lowAB = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(to + toStride, i64x2.shuffle(lowAB, lowCD, 1, 3));
  v128.store(to + 2 * toStride, i64x2.shuffle(highAB, highCD, 0, 2));
  v128.store(to + 3 * toStride, i64x2.shuffle(highAB, highCD, 1, 3));
}

const BEFORE = memory.data(64, 16);

/** 24 more bits for one lane, which leave the others' generators as they were. */
export function laneBits(at: usize, lane: i32): i32 {
  memory.copy(BEFORE, at, 64);
  const bits = nextBits(at);
  for (let word = 4 * lane; word < 64; word += 16) store<i32>(BEFORE + word, load<i32>(at + word));
  memory.copy(at, BEFORE, 64);
  return laneOf(bits, lane);
}

const SPILLED = memory.data(16, 16);

export function laneOf(vector: v128, lane: i32): i32 {
  v128.store(SPILLED, vector);
  return load<i32>(SPILLED + 4 * lane);
}
