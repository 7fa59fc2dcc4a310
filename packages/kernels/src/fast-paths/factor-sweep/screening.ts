// A pairwise model with hard constraints has a faster sweep than its factors'. But only those tell
// which draws are feasible, so its states are copied to them for each draw.
import type { ChainBatch, FactorGraph, Sampler, ScreeningRecorder, Target } from '@cubewalk/core';
import { FactorSweepBatch } from './batch.js';

export function withScreening(sampler: Sampler, target: Target, graph: FactorGraph): Sampler {
  return {
    ...sampler,
    createBatch(chains) {
      const batch = sampler.createBatch(chains);
      let recorder: ScreeningRecorder | undefined;
      // A ladder's batch is never asked for it.
      return Object.defineProperty(batch, 'screeningRecorder', {
        get: () => (recorder ??= recorderOf(batch, target, graph, chains)),
      });
    },
  };
}

function recorderOf(
  batch: ChainBatch,
  target: Target,
  graph: FactorGraph,
  chains: number,
): ScreeningRecorder {
  const copies = new FactorSweepBatch(target, graph, chains);
  const recorder = copies.screeningRecorder as ScreeningRecorder;
  const x = new Int8Array(target.dimension);
  return {
    ...recorder,
    measure(logProb, tallies) {
      copies.moveTo((chain) => {
        batch.read(chain, x);
        return x;
      });
      recorder.measure(logProb, tallies);
    },
  };
}
