// A hidden layer as the arrays that assembly/layout.ts describes.
import { compileWasm, type HiddenLayer } from '@cubewalk/core';
import { integerFlipRows, LARGEST_LEVEL_ERROR } from '../support/exact-sums.js';
import { MODEL_BYTES, roundUp } from '../support/wasm.js';
import { code } from './wasm.generated.js';

export interface MachineTables {
  readonly numbers: Record<'paddedSites' | 'paddedHidden' | 'visibleStep' | 'hiddenStep', number>;
  readonly arrays: Record<'toHidden' | 'toVisible' | 'lowestHidden' | 'lowestVisible', Int32Array>;
}

const known = new WeakMap<HiddenLayer, MachineTables | undefined>();

/** Nothing where the path cannot run, or where 32 bits would round the weights too coarsely. */
export function machineTables(layer: HiddenLayer): MachineTables | undefined {
  if (layer.power !== 1 || !compileWasm(code)) return undefined;
  if (!known.has(layer)) known.set(layer, tabulate(layer));
  return known.get(layer);
}

function tabulate({ visibleBias, hiddenBias, weights }: HiddenLayer): MachineTables | undefined {
  const [sites, hidden] = [visibleBias.length, hiddenBias.length];
  const [paddedSites, paddedHidden] = [roundUp(sites, 32), roundUp(hidden, 32)];
  if (8 * paddedSites * paddedHidden > MODEL_BYTES) return undefined;
  const bySite = new Float64Array(sites * paddedHidden);
  const byUnit = new Float64Array(hidden * paddedSites);
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < hidden; j++)
      bySite[i * paddedHidden + j] = byUnit[j * paddedSites + i] = weights[i * hidden + j];
  }
  const up = integerFlipRows(bySite, hiddenBias, paddedHidden);
  const down = integerFlipRows(byUnit, visibleBias, paddedSites);
  if (Math.max(up.error, down.error) > LARGEST_LEVEL_ERROR) return undefined;
  return {
    numbers: { paddedSites, paddedHidden, hiddenStep: up.step, visibleStep: down.step },
    arrays: {
      ...{ toHidden: up.matrix, lowestHidden: up.lowest },
      ...{ toVisible: down.matrix, lowestVisible: down.lowest },
    },
  };
}
