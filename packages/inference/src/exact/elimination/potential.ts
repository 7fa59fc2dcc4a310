// A table in the form in which its bucket can use it: as weights where their products cannot
// underflow, since that needs no exponential, and else as logs.

export interface Potential {
  readonly sites: readonly number[];
  /** The largest is 1, or as a log 0. */
  values: Float64Array;
  isLog: boolean;
  /** How far the smallest value above zero lies below the largest, in logs. */
  readonly range: number;
  /** The log of the factor that was taken out, and −∞ for a table of zeros. */
  readonly scale: number;
}

/** A double holds e^−708 at full precision. */
const WIDEST_RANGE = 700;

/** Scales the values in place. */
export function potentialOf(
  sites: readonly number[],
  values: Float64Array,
  isLog: boolean,
): Potential {
  const zero = isLog ? -Infinity : 0;
  let [least, most] = [Infinity, zero];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value > most) most = value;
    if (value < least && value > zero) least = value;
  }
  if (most === zero) return { sites, values, isLog, range: 0, scale: -Infinity };
  if (isLog) {
    for (let k = 0; k < values.length; k++) values[k] -= most;
    return { sites, values, isLog, range: most - least, scale: most };
  }
  const inverse = 1 / most;
  for (let k = 0; k < values.length; k++) values[k] *= inverse;
  return { sites, values, isLog, range: Math.log(most) - Math.log(least), scale: Math.log(most) };
}

export function fitsWeights(inputs: readonly Potential[]): boolean {
  return inputs.reduce((sum, { range }) => sum + range, 0) < WIDEST_RANGE;
}

/** In place. */
export function convert(potential: Potential, isLog: boolean): void {
  if (potential.isLog === isLog) return;
  const { values } = potential;
  if (isLog) for (let k = 0; k < values.length; k++) values[k] = Math.log(values[k]);
  else for (let k = 0; k < values.length; k++) values[k] = Math.exp(values[k]);
  potential.isLog = isLog;
}
