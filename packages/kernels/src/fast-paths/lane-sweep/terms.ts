// How assembly/levels.ts holds the terms of log p: each field and each edge once, but for those of 0.
import type { Pairwise } from '@cubewalk/core';
import { roundUp } from '../support/wasm.js';
import { MAX_BYTES, SHORT_BYTES } from './assembly/layout.js';

/** Seven bytes hold the sum of four weights, with more bits than the largest has as a double. */
const FULL = { bytes: MAX_BYTES, bits: 53 };
/**
 * Five do for many terms of like size, whose sum in doubles would be little better. `error` bounds
 * all roundings together, against the sum of the weights' sizes.
 */
const SHORT = {
  bytes: SHORT_BYTES,
  bits: 37,
  leastTerms: 2048,
  largestStep: 2 ** -32,
  error: 1e-10,
};
/** Beyond so many terms, tables would leave every cache and take much memory. The rows serve instead. */
const MAX_TABULATED = 2 ** 20;
const FULL_BYTE = 255;

export type LevelFormat = Record<'quartets' | 'levelBytes' | 'levelStep', number>;

/** With a `unit`, the weights are integers of it. */
export function levelFormat({ fields, couplings }: Pairwise, unit?: number): LevelFormat {
  const [own, shared] = [fields, couplings].map(sizesOf);
  const count = own.count + Math.ceil(shared.count / 2);
  const largest = Math.max(own.largest, shared.largest);
  if (count > MAX_TABULATED) return { quartets: 0, levelBytes: 0, levelStep: 1 };
  const quartets = roundUp(count, 16) / 4;
  // An integer weight is at most 127 units.
  if (unit)
    return {
      quartets,
      levelBytes: 4 * Math.round(largest / unit) > FULL_BYTE ? 2 : 1,
      levelStep: 1,
    };
  const stepOf = ({ bits }: typeof FULL): number =>
    2 ** Math.max(Math.ceil(Math.log2(largest)) - bits, -1074);
  const isShort =
    count >= SHORT.leastTerms &&
    stepOf(SHORT) <= SHORT.largestStep &&
    (count * stepOf(SHORT)) / 2 <= SHORT.error * (own.sum + shared.sum / 2);
  const format = isShort ? SHORT : FULL;
  return { quartets, levelBytes: format.bytes, levelStep: stepOf(format) };
}

function sizesOf(weights: Float64Array): Record<'count' | 'largest' | 'sum', number> {
  let [count, largest, sum] = [0, 0, 0];
  for (let k = 0; k < weights.length; k++) {
    const size = Math.abs(weights[k]);
    count += Number(size > 0);
    largest = Math.max(largest, size);
    sum += size;
  }
  return { count, largest, sum };
}
