// A bucket sort. Draws spread smoothly over their range, or take few values. Either way two rounds
// of buckets nearly always do, in a fraction of the time that comparisons would take.
import { atMost, buckets, get, scratch, set, table, values } from './layout';

/** So many buckets can be filled side by side without leaving the cache. */
const MAX_BUCKETS = 4096;
/** So few numbers are sorted sooner by insertion. */
const FEW = 32;

/** i32 per value: its bucket. */
let bucketOf: usize = 0;

/** Sorts the finite `values` in place, and puts in `table` where each stood before. */
export function sortEntries(size: i32): void {
  for (let k = 0; k < size; k++) set<i32>(table, k, k);
  bucketOf = table + 4 * size;
  sortStretch(0, size, buckets);
}

function sortStretch(from: i32, to: i32, ends: usize): void {
  const count = to - from > FEW ? distribute(from, to, ends) : 0;
  let unsorted = from;
  for (let bucket = 0, start = from; bucket < count; start = get<i32>(ends, bucket++)) {
    if (get<i32>(ends, bucket) - start <= FEW) continue;
    insertEach(unsorted, start);
    unsorted = get<i32>(ends, bucket);
    sortStretch(start, unsorted, ends + 4 * count);
  }
  insertEach(unsorted, to);
}

/** Puts a stretch in order of buckets of equal width, with these ends. Gives their number: 0 if all are equal. */
function distribute(from: i32, to: i32, ends: usize): i32 {
  const count = min(to - from, MAX_BUCKETS);
  if (!findBuckets(values + 8 * from, to - from, count)) return 0;
  // Each bucket's size goes to the place after its own, so that the sums are the buckets' starts.
  memory.fill(ends, 0, 4 * (count + 1));
  for (let k = 0; k < to - from; k++) {
    const size = ends + 4 * (get<i32>(bucketOf, k) + 1);
    store<i32>(size, load<i32>(size) + 1);
  }
  for (let bucket = 0, start = from; bucket < count; bucket++) {
    set<i32>(ends, bucket, (start += get<i32>(ends, bucket)));
  }
  for (let k = from; k < to; k++) {
    const end = ends + 4 * get<i32>(bucketOf, k - from);
    const place = load<i32>(end);
    store<i32>(end, place + 1);
    set<f64>(scratch, place, get<f64>(values, k));
    set<i32>(atMost, place, get<i32>(table, k));
  }
  memory.copy(values + 8 * from, scratch + 8 * from, 8 * (to - from));
  memory.copy(table + 4 * from, atMost + 4 * from, 4 * (to - from));
  return count;
}

/** In a loop of its own, since a count would have to wait for each division. False if all are equal. */
function findBuckets(first: usize, length: i32, count: i32): bool {
  // The last pair may overlap the one before it.
  const last = first + 8 * (length - 2);
  let lows = v128.load(last);
  let highs = lows;
  for (let at = first; at < last; at += 16) {
    lows = f64x2.pmin(lows, v128.load(at));
    highs = f64x2.pmax(highs, v128.load(at));
  }
  // Halves, since the whole range may overflow.
  const halfLowest = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1)) / 2;
  const halfRange =
    max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1)) / 2 - halfLowest;
  if (!(halfRange > 0)) return false;
  for (let k = 0; k < length; k++) {
    const share = (get<f64>(first, k) / 2 - halfLowest) / halfRange;
    // Adding 2^52 leaves the nearest integer in the low bits.
    set<i32>(bucketOf, k, <i32>reinterpret<i64>(share * <f64>(count - 1) + 4503599627370496.0));
  }
  return true;
}

function insertEach(from: i32, to: i32): void {
  for (let k = from + 1; k < to; k++) {
    const value = get<f64>(values, k);
    if (value >= get<f64>(values, k - 1)) continue;
    const origin = get<i32>(table, k);
    let place = k;
    for (; place > from && get<f64>(values, place - 1) > value; place--) {
      set<f64>(values, place, get<f64>(values, place - 1));
      set<i32>(table, place, get<i32>(table, place - 1));
    }
    set<f64>(values, place, value);
    set<i32>(table, place, origin);
  }
}
