// Metropolis sweeps of 16 replicas, one in each lane, with couplings rounded to 8, 16 or 32 bits.
// The lanes share a table of thresholds, so this finds good states and is no sampler.

/** For each site, 16 lanes: −1 for the spin −1, and 0 for +1. */
export let states: usize = 0;
/**
 * For each site to visit, as 32-bit words: its offset in `states`, the bytes of its edges, and its
 * couplings' sum. Then for each edge, the other end's offset and the coupling. A value fills its word.
 */
export let visits: usize = 0;
/** `noiseSize` + 16 exponential variates as f32, and room for them as thresholds. */
export let variates: usize = 0;
export let thresholds: usize = 0;
export let noiseSize: i32 = 0;
/** For each site, a word with a bit for each lane. */
export let words: usize = 0;

/** A flip is taken where it costs less than 1 + scale · a variate. */
export function heat(bytes: i32, scale: f32): void {
  const factor = f32x4.splat(scale);
  for (let k = 0; k < noiseSize + 16; k += 16) {
    const from = variates + 4 * k;
    const to = thresholds + bytes * k;
    const a = threshold(v128.load(from), factor);
    const b = threshold(v128.load(from, 16), factor);
    const c = threshold(v128.load(from, 32), factor);
    const d = threshold(v128.load(from, 48), factor);
    if (bytes === 1) {
      v128.store(to, i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
    } else if (bytes === 2) {
      v128.store(to, i16x8.narrow_i32x4_s(a, b));
      v128.store(to, i16x8.narrow_i32x4_s(c, d), 16);
    } else {
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}

/** @inline */
function threshold(variate: v128, factor: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(variate, factor), f32x4.splat(1)));
}

export function sweep(bytes: i32, length: i32, count: i32, seed: u32): void {
  for (let k = 0; k < count; k++) {
    if (bytes === 1) seed = sweepOf<i8>(length, seed);
    else if (bytes === 2) seed = sweepOf<i16>(length, seed);
    else seed = sweepOf<i32>(length, seed);
  }
}

function sweepOf<T>(length: i32, seed: u32): u32 {
  const base = states;
  const table = thresholds;
  const mask = <u32>(noiseSize - 1);
  for (let at = visits, last = visits + length; at < last;) {
    const site = base + load<u32>(at);
    const end = at + 12 + load<u32>(at, 4);
    const total = v128.load32_splat(at, 8);
    // The couplings to neighbours at −1, for each vector of lanes.
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (at += 12; at < end; at += 8) {
      const other = base + load<u32>(at);
      const coupling = v128.load32_splat(at, 4);
      a = v128.add<T>(a, v128.and(coupling, v128.load(other)));
      if (sizeof<T>() > 1) b = v128.add<T>(b, v128.and(coupling, v128.load(other, 16)));
      if (sizeof<T>() > 2) {
        c = v128.add<T>(c, v128.and(coupling, v128.load(other, 32)));
        d = v128.add<T>(d, v128.and(coupling, v128.load(other, 48)));
      }
    }
    seed = seed * 1664525 + 1013904223;
    const limits = table + sizeof<T>() * ((seed >> 18) & mask);
    update<T>(site, total, a, limits);
    if (sizeof<T>() > 1) update<T>(site + 16, total, b, limits + 16);
    if (sizeof<T>() > 2) {
      update<T>(site + 32, total, c, limits + 32);
      update<T>(site + 48, total, d, limits + 48);
    }
  }
  return seed;
}

/** @inline */
function update<T>(lanes: usize, total: v128, negative: v128, limits: usize): void {
  const own = v128.load(lanes);
  const field = v128.sub<T>(v128.sub<T>(total, negative), negative);
  const cost = v128.sub<T>(v128.xor(field, own), own);
  v128.store(lanes, v128.xor(own, v128.lt<T>(cost, v128.load(limits))));
}

export function unpack(bytes: i32, size: i32): void {
  for (let site = 0; site < size; site++) {
    const word = load<i32>(words + 4 * site);
    for (let lane = 0; lane < 16; lane++) {
      const value = -((word >> lane) & 1);
      const at = states + bytes * (16 * site + lane);
      if (bytes === 1) store<i8>(at, value);
      else if (bytes === 2) store<i16>(at, value);
      else store<i32>(at, value);
    }
  }
}

export function pack(bytes: i32, size: i32): void {
  for (let site = 0; site < size; site++) {
    let word = 0;
    for (let k = 0; k < bytes; k++) {
      const lanes = v128.load(states + 16 * (bytes * site + k));
      if (bytes === 1) word = i8x16.bitmask(lanes);
      else if (bytes === 2) word |= i16x8.bitmask(lanes) << (8 * k);
      else word |= i32x4.bitmask(lanes) << (4 * k);
    }
    store<i32>(words + 4 * site, word);
  }
}
