// A spread, as in `{ ...ising(…), logProb }`, also copies the members that were built for what it
// replaces. So a target, score or kernel carries a record of how it was defined. The spread copies
// that too, and a comparison shows which members are left over from the original.

/** A registered symbol, since a plugin may have its own copy of this package. */
const ORIGIN = Symbol.for('cubewalk.origin');

export function withOrigin<T extends object>(value: T, origin: object): T {
  // Behind a function, the record stays out of what `console.log` shows.
  return Object.assign(value, { [ORIGIN]: () => origin });
}

export function originOf<Origin>(value: object): Origin | undefined {
  return (value as { [ORIGIN]?: () => Origin })[ORIGIN]?.();
}
