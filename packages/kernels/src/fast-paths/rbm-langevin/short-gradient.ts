// The weights in 16 bits, for assembly/gradient.ts.
import type { HiddenLayer } from '@cubewalk/core';
import { paddedShape } from './shape.js';

export const TANH_SCALE = 2 ** 13;

export interface ShortGradient {
  readonly arrays: { shortMatrix: Int16Array; shortScales: Float32Array; shortBias: Float32Array };
  /** The largest standard error that rounding gives a site's gradient. */
  readonly error: number;
}

export function shortGradient(layer: HiddenLayer): ShortGradient {
  const { visibleBias, hiddenBias, weights, power } = layer;
  const { paddedSites, paddedHidden } = paddedShape(layer);
  const hidden = hiddenBias.length;
  const shortMatrix = new Int16Array(paddedSites * paddedHidden);
  const [shortScales, shortBias] = [new Float32Array(paddedSites), new Float32Array(paddedSites)];
  let error = 0;
  for (let site = 0; site < visibleBias.length; site++) {
    const row = weights.subarray(site * hidden, (site + 1) * hidden);
    const step = stepOf(row);
    shortScales[site] = (power * step) / TANH_SCALE;
    shortBias[site] = power * visibleBias[site];
    // Two sites' rows are interleaved, eight weights at a time.
    const start = (site & ~1) * paddedHidden + 8 * (site & 1);
    let variance = (2 ** -24 * visibleBias[site]) ** 2;
    for (let j = 0; j < hidden; j++) {
      const short = (shortMatrix[start + 2 * j - (j % 8)] = Math.round(row[j] / step));
      variance += (row[j] - short * step) ** 2 + (row[j] / TANH_SCALE) ** 2 / 12;
    }
    error = Math.max(error, power * Math.sqrt(variance));
  }
  return { arrays: { shortMatrix, shortScales, shortBias }, error };
}

/** The finest step with which a weight fits in 16 bits, and each of a vector's four sums in 32. */
function stepOf(row: Float64Array): number {
  const sums = [0, 0, 0, 0];
  let largest = 1e-200;
  for (let j = 0; j < row.length; j++) {
    sums[(j >> 1) & 3] += Math.abs(row[j]);
    largest = Math.max(largest, Math.abs(row[j]));
  }
  // Rounding adds at most ½ to a weight, and at most doubles it.
  const most = 2 ** 31 / TANH_SCALE - 1;
  const room = Math.max(most - (row.length + 8) / 8, most / 2);
  return Math.max(largest / 32767, Math.max(...sums) / room);
}
