// A byte shuffle looks up one byte, so a 16-bit threshold comes in two parts.

/** Joins the low and high bytes of lanes 0 to 7. @inline */
export function firstHalves(low: v128, high: v128): v128 {
  return i8x16.shuffle(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/** @inline */
export function secondHalves(low: v128, high: v128): v128 {
  return i8x16.shuffle(low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}
