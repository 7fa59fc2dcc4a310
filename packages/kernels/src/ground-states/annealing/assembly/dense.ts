// One site in each lane. The local fields are kept, so a visit is a comparison, and a flip adds a row.
import { noiseSize, states, table, thresholds, words } from './layout';
import { limitsAt, nextSeed } from './thresholds';

/** `length` is that of a row in bytes, a multiple of 64. */
export function sweepDense(bytes: i32, length: i32, count: i32, seed: u32): void {
  for (let replica = 0; replica < 16; replica++) {
    const spins = states + 2 * replica * length;
    for (let k = 0; k < count; k++)
      seed = bytes === 2 ? sweepOf<i16>(spins, length, seed) : sweepOf<i32>(spins, length, seed);
  }
}

function sweepOf<T>(spins: usize, length: usize, seed: u32): u32 {
  const fields = spins + length;
  const first = thresholds;
  const mask = <u32>(noiseSize - 1);
  for (let at: usize = 0; at < length; at += 16) {
    seed = nextSeed(seed);
    const limits = v128.load(limitsAt<T>(first, mask, seed));
    // The lanes after the last flip.
    for (let ahead = -1; ;) {
      const own = v128.load(spins + at);
      const cost = v128.sub<T>(v128.xor(v128.load(fields + at), own), own);
      const wanted = v128.bitmask<T>(v128.lt<T>(cost, limits)) & ahead;
      if (wanted === 0) break;
      flip<T>(spins, length, at + sizeof<T>() * ctz(wanted));
      ahead = -2 << ctz(wanted);
    }
  }
  return seed;
}

/** @inline */
function flip<T>(spins: usize, length: usize, at: usize): void {
  const wasUp = load<T>(spins + at) === 0;
  store<T>(spins + at, <T>(wasUp ? -1 : 0));
  let row = table + (at / sizeof<T>()) * length;
  let field = spins + length;
  const end = field + length;
  if (wasUp) {
    for (; field < end; field += 64, row += 64) {
      v128.store(field, v128.sub<T>(v128.load(field), v128.load(row)));
      v128.store(field, v128.sub<T>(v128.load(field, 16), v128.load(row, 16)), 16);
      v128.store(field, v128.sub<T>(v128.load(field, 32), v128.load(row, 32)), 32);
      v128.store(field, v128.sub<T>(v128.load(field, 48), v128.load(row, 48)), 48);
    }
  } else {
    for (; field < end; field += 64, row += 64) {
      v128.store(field, v128.add<T>(v128.load(field), v128.load(row)));
      v128.store(field, v128.add<T>(v128.load(field, 16), v128.load(row, 16)), 16);
      v128.store(field, v128.add<T>(v128.load(field, 32), v128.load(row, 32)), 32);
      v128.store(field, v128.add<T>(v128.load(field, 48), v128.load(row, 48)), 48);
    }
  }
}

export function loadDense(bytes: i32, size: i32, length: i32): void {
  for (let replica = 0; replica < 16; replica++) {
    const spins = states + 2 * replica * length;
    memory.fill(spins, 0, length);
    memory.copy(spins + length, table + size * length, length);
    for (let site = 0; site < size; site++) {
      if (((load<i32>(words + 4 * site) >> replica) & 1) === 0) continue;
      if (bytes === 2) flip<i16>(spins, length, 2 * site);
      else flip<i32>(spins, length, 4 * site);
    }
  }
}

export function readDense(bytes: i32, size: i32, length: i32): void {
  for (let site = 0; site < size; site++) {
    let word = 0;
    for (let replica = 0; replica < 16; replica++)
      word |= (load<u8>(states + 2 * replica * length + bytes * site) & 1) << replica;
    store<i32>(words + 4 * site, word);
  }
}
