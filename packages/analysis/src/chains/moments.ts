// Each long loop ends its function. V8 compiles such a loop before it has seen what follows, and
// would go back to the interpreter there in every call.

export function mean(values: Float64Array | readonly number[]): number {
  return sumOf(asDoubles(values)) / values.length;
}

/** The unbiased estimate. */
export function variance(values: Float64Array | readonly number[], centre = mean(values)): number {
  return addSquares(0, asDoubles(values), centre) / (values.length - 1);
}

/** Adds the squared distances from the centre to a sum. */
export function addSquares(sum: number, values: Float64Array, centre: number): number {
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return sum;
}

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** A loop that sees only one kind of array is compiled only once. */
function asDoubles(values: Float64Array | readonly number[]): Float64Array {
  return values instanceof Float64Array ? values : Float64Array.from(values);
}

export function isConstant(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] !== values[0]) return false;
  return true;
}

/** Chains of one length, with their means. */
export interface Centred {
  readonly chains: Float64Array[];
  readonly centres: number[];
}
