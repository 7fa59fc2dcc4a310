import { type GeneralStage, type Stage, type TwoStageKernel } from '@cubewalk/core';
import { logAdd } from '../../dense/logs.js';
import { rowOf, sum } from '../../dense/vectors.js';
import { lazy } from '../../lazy.js';
import type { OnProgress } from '../../progress.js';
import type { StateSpace } from '../../states/state-space.js';
import { checkedStageLogProb, requireUnitMass } from '../checks.js';
import { chainOfLogs, type MarkovChain } from '../markov-chain.js';
import { product } from '../product.js';
import { independentMoves, lawsOfStage, type SiteLaws } from './site-laws.js';

/** The matrices of a kernel's stages, and of both in turn. */
export interface StageChains {
  /** Missing where the kernel has no such stage. */
  readonly u?: () => MarkovChain;
  readonly v: () => MarkovChain;
  readonly both: MarkovChain;
}

export function stageChains(
  space: StateSpace,
  kernel: TwoStageKernel,
  onProgress: OnProgress,
): StageChains {
  const buildV = (): MarkovChain => stageChain(space, kernel.v, onProgress);
  const v = lazy(buildV);
  const first = kernel.u;
  if (!first) return { v, both: v() };
  const u = lazy(() => stageChain(space, first, onProgress));
  const laws = lawsOfStage(space, first);
  const isNoise = laws && sitesIgnoreEachOther(space, laws);
  return {
    u,
    v,
    both: isNoise ? afterNoise(space, laws, buildV()) : product(u(), v(), onProgress),
  };
}

function stageChain(space: StateSpace, stage: Stage, onProgress: OnProgress): MarkovChain {
  const laws = lawsOfStage(space, stage);
  return laws
    ? independentMoves(space, laws)
    : generalChain(space, stage as GeneralStage, onProgress);
}

function generalChain(space: StateSpace, stage: GeneralStage, onProgress: OnProgress): MarkovChain {
  const { size } = space;
  const states = Array.from({ length: size }, (_, state) => space.spins(state));
  const logs = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      logs[from * size + to] = checkedStageLogProb(stage, states[from], states[to]);
    }
    onProgress('matrix', (from + 1) / size);
  }
  const chain = chainOfLogs(size, logs);
  states.forEach((x, from) => requireUnitMass(sum(rowOf(chain.moves, size, from)), x));
  return chain;
}

/** Whether each site's law depends on that site's own value alone. */
function sitesIgnoreEachOther(
  { size: states }: StateSpace,
  { sites, width, logChances }: SiteLaws,
): boolean {
  for (let state = 0; state < states; state++) {
    for (const { size, stride, first, valueIn } of sites) {
      const alone = valueIn(state) * stride;
      for (let k = first; k < first + size; k++) {
        if (logChances[state * width + k] !== logChances[alone * width + k]) return false;
      }
    }
  }
  return true;
}

/**
 * Such a stage is a Kronecker product of one small matrix for each site, so for spins it costs d·4^d
 * in place of 8^d. It takes over the tables of `next`.
 */
function afterNoise({ size }: StateSpace, laws: SiteLaws, next: MarkovChain): MarkovChain {
  function mixed(entries: Float64Array, chances: Float64Array, mix: typeof mixRows): Float64Array {
    // Finishing each part before they meet keeps the small blocks in the cache.
    const mixBlock = (start: number, site: number): void => {
      if (site < 0) return;
      const { size: values, stride, first } = laws.sites[site];
      const matrix = new Float64Array(values * values);
      const parts = Array.from({ length: values }, (_, value) => {
        mixBlock(start + value * stride, site - 1);
        const law = value * stride * laws.width + first;
        matrix.set(chances.subarray(law, law + values), value * values);
        return rowOf(entries, stride * size, start / stride + value);
      });
      mix(parts, matrix);
    };
    mixBlock(0, laws.sites.length - 1);
    return entries;
  }
  return {
    size,
    moves: mixed(next.moves, laws.chances, mixRows),
    logMoves: lazy(() => mixed(next.logMoves(), laws.logChances, mixLogRows)),
  };
}

/** Mixes the rows of the states with each value of a site, by that site's matrix. */
function mixRows(parts: Float64Array[], matrix: Float64Array): void {
  if (parts.length !== 2) return mixBy(parts, matrix, 0, (total, a, b) => total + a * b);
  const [[down, up], [staysDown, rises, falls, staysUp]] = [parts, matrix];
  for (let k = 0; k < down.length; k++) {
    const fromDown = down[k];
    down[k] = staysDown * fromDown + rises * up[k];
    up[k] = falls * fromDown + staysUp * up[k];
  }
}

function mixLogRows(parts: Float64Array[], matrix: Float64Array): void {
  mixBy(parts, matrix, -Infinity, (total, a, b) => logAdd(total, a + b));
}

function mixBy(
  parts: Float64Array[],
  matrix: Float64Array,
  zero: number,
  addProduct: (total: number, a: number, b: number) => number,
): void {
  const column = new Float64Array(parts.length);
  for (let k = 0; k < parts[0].length; k++) {
    for (let to = 0; to < parts.length; to++) column[to] = parts[to][k];
    for (let from = 0, at = 0; from < parts.length; from++) {
      let total = zero;
      for (let to = 0; to < parts.length; to++) total = addProduct(total, matrix[at++], column[to]);
      parts[from][k] = total;
    }
  }
}
