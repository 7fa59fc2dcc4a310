// The fast paths read these declarations in place of `logProb`, so each must say the same.
import {
  pairTablesTarget,
  pairwiseTarget,
  showState,
  softplus,
  stateSpace,
  type Graph,
  type HiddenLayer,
  type PairTables,
  type Pairwise,
  type Spins,
} from '@cubewalk/core';
import { at, isClose, requireClose, requireEquivariant, show, written } from '../compare.js';
import { Fault, where, type Rule } from '../rule.js';
import { moved, sitesOf } from '../states.js';
import { declaring, trueGain, type TargetCase } from './case.js';

function requireLength(name: string, array: ArrayLike<number> | undefined, length: number): void {
  if (!ArrayBuffer.isView(array)) throw new Fault(`${name} must be a typed array.`);
  if (array.length !== length)
    throw new Fault(`${name} has ${array.length} entries, not ${length}.`);
}

/** For each site, where in `neighbours` each of its neighbours is. */
function adjacency(name: string, graph: Graph, dimension: number): Map<number, number>[] {
  const { offsets, neighbours } = graph;
  requireLength(`${name}.offsets`, offsets, dimension + 1);
  requireLength(`${name}.neighbours`, neighbours, offsets[dimension]);
  return Array.from({ length: dimension }, (_, i) => {
    const places = new Map<number, number>();
    if (offsets[i] > offsets[i + 1] || offsets[0] !== 0) {
      throw new Fault(`${name}.offsets must rise from 0, but does not at site ${i}.`);
    }
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      const j = neighbours[k];
      if (j === i || places.has(j) || !(j >= 0 && j < dimension)) {
        throw new Fault(`In ${name}, site ${i} lists ${j}. It must list other sites, each once.`);
      }
      places.set(j, k);
    }
    return places;
  });
}

export const pairwise: Rule<TargetCase> = {
  name: 'pairwise',
  claim: 'The quadratic form is symmetric, and equals logProb',
  select: declaring('pairwise'),
  verify({ target, states }) {
    const form = target.pairwise as Pairwise;
    const places = adjacency('pairwise', form, target.dimension);
    requireLength('pairwise.fields', form.fields, target.dimension);
    requireLength('pairwise.couplings', form.couplings, form.neighbours.length);
    places.forEach((own, i) =>
      own.forEach((k, j) => {
        const back = form.couplings[places[j].get(i) ?? -1] ?? 'missing';
        if (isClose(form.couplings[k], back, 0)) return;
        throw new Fault(
          `The coupling of sites ${i} and ${j} is ${show(form.couplings[k])} at site ${i}, but ` +
            `${show(back)} at site ${j}. Store each edge at both its ends, alike.`,
        );
      }),
    );
    const { logProb } = pairwiseTarget(form);
    for (const x of states) {
      requireClose(x, ['the pairwise form gives', logProb(x)], ['logProb is', target.logProb(x)]);
    }
  },
};

export const pairTables: Rule<TargetCase> = {
  name: 'pair-tables',
  claim: "Both ends of an edge have the same table, and the tables' sum equals logProb",
  select: declaring('pairTables'),
  verify({ target, states }) {
    const form = target.pairTables as PairTables;
    const space = stateSpace(target);
    const places = adjacency('pairTables', form, target.dimension);
    requireLength('pairTables.fields', form.fields, space.entries);
    requireLength('pairTables.tableStarts', form.tableStarts, form.neighbours.length);
    const entry = (i: number, own: number, j: number, other: number): number =>
      form.tables[form.tableStarts[places[i].get(j) ?? -1] + other * space.cardinality(i) + own] ??
      'missing';
    places.forEach((neighbours, i) =>
      neighbours.forEach((_, j) => {
        for (let k = 0; k < space.cardinality(i); k++) {
          for (let l = 0; l < space.cardinality(j); l++) {
            const [here, there] = [entry(i, k, j, l), entry(j, l, i, k)];
            if (Number.isFinite(here) && isClose(here, there, 0)) continue;
            throw new Fault(
              `The term of site ${i} at value ${k} and site ${j} at value ${l} is ${show(here)} at ` +
                `site ${i}, but ${show(there)} at site ${j}. Store each edge at both its ends, transposed.`,
            );
          }
        }
      }),
    );
    const { logProb } = pairTablesTarget(target.cardinalities as ArrayLike<number>, form);
    for (const x of states) {
      requireClose(x, ['the pair tables give', logProb(x)], ['logProb is', target.logProb(x)]);
    }
  },
};

