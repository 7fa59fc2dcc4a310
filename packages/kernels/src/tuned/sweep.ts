// Chooses the tuned path of the Gibbs sweep, from the target's couplings.
import type { Pairwise, Sampler, Target } from '@cubewalk/core';
import { code as denseCode } from '../wasm/dense-sweep.generated.js';
import { code as laneCode } from '../wasm/lane-sweep.generated.js';
import { DenseSweepBatch } from './dense-sweep/batch.js';
import { fitsDense } from './dense-sweep/tables.js';
import { byteModel, LaneSweepBatch } from './lane-sweep/batch.js';
import { LANES } from './lane-sweep/tables.js';
import { compile, MODEL_BYTES } from './support/wasm.js';
import { largestReach } from './support/weights.js';

/** Beyond this, a field times β could leave the range of float32. */
const STRONGEST_FIELD = 1e15;
/** At most, in the lane sweep's tables. */
const LANE_BYTES = { site: 208, entry: 50 };

export function tunedSweep({ pairwise }: Target): Sampler | undefined {
  if (!pairwise || !(largestReach(pairwise) < STRONGEST_FIELD)) return undefined;
  const [sites, entries] = [pairwise.fields.length, pairwise.neighbours.length];
  if (isDense(pairwise) && !byteModel(pairwise) && fitsDense(pairwise) && compile(denseCode)) {
    return { path: 'simd (dense)', createBatch: (chains) => new DenseSweepBatch(pairwise, chains) };
  }
  if (LANE_BYTES.site * sites + LANE_BYTES.entry * entries <= MODEL_BYTES && compile(laneCode)) {
    return {
      path: 'simd',
      lanes: LANES,
      createBatch: (chains) => new LaneSweepBatch(pairwise, chains),
    };
  }
  return undefined;
}

/** Where whole rows for the flips cost less than the neighbours of every site, as measured. */
function isDense({ fields, neighbours }: Pairwise): boolean {
  return neighbours.length / fields.length > 35 + fields.length / 6;
}
