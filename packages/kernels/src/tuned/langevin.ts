// Chooses the tuned path of a Langevin kernel, from the target's and the score's capabilities and η.
import {
  isTarget,
  sigmoid,
  type Graph,
  type KernelSetup,
  type Sampler,
  type Target,
} from '@cubewalk/core';
import { graphOf, hasCheapUpdates } from '@cubewalk/core/internal';
import { baseLogit } from '../langevin/stages.js';
import { code as hiddenCode } from '../wasm/hidden-langevin.generated.js';
import { code as wholeCode } from '../wasm/whole-langevin.generated.js';
import { HiddenLangevinBatch, TILE } from './hidden-langevin/batch.js';
import { layerFits } from './hidden-langevin/shape.js';
import type { LangevinForm, LocalRule } from './support/langevin-rule.js';
import { followsFlipGains, isGradientOf } from './support/own-score.js';
import { compile } from './support/wasm.js';
import { wholeModel } from './support/weights.js';
import { TrackedLangevinBatch } from './tracked-langevin/batch.js';
import { WholeLangevinBatch } from './whole-langevin/batch.js';
import { canTabulate } from './whole-langevin/tables.js';

/** Rough costs in nanoseconds: the plain path's for each site, and the others' for each flip. */
const plainCost = (degree: number): number => 80 + 3 * degree;
const wholeCost = (degree: number): number => 50 + 4 * degree;
const trackedCost = (degree: number): number => 150 + 2 * degree;
/** What the tracked path pays for each rate that it works out again. */
const RATE_COST = 35;
/** A tracker is rebuilt after about so many updates, or after d flips where that is more. */
const UPDATES_BETWEEN_RELOADS = 2 ** 17;

export function tunedLangevin(
  { target, score, eta }: KernelSetup,
  form: LangevinForm,
): Sampler | undefined {
  if (!isTarget(target)) return undefined;
  const rule = { ...form, base: baseLogit(eta) };
  const { hiddenLayer } = target;
  if (hiddenLayer && layerFits(hiddenLayer) && isGradientOf(score, target) && compile(hiddenCode)) {
    return {
      path: 'simd (hidden layer)',
      lanes: TILE,
      createBatch: (chains) => new HiddenLangevinBatch(hiddenLayer, rule, chains),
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
  const pays = (costAStage: number): boolean => rule.stages * costAStage < plainCost(degree);

  const whole = pairwise && compile(wholeCode) && wholeModel(pairwise);
  if (whole && pays(share * wholeCost(degree)) && canTabulate(whole, rule)) {
    return {
      path: 'incremental (whole weights)',
      createBatch: (chains) => new WholeLangevinBatch(whole, rule, chains),
    };
  }

  // A rate is worked out once a stage, however many of its site's neighbours flip.
  const renewed = 1 - (1 - share) ** (degree + 1);
  if (!pays(share * trackedCost(degree) + renewed * RATE_COST)) return undefined;
  const flips = Math.max(dimension, UPDATES_BETWEEN_RELOADS / (degree + 4));
  return {
    path: 'incremental',
    reloadInterval: Math.ceil(flips / (1 + rule.stages * share * dimension)),
    createBatch: (chains) => new TrackedLangevinBatch(target, graph, rule, chains),
  };
}
