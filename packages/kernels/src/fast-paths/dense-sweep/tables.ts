// A pairwise model as the arrays that assembly/layout.ts describes.
import type { Pairwise } from '@cubewalk/core';
import { LARGEST_LEVEL_ERROR } from '../support/exact-sums.js';
import { MODEL_BYTES, roundUp } from '../support/wasm.js';
import { largestReach, reachOf, smallestOf } from '../support/weights.js';
import { BLOCK, EARLIER, FIELDS_SIZE, INNER, LATER } from './assembly/layout.js';
import { shortWeights } from './short-weights.js';

/** The strongest field in steps, which leaves room below 2^30 for every weight's rounding. */
const MAX_STEPS = 2 ** 30 - 2 ** 16;
const SMALLEST_STEP = 1e-290;
/** One step serves all sites, so no site's fields may be this much weaker than the strongest. */
const WIDEST_RANGE = 2 ** 20;
/** In steps: more than a threshold is rounded by, with all the errors of float32. */
const SLACK = 1024;

export interface DenseTables {
  readonly numbers: Record<
    'sites' | 'width' | 'step' | 'fineStep' | 'remainderError' | 'firstShort',
    number
  >;
  readonly arrays: Record<string, Int16Array | Int32Array | Float32Array>;
  /** With all spins at +1: each site's remainders from earlier blocks and its field, and from its own. */
  readonly atTop: Record<'earlier' | 'inner', Int32Array>;
  /** `'slight'` ones may be left out of a trace of log p. */
  readonly remainders: 'none' | 'slight' | 'telling';
}

export function fitsDense(model: Pairwise): boolean {
  const reaches = model.fields.map((_, site) => reachOf(model, site));
  const limit = WIDEST_RANGE * smallestOf(reaches);
  return 8 * reaches.length ** 2 <= MODEL_BYTES && reaches.every((reach) => reach <= limit);
}

export function denseTables(model: Pairwise): DenseTables {
  const { offsets, neighbours, couplings, fields } = model;
  const sites = fields.length;
  const width = roundUp(sites, BLOCK);
  const step = stepOf(model);
  // As many as let twice a site's remainders add up in an i32.
  const fineSteps = 2 ** (Math.clz32(sites) - 1);
  const [strips, remainders] = [0, 1].map(() => new Int32Array(width * width));
  const [ownRemainders, earlier, inner] = [0, 1, 2].map(() => new Int32Array(width));
  const lowestFields = new Int32Array((FIELDS_SIZE / 4) * (width / BLOCK));
  let [remainderError, squares] = [0, 0];
  for (let site = 0; site < sites; site++) {
    const first = site - (site % BLOCK);
    const column = first * width + (site % BLOCK);
    const parts = (FIELDS_SIZE / 4) * (first / BLOCK) + (site % BLOCK);
    const own = (lowestFields[parts + EARLIER / 4] = Math.round(fields[site] / step));
    earlier[site] = ownRemainders[site] = Math.round((fields[site] / step - own) * fineSteps);
    let error = Math.abs(ownRemainders[site]) / fineSteps;
    squares += ownRemainders[site] ** 2;
    for (let k = offsets[site]; k < offsets[site + 1]; k++) {
      const other = neighbours[k];
      const steps = Math.round(couplings[k] / step);
      const remainder = Math.round((couplings[k] / step - steps) * fineSteps);
      strips[column + BLOCK * other] = 2 * steps;
      remainders[column + BLOCK * other] = 2 * remainder;
      const part = other < first ? EARLIER : other < first + BLOCK ? INNER : LATER;
      if (part !== LATER) (part === EARLIER ? earlier : inner)[site] += remainder;
      lowestFields[parts + part / 4] -= steps;
      error += Math.abs(remainder) / fineSteps;
      squares += (remainder * remainder) / 2;
    }
    remainderError = Math.max(remainderError, error);
  }
  const { firstShort, shortStrips, shortSteps, lowest, errors } = shortWeights(strips, width, step);
  for (let first = firstShort; first < width; first += 2 * BLOCK) {
    const parts = new Int16Array(lowestFields.buffer, FIELDS_SIZE * (first / BLOCK) + LATER);
    parts.set(lowest.subarray(first, first + 2 * BLOCK));
  }
  const fieldErrors = Float32Array.from(errors, (error) => error + remainderError + SLACK);
  const fineStep = step / fineSteps;
  const areSlight = fineStep * Math.sqrt(squares) <= LARGEST_LEVEL_ERROR && !repeats(model, step);
  return {
    numbers: { sites, width, step, fineStep, remainderError, firstShort },
    arrays: {
      strips,
      remainders,
      ownRemainders,
      shortStrips,
      shortSteps,
      fieldErrors,
      lowestFields,
    },
    atTop: { earlier, inner },
    remainders: squares === 0 ? 'none' : areSlight ? 'slight' : 'telling',
  };
}

/** Where it can, the step divides the smallest weight, whose multiples then leave no remainder. */
function stepOf(model: Pairwise): number {
  const finest = Math.max(largestReach(model) / MAX_STEPS, SMALLEST_STEP);
  const smallest = Math.min(smallestOf(model.fields), smallestOf(model.couplings));
  return smallest > finest && smallest < Infinity
    ? smallest / Math.floor(smallest / finest)
    : finest;
}

/** Couplings that recur have remainders that add up, and states that tie. A sample of them tells. */
function repeats({ offsets, neighbours, couplings }: Pairwise, step: number): boolean {
  const stride = Math.ceil(couplings.length / 4000);
  const sizes: number[] = [];
  for (let site = 0, k = 0; k < couplings.length; k += stride) {
    while (k >= offsets[site + 1]) site++;
    if (neighbours[k] < site) sizes.push(Math.round(Math.abs(couplings[k]) / step));
  }
  return new Set(sizes).size < 0.98 * sizes.length;
}
