// Chooses the fast path of a Langevin kernel, from the target's and the score's capabilities and η.
import {
  compileWasm,
  currentModel,
  currentScore,
  graphOf,
  hasCheapUpdates,
  isTarget,
  sigmoid,
  type Graph,
  type KernelSetup,
  type Sampler,
  type Target,
} from '@cubewalk/core';
import { code as rbmCode } from './rbm-langevin/wasm.generated.js';
import { code as integerCode } from './integer-langevin/wasm.generated.js';
import { RbmLangevinBatch, TILE } from './rbm-langevin/batch.js';
import { layerFits } from './rbm-langevin/shape.js';
import { baseLogit, type LangevinForm, type LocalRule } from './support/langevin-rule.js';
import { followsFlipGains, isGradientOf } from './support/own-score.js';
import { integerModel } from './support/weights.js';
import { TrackedLangevinBatch } from './tracked-langevin/batch.js';
import { IntegerLangevinBatch } from './integer-langevin/batch.js';
import { canTabulate } from './integer-langevin/tables.js';

/** Rough costs in nanoseconds: the plain path's for each site, and the others' for each flip. */
const plainCost = (degree: number): number => 80 + 3 * degree;
const integerCost = (degree: number): number => 50 + 4 * degree;
const trackedCost = (degree: number): number => 150 + 2 * degree;
/** What the tracked path pays for each rate that it works out again. */
const RATE_COST = 35;
/** A tracker is rebuilt after about so many updates, or after d flips where that is more. */
const UPDATES_BETWEEN_RELOADS = 2 ** 17;

export function fastLangevin(setup: KernelSetup, form: LangevinForm): Sampler | undefined {
  const [target, score] = [currentModel(setup.target), currentScore(setup.score)];
  if (!isTarget(target) || target.cardinalities) return undefined;
  const rule = { ...form, base: baseLogit(setup.eta) };
  const { hiddenLayer } = target;
  if (
    hiddenLayer &&
    layerFits(hiddenLayer) &&
    isGradientOf(score, target) &&
    compileWasm(rbmCode)
  ) {
    return {
      path: 'simd (hidden layer)',
      lanes: TILE,
      supportsTemperature: false,
      createBatch: (chains) => new RbmLangevinBatch(hiddenLayer, rule, chains),
    };
  }
  const { alignment } = score;
  const graph = graphOf(target);
  if (!alignment || !graph || !hasCheapUpdates(target)) return undefined;
  const sampler = incremental(target, graph, { ...rule, alignment });
  return sampler && followsFlipGains(score, target) ? sampler : undefined;
}

/** Nothing where so many sites flip that the plain loop over all of them costs less. */
function incremental(target: Target, graph: Graph, rule: LocalRule): Sampler | undefined {
  const { dimension, pairwise } = target;
  const degree = graph.neighbours.length / dimension;
  // A stage flips about this share of the sites: the score moves some logits up, and most down.
  const share = sigmoid(rule.base);
  const pays = (costPerStage: number): boolean => rule.stages * costPerStage < plainCost(degree);

  const integer = pairwise && compileWasm(integerCode) && integerModel(pairwise);
  if (integer && pays(share * integerCost(degree)) && canTabulate(integer, rule)) {
    return {
      path: 'incremental (whole weights)',
      supportsTemperature: false,
      createBatch: (chains) => new IntegerLangevinBatch(integer, rule, chains),
    };
  }

  // A rate is worked out once a stage, however many of its site's neighbours flip.
  const renewed = 1 - (1 - share) ** (degree + 1);
  if (!pays(share * trackedCost(degree) + renewed * RATE_COST)) return undefined;
  const flips = Math.max(dimension, UPDATES_BETWEEN_RELOADS / (degree + 4));
  return {
    path: 'incremental',
    reloadInterval: Math.ceil(flips / (1 + rule.stages * share * dimension)),
    supportsTemperature: false,
    createBatch: (chains) => new TrackedLangevinBatch(target, graph, rule, chains),
  };
}
