// A hidden layer as the arrays that assembly/layout.ts describes.
import type { HiddenLayer } from '@cubewalk/core';
import { flipRows, LARGEST_LEVEL_ERROR, integerFlipRows } from '../support/exact-sums.js';
import { paddedShape } from './shape.js';
import { shortGradient, TANH_SCALE } from './short-gradient.js';

/** Rounding is allowed only where no site's score gets a larger standard error from it. */
const LARGEST_SCORE_ERROR = 1e-3;
/** Float32 gives each unit's part of log p an error of up to 2⁻²³, and like units err alike. */
const MAX_ROUNDED_UNITS = 2 ** 13;

export interface LayerTables {
  readonly numbers: { rounded: number; thetaStep?: number; tanhScale?: number };
  readonly arrays: Record<'visibleBias' | 'lowestThetas' | 'matrix', Float64Array | Int32Array>;
}

/** Tuning η builds many batches for one model. */
const known = new WeakMap<HiddenLayer, LayerTables>();

export function layerTables(layer: HiddenLayer): LayerTables {
  const tables = known.get(layer) ?? tabulate(layer);
  known.set(layer, tables);
  return tables;
}

function tabulate(layer: HiddenLayer): LayerTables {
  const { hiddenBias, weights, power } = layer;
  const { paddedSites, paddedHidden } = paddedShape(layer);
  const visibleBias = new Float64Array(paddedSites);
  visibleBias.set(layer.visibleBias);
  const padded = new Float64Array(paddedSites * paddedHidden);
  for (let from = 0, to = 0; from < weights.length; to += paddedHidden) {
    padded.set(weights.subarray(from, (from += hiddenBias.length)), to);
  }

  const short = shortGradient(layer);
  const mayRound =
    short.error <= LARGEST_SCORE_ERROR && power * hiddenBias.length <= MAX_ROUNDED_UNITS;
  const integers = mayRound && integerFlipRows(padded, hiddenBias, paddedHidden);
  if (integers && Math.max(power, 1) * integers.error <= LARGEST_LEVEL_ERROR) {
    return {
      numbers: { rounded: 1, thetaStep: integers.step, tanhScale: TANH_SCALE },
      arrays: {
        visibleBias,
        lowestThetas: integers.lowest,
        matrix: integers.matrix,
        ...short.arrays,
      },
    };
  }
  const { matrix, lowest } = flipRows(padded, hiddenBias, paddedHidden);
  return { numbers: { rounded: 0 }, arrays: { visibleBias, lowestThetas: lowest, matrix } };
}
