// Rounded to a common step, weights add up without error, in any order. So a sum that follows the
// flips never drifts, and depends on the spins alone. The sums here are biasⱼ + Σᵢ weightᵢⱼ xᵢ, with
// rows of `width` weights.
import { Random } from '@cubewalk/core';

/** A path may round only where that gives log p no larger a standard error. */
export const LARGEST_LEVEL_ERROR = 1e-4;

export interface FlipRows<Sums> {
  /** Row i: what the sums gain when spin i goes up. */
  readonly matrix: Sums;
  /** The sums where all spins are −1. */
  readonly lowest: Sums;
}

/** The rounding is that of a double as large as the sum can get. Overwrites the weights. */
export function flipRows(
  weights: Float64Array,
  bias: Float64Array,
  width: number,
): FlipRows<Float64Array> {
  const steps = reachesOf(weights, bias, width).map(
    (reach) => 2 ** Math.max(Math.ceil(Math.log2(reach)) - 52, -1000),
  );
  const lowest = steps.map((step, j) => Math.round((bias[j] ?? 0) / step) * step);
  for (let row = 0; row < weights.length; row += width) {
    for (let j = 0; j < width; j++) {
      const weight = Math.round(weights[row + j] / steps[j]) * steps[j];
      lowest[j] -= weight;
      weights[row + j] = 2 * weight;
    }
  }
  return { matrix: weights, lowest };
}

/**
 * In 32 bits, as multiples of `step`. Each weight is rounded up or down at random, so that the errors
 * of equal weights do not add up in any state. `error` is the root of the sum of their squares.
 */
export function integerFlipRows(
  weights: Float64Array,
  bias: Float64Array,
  width: number,
): FlipRows<Int32Array> & { readonly step: number; readonly error: number } {
  const reach = reachesOf(weights, bias, width).reduce((most, size) => Math.max(most, size));
  // Rounding adds up to a step a row. A float32 holds the step exactly.
  const step = Math.fround(Math.max(reach / (2 ** 31 - 2 ** 8 - weights.length / width), 1e-30));
  const [matrix, lowest] = [new Int32Array(weights.length), new Int32Array(width)];
  const random = Random.fromSeed('rounding');
  let squares = 0;
  function inSteps(weight: number): number {
    const steps = Math.floor(weight / step + 0.5 + random.int32() / 2 ** 32);
    squares += (weight - step * steps) ** 2;
    return steps;
  }
  lowest.set(bias.map(inSteps));
  for (let row = 0; row < weights.length; row += width) {
    for (let j = 0; j < bias.length; j++) {
      const steps = inSteps(weights[row + j]);
      lowest[j] -= steps;
      matrix[row + j] = 2 * steps;
    }
  }
  return { matrix, lowest, step, error: Math.sqrt(squares) };
}

/** How large each sum can get. */
function reachesOf(weights: Float64Array, bias: Float64Array, width: number): Float64Array {
  const reaches = new Float64Array(width);
  reaches.set(bias.map(Math.abs));
  for (let row = 0; row < weights.length; row += width) {
    for (let j = 0; j < width; j++) reaches[j] += Math.abs(weights[row + j]);
  }
  return reaches;
}
