// An array is the address of its first element. JavaScript lays the arrays out.

/** @inline */
export function get<T>(array: usize, index: i32): T {
  return load<T>(array + <usize>index * sizeof<T>());
}

/** @inline */
export function set<T>(array: usize, index: i32, value: T): void {
  store<T>(array + <usize>index * sizeof<T>(), value);
}

/** @inline */
export function add<T extends number>(array: usize, index: i32, value: T): void {
  set<T>(array, index, <T>(get<T>(array, index) + value));
}
