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

/** Counts in bytes hold so many bytes of values. */
const STRETCH: usize = 252 * 16;

/** @inline */
function increment(counts: usize, value: i32): void {
  const at = counts + 4 * LANES * value;
  store<u32>(at, load<u32>(at) + 1);
}

/** Each lane's log p, in double precision, and its tally. */
export function measure(group: usize, maxSize: i32): void {
  const values = group + VALUES;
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
    most = i32x4.max_s(most, occurrences(values, value));
  v128.store(group + TALLIES, most);
}

/** Of each lane. It takes 16 sites at a time, and so may reach into the padding. */
function occurrences(values: usize, value: i32): v128 {
  const wanted = i8x16.splat(<i8>value);
  let sums = i32x4.splat(0);
  for (const end = values + LANES * sites; values < end;) {
    let found = i8x16.splat(0);
    for (const full = min(values + STRETCH, end); values < full; values += 64) {
      const a = i8x16.add(
        i8x16.eq(v128.load(values), wanted),
        i8x16.eq(v128.load(values, 16), wanted),
      );
      const b = i8x16.add(
        i8x16.eq(v128.load(values, 32), wanted),
        i8x16.eq(v128.load(values, 48), wanted),
      );
      found = i8x16.sub(found, i8x16.add(a, b));
    }
    const pairs = i16x8.add(i16x8.extend_low_i8x16_u(found), i16x8.extend_high_i8x16_u(found));
    sums = i32x4.add(
      sums,
      i32x4.add(i32x4.extend_low_i16x8_u(pairs), i32x4.extend_high_i16x8_u(pairs)),
    );
  }
  return sums;
}

/** Counts the present states as draws. */
export function count(group: usize): void {
  for (let site = 0; site < sites; site++) {
    const own = group + VALUES + LANES * site;
    const counts = group + totals + 4 * LANES * load<i32>(firstEntries + 4 * site);
    increment(counts, load<u8>(own));
    increment(counts + 4, load<u8>(own, 1));
    increment(counts + 8, load<u8>(own, 2));
    increment(counts + 12, load<u8>(own, 3));
  }
}
