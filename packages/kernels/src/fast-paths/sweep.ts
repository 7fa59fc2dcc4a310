// Chooses the fast path of the Gibbs sweep, from the target's couplings or factors.
import {
  compileWasm,
  ownFactorGraph,
  stateSpace,
  type Pairwise,
  type Sampler,
  type Target,
} from '@cubewalk/core';
import { code as denseCode } from './dense-sweep/wasm.generated.js';
import { LANES } from './lane-sweep/assembly/layout.js';
import { code as laneCode } from './lane-sweep/wasm.generated.js';
import { DenseSweepBatch } from './dense-sweep/batch.js';
import { fitsDense } from './dense-sweep/tables.js';
import { LANES as FACTOR_LANES } from './factor-sweep/assembly/layout.js';
import { FactorSweepBatch } from './factor-sweep/batch.js';
import { withScreening } from './factor-sweep/screening.js';
import { fitsFactorSweep } from './factor-sweep/tables.js';
import { code as factorCode } from './factor-sweep/wasm.generated.js';
import { byteUnit, LaneSweepBatch } from './lane-sweep/batch.js';
import { MODEL_BYTES } from './support/wasm.js';
import { largestReach } from './support/weights.js';
import { LANES as TABLE_LANES } from './table-sweep/assembly/layout.js';
import { TableSweepBatch } from './table-sweep/batch.js';
import { fitsTableSweep } from './table-sweep/tables.js';
import { code as tableCode } from './table-sweep/wasm.generated.js';

/** Beyond this, a field times β could leave the range of float32. */
const STRONGEST_FIELD = 1e15;
/** At most, in the lane sweep's tables. */
const LANE_BYTES = { site: 208, entry: 50 };

export function fastSweep(target: Target): Sampler | undefined {
  const byPairs = pairSweep(target);
  const graph = ownFactorGraph(target);
  if (!graph || (byPairs && !(target.isFeasible && graph.barred))) return byPairs;
  if (!fitsFactorSweep(graph, stateSpace(target)) || !compileWasm(factorCode)) return byPairs;
  if (byPairs) return withScreening(byPairs, target, graph);
  return {
    path: 'simd (factors)',
    lanes: FACTOR_LANES,
    supportsTemperature: true,
    createBatch: (chains) => new FactorSweepBatch(target, graph, chains),
  };
}

function pairSweep(target: Target): Sampler | undefined {
  const { pairwise, pairTables } = target;
  if (pairTables && fitsTableSweep(pairTables) && compileWasm(tableCode)) {
    return {
      path: 'simd (categorical)',
      lanes: TABLE_LANES,
      supportsTemperature: true,
      createBatch: (chains) => new TableSweepBatch(pairTables, stateSpace(target), chains),
    };
  }
  if (!pairwise || !(largestReach(pairwise) < STRONGEST_FIELD)) return undefined;
  const [sites, entries] = [pairwise.fields.length, pairwise.neighbours.length];
  if (isDense(pairwise) && !byteUnit(pairwise) && fitsDense(pairwise) && compileWasm(denseCode)) {
    return {
      path: 'simd (dense)',
      supportsTemperature: true,
      createBatch: (chains) => new DenseSweepBatch(pairwise, chains),
    };
  }
  if (
    LANE_BYTES.site * sites + LANE_BYTES.entry * entries <= MODEL_BYTES &&
    compileWasm(laneCode)
  ) {
    return {
      path: 'simd',
      lanes: LANES,
      supportsTemperature: true,
      createBatch: (chains) => new LaneSweepBatch(pairwise, chains),
    };
  }
  return undefined;
}

/** Where whole rows for the flips cost less than the neighbours of every site, as measured. */
function isDense({ fields, neighbours }: Pairwise): boolean {
  return neighbours.length / fields.length > 35 + fields.length / 6;
}
