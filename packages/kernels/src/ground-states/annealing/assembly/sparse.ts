// One replica in each lane. A visit sums the site's neighbours.
import { noiseSize, states, table, thresholds, words } from './layout';
import { limitsAt, nextSeed } from './thresholds';

export function sweepSparse(bytes: i32, length: i32, count: i32, seed: u32): void {
  for (let k = 0; k < count; k++) {
    if (bytes === 1) seed = sweepOf<i8>(length, seed);
    else if (bytes === 2) seed = sweepOf<i16>(length, seed);
    else seed = sweepOf<i32>(length, seed);
  }
}

function sweepOf<T>(length: i32, seed: u32): u32 {
  const base = states;
  const first = thresholds;
  const mask = <u32>(noiseSize - 1);
  for (let at = table, last = table + length; at < last;) {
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
    seed = nextSeed(seed);
    const limits = limitsAt<T>(first, mask, seed);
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

export function loadSparse(bytes: i32, size: i32): void {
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

export function readSparse(bytes: i32, size: i32): void {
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
