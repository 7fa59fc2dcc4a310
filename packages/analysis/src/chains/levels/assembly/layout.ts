// The arrays, which JavaScript lays out. But for the first two, each has room for one number per draw.
/* eslint-disable prefer-const -- JavaScript assigns them */

/** f64: see normal-quantile.ts. */
export let coefficients: usize = 0;
/** i32: the sort's stack of buckets. */
export let buckets: usize = 0;

/** f64. The sort moves the values through it. */
export let scratch: usize = 0;
/** f64: the entries, which hold each value at least once; then the distinct values. */
export let values: usize = 0;
/** f64. Until the ties are merged it holds two arrays of i32: the sort's origins, and each entry's level. */
export let table: usize = 0;
/** i32: each draw's entry; then its level. */
export let positions: usize = 0;
/** i32. The sort moves the origins through it. */
export let atMost: usize = 0;
/** i32: the draws of each entry; then of each level. */
export let counts: usize = 0;

/** @inline */
export function get<T>(array: usize, index: i32): T {
  return load<T>(array + <usize>index * sizeof<T>());
}

/** @inline */
export function set<T>(array: usize, index: i32, value: T): void {
  store<T>(array + <usize>index * sizeof<T>(), value);
}
