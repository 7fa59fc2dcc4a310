import type { HiddenLayer } from '@cubewalk/core';
import { MODEL_BYTES, roundUp } from '../support/wasm.js';

export function paddedShape(layer: HiddenLayer): { paddedSites: number; paddedHidden: number } {
  return {
    paddedSites: roundUp(layer.visibleBias.length, 64),
    paddedHidden: roundUp(layer.hiddenBias.length, 32),
  };
}

export function layerFits(layer: HiddenLayer): boolean {
  const { paddedSites, paddedHidden } = paddedShape(layer);
  return 8 * paddedSites * paddedHidden <= MODEL_BYTES;
}
