/** The pieces one after the other, in a new array of that type. */
export function concatenate<T extends Float64Array | Int32Array | Uint8Array>(
  Type: new (length: number) => T,
  pieces: readonly ArrayLike<number>[],
): T {
  const whole = new Type(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
