// xoshiro128**, the generator of core's `Random`. Its four words lie `stride` bytes apart.

/** @inline */
export function nextWord(state: usize, stride: usize): u32 {
  const first = load<u32>(state);
  const second = load<u32>(state + stride);
  const third = load<u32>(state + 2 * stride) ^ first;
  const fourth = load<u32>(state + 3 * stride) ^ second;
  store<u32>(state, first ^ fourth);
  store<u32>(state + stride, second ^ third);
  store<u32>(state + 2 * stride, third ^ (second << 9));
  store<u32>(state + 3 * stride, rotl<u32>(fourth, 11));
  return rotl<u32>(second * 5, 7) * 9;
}

/** Uniform on [0, 1), with 53 bits. @inline */
export function uniform(state: usize, stride: usize): f64 {
  const high = <i32>(nextWord(state, stride) >> 5);
  const low = <i32>(nextWord(state, stride) >> 6);
  return (<f64>high * 67108864.0 + <f64>low) * (1 / 9007199254740992.0);
}

/** @inline */
export function exponential(state: usize): f64 {
  return -Math.log(1 - uniform(state, 4));
}

/** The next `count` words of a generator whose own words lie side by side, with them in registers. */
export function drawWords(state: usize, out: usize, count: i32): void {
  let first = load<u32>(state);
  let second = load<u32>(state, 4);
  let third = load<u32>(state, 8);
  let fourth = load<u32>(state, 12);
  for (const end = out + 4 * count; out < end; out += 4) {
    store<u32>(out, rotl<u32>(second * 5, 7) * 9);
    const shifted = second << 9;
    third ^= first;
    fourth ^= second;
    second ^= third;
    first ^= fourth;
    third ^= shifted;
    fourth = rotl<u32>(fourth, 11);
  }
  store<u32>(state, first);
  store<u32>(state, second, 4);
  store<u32>(state, third, 8);
  store<u32>(state, fourth, 12);
}
