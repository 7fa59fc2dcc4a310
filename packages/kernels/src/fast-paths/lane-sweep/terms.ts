// The terms of log p, for assembly/levels.ts.
import { roundUp } from '../support/wasm.js';
import { LANES, MAX_BYTES, TERM_SIZE } from './assembly/layout.js';
import { type Rows } from './tables.js';

const TERM_WORDS = TERM_SIZE / 4;
/** Seven bytes hold the sum of four weights, with more bits than the largest has as a double. */
const REAL = { bytes: MAX_BYTES, bits: 53 };
const FULL_BYTE = 255;

export interface Terms {
  readonly terms: Int32Array;
  readonly quartets: number;
  readonly levelBytes: number;
  readonly levelStep: number;
}

/** Each field and each edge of the rows once, without those of weight 0. */
export function termsOf(
  { rowEnds, neighbours, couplings, fields }: Rows,
  areIntegers: boolean,
): Terms {
  const weights = new Float64Array(2 * (fields.length + 16) + couplings.length);
  const words = new Int32Array(weights.buffer);
  let [count, largest] = [0, 0];
  const addTerm = (one: number, other: number, weight: number): void => {
    if (weight === 0) return;
    words[TERM_WORDS * count] = one;
    words[TERM_WORDS * count + 1] = other;
    weights[2 * count++ + 1] = weight;
    largest = Math.max(largest, Math.abs(weight));
  };
  for (let site = 0, k = 0; site < fields.length; site++) {
    addTerm(site * LANES, fields.length * LANES, fields[site]);
    for (; k < rowEnds[site]; k++) {
      if (neighbours[k] < site * LANES) addTerm(site * LANES, neighbours[k], couplings[k]);
    }
  }
  const quartets = roundUp(count, 16) / 4;
  const terms = words.subarray(0, 4 * TERM_WORDS * quartets);
  // An integer weight is at most 127 units.
  if (areIntegers)
    return { terms, quartets, levelBytes: 4 * largest > FULL_BYTE ? 2 : 1, levelStep: 1 };
  const levelStep = 2 ** Math.max(Math.ceil(Math.log2(largest)) - REAL.bits, -1074);
  return { terms, quartets, levelBytes: REAL.bytes, levelStep };
}