/** Pairs of sites that are tried, over all states. */
const MAX_PAIRS = 2 ** 14;

export const graph: Rule<TargetCase> = {
  name: 'graph',
  claim: "A flip changes the gains of the site's neighbours alone",
  select: declaring('graph'),
  verify({ target, states }, { random }) {
    const { dimension } = target;
    const places = adjacency('graph', target.graph as Graph, dimension);
    const stride = Math.ceil((states.length * sitesOf(dimension, random).length ** 2) / MAX_PAIRS);
    for (let k = 0; k < states.length; k += stride) {
      const x = states[Math.min(k + random.below(stride), states.length - 1)];
      for (const j of sitesOf(dimension, random)) {
        const before = trueGain(target, x, j);
        for (const i of sitesOf(dimension, random)) {
          if (i === j || places[i].has(j)) continue;
          const after = trueGain(target, moved(target, x, i), j);
          if (isClose(before.gain, after.gain, before.size)) continue;
          throw new Fault(
            `${at(x)}, ${target.cardinalities ? 'changing' : 'flipping'} site ${i} changes the gain of site ${j} from ` +
              `${show(before.gain)} to ${show(after.gain)}, but ${j} is not among its neighbours.`,
          );
        }
      }
    }
  },
};

/** log p and its gradient, by the formula of `HiddenLayer`. */
export function machineAt(layer: HiddenLayer, x: Spins): { logProb: number; slope: Float64Array } {
  const { constant, visibleBias, hiddenBias, weights, power } = layer;
  const weight = (i: number, j: number): number => weights[i * hiddenBias.length + j];
  const inputs = hiddenBias.map((b, j) => x.reduce((sum, spin, i) => sum + weight(i, j) * spin, b));
  const visible = x.reduce((sum, spin, i) => sum + visibleBias[i] * spin, constant);
  const means = inputs.map(Math.tanh);
  return {
    logProb: power * inputs.reduce((sum, input) => sum + softplus(2 * input) - input, visible),
    slope: visibleBias.map(
      (a, i) => power * means.reduce((sum, y, j) => sum + weight(i, j) * y, a),
    ),
  };
}

export const hiddenLayer: Rule<TargetCase> = {
  name: 'hidden-layer',
  claim: "The hidden layer's formula gives logProb and the gradient",
  select: declaring('hiddenLayer'),
  verify({ target, states }) {
    const layer = target.hiddenLayer as HiddenLayer;
    requireLength('hiddenLayer.visibleBias', layer.visibleBias, target.dimension);
    requireLength('hiddenLayer.weights', layer.weights, target.dimension * layer.hiddenBias.length);
    for (const x of states) {
      const { logProb, slope } = machineAt(layer, x);
      requireClose(x, ['the hidden layer gives', logProb], ['logProb is', target.logProb(x)]);
      if (!target.gradient) continue;
      written(target.gradient.bind(target), x).forEach((value, i) =>
        requireClose(x, [`gradient[${i}] is`, value], ['the hidden layer gives', slope[i]]),
      );
    }
  },
};

export const exchangeable: Rule<TargetCase> = {
  name: 'exchangeable',
  claim: 'The order of the sites does not matter',
  select: where(({ target }) => target.exchangeable && !target.cardinalities),
  verify({ target, states }, { random }) {
    for (const member of ['logProb', 'isFeasible'] as const) {
      for (const x of target[member] ? states : []) {
        const sorted = x.slice().sort();
        requireClose(
          x,
          [`${member} is`, Number(target[member]?.(x))],
          [`at ${showState(sorted)} it is`, Number(target[member]?.(sorted))],
        );
      }
    }
    if (target.gradient) {
      requireEquivariant('the gradient', states, target.gradient.bind(target), random);
    }
  },
};
