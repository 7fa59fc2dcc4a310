// Cheap trials of a user's model, for mistakes that would otherwise give wrong numbers in silence.
import type { Graph, Model, Spins, Target } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { Random } from '../math/random.js';
import { hammingDistance, showState } from '../states/spins.js';
import { stateSpace } from '../states/state-space.js';
import { probeState, stateOf } from './compare.js';
import { currentModel } from './define.js';
import { factorGraphLogProb, ownFactorGraph } from './factor-graph.js';
import { isPlainForm } from './forms.js';
import { hiddenLayerTarget } from './hidden-layer.js';
import { checkedLogProb, isTarget, modelName, ownBatch, requireModel } from './model.js';
import { pairTablesTarget } from './pair-tables.js';
import { pairwiseTarget } from './pairwise.js';
import { trackValues } from './track-values.js';

/** Wide enough for a model that computes in float32. The conformance kit is stricter. */
const TOLERANCE = 1e-5;
const WALKED_SITES = 64;
const GRAPH_SITES = 2;

const probed = new WeakSet<Model>();

/**
 * Refuses a model whose methods change the state that they are given, or whose members disagree
 * with its `logProb` in a few fixed states. It costs a few sweeps.
 */
export function probeModel(given: Model): void {
  const model = currentModel(given);
  if (probed.has(model) || (isPlainForm(model) && !model.isFeasible)) return;
  requireModel(model, modelName(model));
  if (!isTarget(model) || !model.pairwise) requireHarmless(model);
  if (isTarget(model)) requireAgreement(model);
  if (isTarget(model)) requireBatchAgreement(model);
  probed.add(model);
}

function requireHarmless(model: Model): void {
  const target = isTarget(model) ? model : undefined;
  const calls = {
    logProb: (x: Spins) => target?.logProb(x),
    gradient: (x: Spins) => model.gradient?.(x, new Float64Array(stateSpace(model).entries)),
    isFeasible: (x: Spins) => target?.isFeasible?.(x),
  };
  const state = probeState(model);
  for (const [method, call] of Object.entries(calls)) {
    const x = state.slice();
    call(x);
    if (hammingDistance(x, state) !== 0) {
      throw new InputError(
        `${method} of ${modelName(model)} changes x, the chain's own state. Work on x.slice().`,
      );
    }
  }
  if (target?.isFeasible && target.isFeasible(state) === undefined) {
    throw new InputError(
      `isFeasible of ${modelName(model)} returns nothing. Return true or false.`,
    );
  }
}

function requireAgreement(target: Target): void {
  const { pairwise, pairTables, hiddenLayer, graph, dimension, cardinalities = [] } = target;
  const tracker = target.track ? 'track' : target.trackValues && 'trackValues';
  const factorGraph = ownFactorGraph(target);
  if (!pairwise && !pairTables && !factorGraph && !hiddenLayer && !tracker) return;
  const refuse = (member: string, finding: string): never => {
    throw new InputError(
      `${member} of ${modelName(target)} describes another distribution than its logProb: ` +
        `${finding}. If it is left from another target, set ${member}: undefined.`,
    );
  };

  const formulas = {
    pairwise: pairwise && pairwiseTarget(pairwise),
    pairTables: pairTables && pairTablesTarget(cardinalities, pairTables),
    factorGraph: factorGraph && {
      dimension,
      logProb: (x: Spins) => factorGraphLogProb(factorGraph, x),
    },
    hiddenLayer: hiddenLayer && hiddenLayerTarget(hiddenLayer),
  };
  for (const [member, formula] of Object.entries(formulas)) {
    if (formula && formula.dimension !== dimension)
      refuse(member, `it has ${formula.dimension} variables, not ${dimension}`);
  }
  const space = stateSpace(target);
  const random = new Random(Uint32Array.of(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344));
  const x = space.uniform(random);
  // Between them they have each spin at both values, and each pair both alike and unlike.
  const states = [x, stateOf(target, () => 1), stateOf(target, () => 0)];
  const logProbs = states.map((state) => checkedLogProb(target, state));
  // Large terms may cancel in log p, and leave their rounding behind.
  const size = Math.max(...logProbs.map(Math.abs), 1e-6 * totalWeight(target));
  const differ = (a: number, b: number): boolean =>
    !(Math.abs(a - b) <= TOLERANCE * (1 + size + Math.abs(a)));
  for (const [member, formula] of Object.entries(formulas)) {
    if (!formula) continue;
    states.forEach((state, k) => {
      const value = formula.logProb(state);
      if (differ(value, logProbs[k]))
        refuse(member, `at state ${showState(state)} it gives ${value}, not ${logProbs[k]}`);
    });
  }
  if (!tracker) return;

  const walker = trackValues(target, x.slice());
  const gains = new Float64Array(space.maxCardinality);
  const stride = Math.ceil(dimension / WALKED_SITES);
  let logProb = logProbs[0];
  for (const part of [0, 1]) {
    // Half of the sites at a time, since flipping all of them leaves many a model as it was.
    for (let site = part * stride; site < dimension; site += 2 * stride) {
      const next = (space.valueAt(x, site) + 1) % space.cardinality(site);
      walker.gains(site, gains);
      logProb += gains[next];
      walker.set(site, next);
    }
    const expected = checkedLogProb(target, walker.state);
    if (differ(logProb, expected)) {
      const place = `on the way to state ${showState(walker.state)}`;
      refuse(tracker, `${place} its gains lead to log p = ${logProb}, not ${expected}`);
    }
  }
  const missing = graph && missingEdge(target, graph, x, differ);
  if (missing) refuse('graph', `sites ${missing.join(' and ')} interact, but are no neighbours`);
}

