import { add, get } from '../../support/assembly/arrays';
import {
  fields,
  isCategorical,
  MAX_VALUES,
  sites,
  stripCount,
  strips,
  totals,
  turns,
  valueCount,
  VALUES,
} from './layout';

const HISTOGRAM = memory.data(4 * MAX_VALUES, 4);

export function satisfiedEdges(chain: usize): i32 {
  const values = chain + VALUES;
  let count = 0;
  for (let strip = strips, end = strips + 12 * stripCount; strip < end; strip += 12) {
    const near = v128.load(values + load<usize>(strip));
    const far = v128.load(values + load<usize>(strip, 4));
    count += popcnt(i8x16.bitmask(i8x16.eq(near, far)) & load<i32>(strip, 8));
  }
  return count;
}

export function fieldSum(chain: usize): f64 {
  let sum: f64 = 0;
  for (let site = 0; site < sites; site++)
    sum += get<f64>(fields, site * valueCount + get<u8>(chain + VALUES, site));
  return sum;
}

/** For 16 spins from `site` on: 1 where it is +1. @inline */
function upsAt(chain: usize, site: i32): v128 {
  return v128.xor(v128.load(chain + VALUES + site), v128.load(turns + site));
}

/** The spins' sum, or how often the commonest value occurs. */
export function tally(chain: usize): i32 {
  if (!isCategorical) {
    let ups = 0;
    for (let site = 0; site < sites; site += 16)
      ups += popcnt(i8x16.bitmask(i16x8.shl(upsAt(chain, site), 7)));
    return 2 * ups - sites;
  }
  memory.fill(HISTOGRAM, 0, 4 * valueCount);
  for (let site = 0; site < sites; site++) add<i32>(HISTOGRAM, get<u8>(chain + VALUES, site), 1);
  let most = 0;
  for (let value = 0; value < valueCount; value++) most = max(most, get<i32>(HISTOGRAM, value));
  return most;
}

/** @inline */
function addEight(counts: usize, ups: v128): void {
  v128.store(counts, i32x4.add(v128.load(counts), i32x4.extend_low_i16x8_u(ups)));
  v128.store(counts, i32x4.add(v128.load(counts, 16), i32x4.extend_high_i16x8_u(ups)), 16);
}

export function count(chain: usize): void {
  const counts = chain + totals;
  if (isCategorical) {
    for (let site = 0; site < sites; site++)
      add<u32>(counts, site * valueCount + get<u8>(chain + VALUES, site), 1);
    return;
  }
  for (let site = 0; site < sites; site += 16) {
    const ups = upsAt(chain, site);
    addEight(counts + 4 * site, i16x8.extend_low_i8x16_u(ups));
    addEight(counts + 4 * site + 32, i16x8.extend_high_i8x16_u(ups));
  }
}
