// Chooses the fast path of the cluster moves, from the target's couplings.
import { compileWasm, type Sampler } from '@cubewalk/core';
import type { Bonds } from '../bonds/bonds.js';
import { ClusterBatch, type Step } from './cluster-growth/batch.js';
import { evenModel } from './cluster-growth/tables.js';
import { code } from './cluster-growth/wasm.generated.js';

export function fastWolff(bonds: Bonds, clusters: () => number): Sampler | undefined {
  return fastClusters(bonds, (calls, chain) => calls.wolff(chain, clusters()));
}

export function fastSwendsenWang(bonds: Bonds): Sampler | undefined {
  return fastClusters(bonds, (calls, chain) => calls.swendsenWang(chain));
}

function fastClusters(bonds: Bonds, step: Step): Sampler | undefined {
  const model = evenModel(bonds);
  if (!model || !compileWasm(code)) return undefined;
  return {
    path: 'simd (clusters)',
    supportsTemperature: false,
    createBatch: (chains) => new ClusterBatch(model, step, chains),
  };
}
