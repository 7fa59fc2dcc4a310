import {
  isTarget,
  ownBatch,
  ownDenoiser,
  pairTablesTarget,
  pairwiseTarget,
  stateSpace,
  type Graph,
  type HiddenLayer,
  type Model,
  type Pairwise,
  type Spins,
  type StateSpace,
  type Target,
  type Tracker,
} from '@cubewalk/core';
import { factorTarget, hasFactors } from '../factors/target.js';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { List } from '../support/list.js';
import { restrictBatch, restrictDenoiser, takeFree } from './restrict-batches.js';
import { restrictFactors } from './restrict-factors.js';
import { restrictPairTables, restrictValueTracker } from './restrict-values.js';
import type { Split } from './split.js';

/** All that the model can compute, as functions of its free sites. */
export function restrict(model: Model, split: Split): Model {
  const scratch = split.state.slice();
  const whole = (x: Spins): Spins => split.complete(x, scratch);
  const dimension = split.free.length;
  const { cardinalities } = split;
  const space = stateSpace(model);
  const gradient =
    model.gradient && restrictGradient(model.gradient.bind(model), space, split, whole);
  const [ofWhole, evaluateBatch] = [ownDenoiser(model), ownBatch(model)];
  const denoise = ofWhole && restrictDenoiser(ofWhole, space, split);
  if (!isTarget(model)) return { dimension, cardinalities, gradient, denoise } as Model;

  const { objective, multilinear, cheapGradient, pairwise, pairTables, graph, hiddenLayer } = model;
  const trackValues = model.trackValues?.bind(model);
  const track = model.track?.bind(model);
  const feasible = model.isFeasible?.bind(model);
  const isFeasible = feasible && ((x: Spins) => feasible(whole(x)));
  const continuation = { gradient, multilinear, cheapGradient };

  const restrictLaw = (): Target => {
    if (hasFactors(model)) {
      const { factors, settings } = model.source;
      const nameOf = (site: number): string => model.labels?.[site] ?? String(site);
      return factorTarget(restrictFactors(factors, split, nameOf), settings);
    }
    const formula = pairwise
      ? pairwiseTarget(restrictPairwise(pairwise, split))
      : pairTables &&
        pairTablesTarget(cardinalities ?? [], restrictPairTables(pairTables, space, split));
    if (formula) {
      const target = { ...formula, isFeasible };
      // It may have a continuation of its own, and the Stein score must stay that.
      return gradient && !multilinear ? { ...target, ...continuation } : target;
    }
    return {
      dimension,
      cardinalities,
      logProb: (x) => model.logProb(whole(x)),
      evaluateBatch: evaluateBatch && restrictBatch(evaluateBatch, space, split),
      track: track && ((x) => restrictTracker(track(split.complete(x)), split, x)),
      trackValues:
        trackValues && ((x) => restrictValueTracker(trackValues(split.complete(x)), split, x)),
      hiddenLayer: hiddenLayer && restrictHiddenLayer(hiddenLayer, split),
      graph: graph && restrictGraph(graph, split),
      isFeasible,
      ...continuation,
    };
  };
  return {
    ...restrictLaw(),
    denoise,
    objective: objective && {
      name: objective.name,
      sense: objective.sense,
      value: (x) => objective.value(whole(x)),
    },
  };
}

function restrictGradient(
  gradient: NonNullable<Target['gradient']>,
  space: StateSpace,
  { free }: Split,
  whole: (x: Spins) => Spins,
): Target['gradient'] {
  const all = new Float64Array(space.entries);
  return (x, out) => {
    gradient(whole(x), all);
    takeFree(space, free, all, out);
  };
}

function restrictTracker(tracker: Tracker, { free }: Split, spins: Spins): Tracker {
  return {
    spins,
    flipGain: (site) => tracker.flipGain(free[site]),
    flip(site) {
      tracker.flip(free[site]);
      spins[site] *= -1;
    },
  };
}

function restrictGraph(graph: Graph, { free, renumbered }: Split): Graph {
  const offsets = new Int32Array(free.length + 1);
  const neighbours = new List(Int32Array);
  free.forEach((old, site) => {
    for (let k = graph.offsets[old]; k < graph.offsets[old + 1]; k++) {
      const neighbour = renumbered[graph.neighbours[k]];
      if (neighbour >= 0) neighbours.push(neighbour);
    }
    offsets[site + 1] = neighbours.length;
  });
  return { offsets, neighbours: neighbours.take().slice() };
}

/** A fixed visible unit only shifts the biases of the hidden ones. */
function restrictHiddenLayer(layer: HiddenLayer, { fixed, free, renumbered }: Split): HiddenLayer {
  const hidden = layer.hiddenBias.length;
  const hiddenBias = layer.hiddenBias.slice();
  const weights = new Float64Array(free.length * hidden);
  let { constant } = layer;
  fixed.forEach((spin, old) => {
    const column = layer.weights.subarray(old * hidden, (old + 1) * hidden);
    if (spin === 0) return weights.set(column, renumbered[old] * hidden);
    constant += spin * layer.visibleBias[old];
    column.forEach((weight, j) => (hiddenBias[j] += spin * weight));
  });
  const visibleBias = Float64Array.from(free, (old) => layer.visibleBias[old]);
  return { constant, visibleBias, hiddenBias, weights, power: layer.power };
}

function restrictPairwise(form: Pairwise, { fixed, free, renumbered }: Split): Pairwise {
  const terms = new PairwiseBuilder(free.length);
  const addLinear = (old: number, weight: number): void => {
    if (fixed[old]) terms.addConstant(weight * fixed[old]);
    else terms.addField(renumbered[old], weight);
  };
  terms.addConstant(form.constant);
  for (let i = 0; i < fixed.length; i++) {
    addLinear(i, form.fields[i]);
    for (let k = form.offsets[i]; k < form.offsets[i + 1]; k++) {
      const j = form.neighbours[k];
      if (j > i) continue;
      if (fixed[i]) addLinear(j, form.couplings[k] * fixed[i]);
      else if (fixed[j]) addLinear(i, form.couplings[k] * fixed[j]);
      else terms.addCoupling(renumbered[i], renumbered[j], form.couplings[k]);
    }
  }
  return terms.build();
}
