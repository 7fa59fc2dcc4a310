// xoshiro128**, as in core's `Random`, for four chains at once. They lie word by word.

/** @inline */
function rotate(x: v128, by: i32): v128 {
  return v128.or(i32x4.shl(x, by), i32x4.shr_u(x, 32 - by));
}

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
  const turned = rotate(i32x4.add(i32x4.shl(second, 2), second), 7);
  return i32x4.shr_u(i32x4.add(i32x4.shl(turned, 3), turned), 8);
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
