// The loops of ../loops.ts.
import { atMost, coefficients, counts, get, positions, set, table, values } from './layout';

export { atMost, buckets, coefficients, counts, positions, scratch, table, values } from './layout';
export { joinRepeats } from './repeats';
export { sortEntries } from './sort';

/** i32 per entry, once the ties are merged. */
let levelOf: usize = 0;

/** Moves the distinct ones of the sorted entries to the front, and gives their number. */
export function mergeTies(size: i32, tie: f64): i32 {
  levelOf = table + 4 * size;
  const tolerance = tie * max(-get<f64>(values, 0), get<f64>(values, size - 1));
  let level = 0;
  for (let rank = 0, draws = 0; rank < size; rank++) {
    const value = get<f64>(values, rank);
    if (value - get<f64>(values, level) > tolerance) set<f64>(values, ++level, value);
    set<i32>(atMost, level, (draws += get<i32>(counts, get<i32>(table, rank))));
    set<i32>(levelOf, get<i32>(table, rank), level);
  }
  for (let k = 0, before = 0; k <= level; before = get<i32>(atMost, k++)) {
    set<i32>(counts, k, get<i32>(atMost, k) - before);
  }
  return level + 1;
}

export function renumber(first: i32, length: i32): void {
  for (let at = positions + 4 * first, end = at + 4 * length; at < end; at += 4) {
    store<i32>(at, get<i32>(levelOf, load<i32>(at)));
  }
}

export function rankShares(levels: i32, centre: f64, below: i32, total: f64): void {
  for (let down = below - 1, up = below, nearer = 0; down >= 0 || up < levels;) {
    // Which side comes next is a coin toss, so there is no branch on it.
    const fall = select<f64>(centre - get<f64>(values, down), Infinity, down >= 0);
    const rise = select<f64>(get<f64>(values, up) - centre, Infinity, up < levels);
    const goesDown = i32(down >= 0) & i32(fall <= rise);
    const goesUp = i32(up < levels) & i32(rise <= fall);
    const tied = (get<i32>(counts, down) & -goesDown) + (get<i32>(counts, up) & -goesUp);
    const share = (<f64>nearer + <f64>(tied + 1) / 2 - 0.375) / (total + 0.25);
    set<f64>(table, select(down, up, goesDown), share);
    set<f64>(table, select(up, down, goesUp), share);
    down -= goesDown;
    up += goesUp;
    nearer += tied;
  }
}

/** Of the table's entries from `first` up to `end`, in place. */
export function normalQuantiles(first: i32, end: i32): void {
  for (let level = first; level < end; level++) {
    const p = get<f64>(table, level);
    const offset = p - 0.5;
    if (abs(offset) <= 0.425) {
      set<f64>(table, level, offset * ratio(coefficients, 0.180625 - offset * offset));
    } else {
      const t = sqrt(-Math.log(offset < 0 ? p : 1 - p)) - 1.6;
      set<f64>(table, level, copysign(ratio(coefficients + 128, t), offset));
    }
  }
}

/** Of two polynomials of degree 7, one in each lane. @inline */
function ratio(at: usize, t: f64): f64 {
  const x = f64x2.splat(t);
  const square = f64x2.mul(x, x);
  const low = f64x2.add(linear(at, x), f64x2.mul(linear(at + 32, x), square));
  const high = f64x2.add(linear(at + 64, x), f64x2.mul(linear(at + 96, x), square));
  const both = f64x2.add(low, f64x2.mul(high, f64x2.mul(square, square)));
  return f64x2.extract_lane(both, 0) / f64x2.extract_lane(both, 1);
}

/** @inline */
function linear(at: usize, x: v128): v128 {
  return f64x2.add(v128.load(at), f64x2.mul(v128.load(at, 16), x));
}

export function lookUp(entries: usize, at: usize, out: usize, length: i32): f64 {
  let sum = 0.0;
  for (const end = at + 4 * length; at < end; at += 4, out += 8) {
    const entry = get<f64>(entries, load<i32>(at));
    store<f64>(out, entry);
    sum += entry;
  }
  return sum;
}

export function markBelow(level: i32, at: usize, out: usize, length: i32): i32 {
  let count = 0;
  for (const end = at + 4 * length; at < end; at += 4, out += 8) {
    const isBelow = i32(load<i32>(at) < level);
    store<f64>(out, <f64>isBelow);
    count += isBelow;
  }
  return count;
}
