import { MAX_VALUES } from '../../support/assembly/draw-value';
import {
  COUNTED,
  entries,
  factors,
  FIRST_COUNT,
  LEVELS,
  maxSize,
  NEXT,
  rowBytes,
  rows,
  SITE,
  sites,
  TALLIES,
  totals,
  VALUES,
} from './layout';

const HISTOGRAM = memory.data(16 * MAX_VALUES, 16);

/** Each lane's log p, summed in the order of the factors, with its barred cells and its tally. */
export function measure(group: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = group + entries, end = at + 16 * factors; at < end; at += 16) {
    a = f64x2.add(a, v128.load(load<u32>(at)));
    b = f64x2.add(b, v128.load(load<u32>(at, 4)));
    c = f64x2.add(c, v128.load(load<u32>(at, 8)));
    d = f64x2.add(d, v128.load(load<u32>(at, 12)));
  }
  v128.store(group + LEVELS, a);
  v128.store(group + LEVELS, b, 16);
  v128.store(group + LEVELS, c, 32);
  v128.store(group + LEVELS, d, 48);
  v128.store(group + TALLIES, maxSize === 0 ? spinSums(group) : commonest(group));
}

function spinSums(group: usize): v128 {
  let ups = i32x4.splat(0);
  for (let at = group + VALUES, end = at + 16 * sites; at < end; at += 16)
    ups = i32x4.add(ups, v128.load(at));
  return i32x4.sub(i32x4.shl(ups, 1), i32x4.splat(sites));
}

function commonest(group: usize): v128 {
  memory.fill(HISTOGRAM, 0, 16 * maxSize);
  for (let at = group + VALUES, end = at + 16 * sites; at < end; at += 16)
    addByValue(HISTOGRAM, at, 1, 1, 1, 1);
  let most = i32x4.splat(0);
  for (let value = 0; value < maxSize; value++)
    most = i32x4.max_s(most, v128.load(HISTOGRAM + 16 * value));
  return most;
}

/** Adds each lane's amount to its count of the value that it has at `site`. @inline */
function addByValue(counts: usize, site: usize, a: u32, b: u32, c: u32, d: u32): void {
  addTo(counts + 16 * load<u32>(site), a);
  addTo(counts + 16 * load<u32>(site, 4) + 4, b);
  addTo(counts + 16 * load<u32>(site, 8) + 8, c);
  addTo(counts + 16 * load<u32>(site, 12) + 12, d);
}

/** @inline */
function addTo(at: usize, amount: u32): void {
  store<u32>(at, load<u32>(at) + amount);
}

/** Counts the present states of the `COUNTED` lanes as draws. */
export function count(group: usize): void {
  if (maxSize === 0) {
    const counted = v128.load(group + COUNTED);
    let total = group + totals;
    for (let at = group + VALUES, end = at + 16 * sites; at < end; at += 16, total += 16)
      v128.store(total, i32x4.add(v128.load(total), v128.and(v128.load(at), counted)));
    return;
  }
  const a = load<u32>(group + COUNTED);
  const b = load<u32>(group + COUNTED, 4);
  const c = load<u32>(group + COUNTED, 8);
  const d = load<u32>(group + COUNTED, 12);
  const counts = group + totals;
  for (let row = rows, end = rows + rowBytes; row < end; row += load<u32>(row, NEXT))
    addByValue(counts + 16 * load<u32>(row, FIRST_COUNT), group + load<u32>(row, SITE), a, b, c, d);
}
