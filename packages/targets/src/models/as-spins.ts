import {
  ownBatch,
  ownFactors,
  currentModel,
  defineTarget,
  isTarget,
  type Model,
  type PairTables,
  type Pairwise,
  type Spins,
  type Target,
  type Tracker,
  type ValueTracker,
} from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';

/**
 * A categorical model whose variables all have two values, as a 0/1 model on spins. That opens the
 * fast paths and the plugins for two values to it. Any other model stays as it is.
 */
export function asSpins(given: Model): Model {
  const { cardinalities } = given.embedding ?? given;
  if (!cardinalities || Array.from(cardinalities).some((size) => size !== 2)) return given;
  const model = currentModel(given);
  const { dimension, name, labels, valueLabels, lattice, exchangeable, embedding } = model;
  const scratch = new Int8Array(dimension);
  const values = (x: Spins, out: Spins = scratch): Spins => {
    for (let i = 0; i < dimension; i++) out[i] = (x[i] + 1) >> 1;
    return out;
  };
  const oneHot = new Float64Array(2 * dimension);
  const traits = {
    ...{ dimension, name, labels, valueLabels, lattice, exchangeable, vartype: 'binary' as const },
    embedding: embedding && {
      ...{ labels: embedding.labels, valueLabels: embedding.valueLabels },
      fixed: embedding.fixed.map((code) => code && 2 * code - 3),
    },
    gradient:
      model.gradient &&
      ((x: Spins, out: Float64Array) => {
        model.gradient?.(values(x), oneHot);
        spinGradient(oneHot, out);
      }),
  };
  if (!isTarget(model)) return traits as Model;

  const { pairTables, objective, graph, multilinear, cheapGradient } = model;
  const track = model.trackValues?.bind(model);
  const evaluateBatch = ownBatch(model);
  const [inputs, oneHots]: [Spins[], Float64Array[]] = [[], []];
  const isFeasible = model.isFeasible?.bind(model);
  return defineTarget<Target>({
    ...{ ...traits, graph, multilinear, cheapGradient },
    logProb: (x) => model.logProb(values(x)),
    evaluateBatch:
      evaluateBatch &&
      ((states, logProbs, gradients) => {
        evaluateBatch(
          states.map((x, k) => values(x, (inputs[k] ??= new Int8Array(dimension)))),
          logProbs,
          gradients?.map((_, k) => (oneHots[k] ??= new Float64Array(2 * dimension))),
        );
        gradients?.forEach((out, k) => spinGradient(oneHots[k], out));
      }),
    factors: ownFactors(model),
    pairwise: pairTables && pairwiseOf(pairTables),
    track: track && ((x) => flipsOf(track(values(x, new Int8Array(dimension))), x)),
    isFeasible: isFeasible && ((x) => isFeasible(values(x))),
    objective: objective && {
      name: objective.name,
      sense: objective.sense,
      value: (x) => objective.value(values(x)),
    },
  });
}

function spinGradient(oneHot: Float64Array, out: Float64Array): void {
  for (let i = 0; 2 * i < oneHot.length; i++) out[i] = (oneHot[2 * i + 1] - oneHot[2 * i]) / 2;
}

function flipsOf(tracker: ValueTracker, spins: Spins): Tracker {
  const gains = new Float64Array(2);
  return {
    spins,
    flipGain: (site) => (tracker.gains(site, gains), gains[(1 - spins[site]) >> 1]),
    flip: (site) => tracker.set(site, ((spins[site] = -spins[site]) + 1) >> 1),
  };
}

function pairwiseOf({
  offsets,
  neighbours,
  constant,
  fields,
  tableStarts,
  tables,
}: PairTables): Pairwise {
  const terms = new PairwiseBuilder(offsets.length - 1);
  terms.addConstant(constant);
  for (let i = 0; i + 1 < offsets.length; i++) {
    terms.addConstant((fields[2 * i + 1] + fields[2 * i]) / 2);
    terms.addField(i, (fields[2 * i + 1] - fields[2 * i]) / 2);
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      if (neighbours[k] > i) continue;
      // Site i is up in b and d, and its neighbour in c and d.
      const [a, b, c, d] = tables.subarray(tableStarts[k], tableStarts[k] + 4);
      terms.addConstant((a + b + c + d) / 4);
      terms.addField(i, (b - a + (d - c)) / 4);
      terms.addField(neighbours[k], (c - a + (d - b)) / 4);
      terms.addCoupling(i, neighbours[k], (a - b + (d - c)) / 4);
    }
  }
  return terms.build();
}
