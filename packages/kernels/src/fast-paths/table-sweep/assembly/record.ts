import { MAX_VALUES } from '../../support/assembly/draw-value';
import {
  DEGREE,
  EDGE,
  ENTRY,
  fields,
  firstEntries,
  HEADER,
  LANES,
  LEVELS,
  NEIGHBOUR,
  rows,
  SITE,
  sites,
  SIZE,
  TABLE,
  tables,
  TALLIES,
  totals,
  VALUES,
} from './layout';

const HISTOGRAM = memory.data(4 * LANES * MAX_VALUES, 16);

/** @inline */
function increment(counts: usize, value: i32, lane: i32): void {
  const at = counts + 4 * (LANES * value + lane);
  store<u32>(at, load<u32>(at) + 1);
}

/** Each lane's log p, in double precision, and its tally. */
export function measure(group: usize, maxSize: i32): void {
  const values = group + VALUES;
  memory.fill(HISTOGRAM, 0, 4 * LANES * maxSize);
  let a = 0.0;
  let b = 0.0;
  let c = 0.0;
  let d = 0.0;
  for (let done = 0, row = rows; done < sites; done++) {
    const own = load<u32>(row, SITE);
    const first = <i32>load<u8>(values + own);
    const second = <i32>load<u8>(values + own, 1);
    const third = <i32>load<u8>(values + own, 2);
    const fourth = <i32>load<u8>(values + own, 3);
    increment(HISTOGRAM, first, 0);
    increment(HISTOGRAM, second, 1);
    increment(HISTOGRAM, third, 2);
    increment(HISTOGRAM, fourth, 3);
    const size = load<i32>(row, SIZE);
    const field = fields + 8 * load<i32>(row, ENTRY);
    a += load<f64>(field + 8 * first);
    b += load<f64>(field + 8 * second);
    c += load<f64>(field + 8 * third);
    d += load<f64>(field + 8 * fourth);
    const end = row + HEADER + EDGE * load<i32>(row, DEGREE);
    // A row lists its earlier neighbours first, and each edge counts at its later end.
    for (let edge = row + HEADER; edge < end && load<u32>(edge, NEIGHBOUR) < own; edge += EDGE) {
      const other = values + load<u32>(edge, NEIGHBOUR);
      const table = tables + load<u32>(edge, TABLE);
      a += load<f64>(table + 8 * (size * <i32>load<u8>(other) + first));
      b += load<f64>(table + 8 * (size * <i32>load<u8>(other, 1) + second));
      c += load<f64>(table + 8 * (size * <i32>load<u8>(other, 2) + third));
      d += load<f64>(table + 8 * (size * <i32>load<u8>(other, 3) + fourth));
    }
    row = end;
  }
  store<f64>(group + LEVELS, a);
  store<f64>(group + LEVELS, b, 8);
  store<f64>(group + LEVELS, c, 16);
  store<f64>(group + LEVELS, d, 24);
  let most = i32x4.splat(0);
  for (let value = 0; value < maxSize; value++)
    most = i32x4.max_s(most, v128.load(HISTOGRAM + 16 * value));
  v128.store(group + TALLIES, most);
}

/** Counts the present states as draws. */
export function count(group: usize): void {
  for (let site = 0; site < sites; site++) {
    const own = group + VALUES + LANES * site;
    const counts = group + totals + 4 * LANES * load<i32>(firstEntries + 4 * site);
    increment(counts, load<u8>(own), 0);
    increment(counts, load<u8>(own, 1), 1);
    increment(counts, load<u8>(own, 2), 2);
    increment(counts, load<u8>(own, 3), 3);
  }
}