/** A batch may add in another order than a single call, and in float32. */
const BATCH_TOLERANCE = 1e-3;

export function requireBatchAgreement(target: Target): void {
  const evaluateBatch = ownBatch(target);
  if (!evaluateBatch) return;
  const refuse = (finding: string): never => {
    throw new InputError(
      `evaluateBatch of ${modelName(target)} ${finding}. If it is left from another target, set evaluateBatch: undefined.`,
    );
  };
  const space = stateSpace(target);
  const random = new Random(Uint32Array.of(0xc0ac29b7, 0xc97c50dd, 0x3f84d5b5, 0xb5470917));
  const states = [stateOf(target, () => 1), ...[0, 1, 2].map(() => space.uniform(random))];
  const blank = (length: number): Float64Array => new Float64Array(length).fill(NaN);
  for (const withGradients of target.gradient ? [false, true] : [false]) {
    const [given, logProbs] = [states.map((x) => x.slice()), blank(states.length)];
    const gradients = withGradients ? states.map(() => blank(space.entries)) : undefined;
    evaluateBatch(given, logProbs, gradients);
    states.forEach((x, k) => {
      if (hammingDistance(x, given[k]) !== 0) refuse('changes the states that it is given');
      const place = `at state ${showState(x, target)}`;
      const logProb = checkedLogProb(target, x);
      if (!(Math.abs(logProbs[k] - logProb) <= BATCH_TOLERANCE + TOLERANCE * Math.abs(logProb)))
        refuse(`gives log p = ${logProbs[k]} ${place}, but logProb gives ${logProb}`);
      if (!gradients) return;
      const alone = new Float64Array(space.entries);
      target.gradient?.(x, alone);
      const size = alone.reduce((most, slope) => Math.max(most, Math.abs(slope)), 1);
      const odd = alone.findIndex(
        (slope, i) => !(Math.abs(gradients[k][i] - slope) <= BATCH_TOLERANCE * size),
      );
      if (odd >= 0)
        refuse(`gives ${gradients[k][odd]} ${place}, but gradient[${odd}] is ${alone[odd]}`);
    });
  }
}

function totalWeight({ pairwise, pairTables }: Target): number {
  let total = 0;
  for (const weights of [
    pairwise?.fields ?? [],
    pairwise?.couplings ?? [],
    pairTables?.tables ?? [],
  ]) {
    for (let k = 0; k < weights.length; k++) total += Math.abs(weights[k]);
  }
  return total;
}

function missingEdge(
  target: Target,
  { offsets, neighbours }: Graph,
  x: Spins,
  differ: (a: number, b: number) => boolean,
): [number, number] | undefined {
  const space = stateSpace(target);
  const state = trackValues(target, x.slice());
  const out = new Float64Array(space.maxCardinality);
  const next = (i: number): number => (space.valueAt(x, i) + 1) % space.cardinality(i);
  const gains = (): Float64Array =>
    new Float64Array(x.length).map((_, i) => (state.gains(i, out), out[next(i)]));
  let before = gains();
  for (let site = 0; site < x.length; site += Math.ceil(x.length / GRAPH_SITES)) {
    state.set(site, next(site));
    const after = gains();
    const near = new Set(neighbours.subarray(offsets[site], offsets[site + 1])).add(site);
    const other = after.findIndex((gain, i) => differ(gain, before[i]) && !near.has(i));
    if (other >= 0) return [site, other];
    before = after;
  }
  return undefined;
}
