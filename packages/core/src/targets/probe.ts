// Cheap trials of a user's model, for mistakes that would otherwise give wrong numbers in silence.
import type { Graph, Model, Pairwise, Spins, Target } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { Random } from '../math/random.js';
import { hammingDistance, showState } from '../states/spins.js';
import { probeState } from './compare.js';
import { currentModel } from './define.js';
import { isPlainForm } from './forms.js';
import { hiddenLayerTarget } from './hidden-layer.js';
import { checkedLogProb, isTarget, modelName } from './model.js';
import { pairwiseTarget } from './pairwise.js';
import { track } from './track.js';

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
  if (!isTarget(model) || !model.pairwise) requireHarmless(model);
  if (isTarget(model)) requireAgreement(model);
  probed.add(model);
}

function requireHarmless(model: Model): void {
  const target = isTarget(model) ? model : undefined;
  const calls = {
    logProb: (x: Spins) => target?.logProb(x),
    gradient: (x: Spins) => model.gradient?.(x, new Float64Array(x.length)),
    isFeasible: (x: Spins) => target?.isFeasible?.(x),
  };
  const state = probeState(model.dimension);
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
  const { pairwise, hiddenLayer, graph, dimension } = target;
  if (!pairwise && !hiddenLayer && !target.track) return;
  const random = new Random(Uint32Array.of(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344));
  const x = new Int8Array(dimension);
  for (let i = 0; i < dimension; i++) x[i] = random.spin();
  // Between them they have each site at both values, and each pair both alike and unlike.
  const states = [x, new Int8Array(dimension).fill(1), new Int8Array(dimension).fill(-1)];
  const logProbs = states.map((state) => checkedLogProb(target, state));
  // Large terms may cancel in log p, and leave their rounding behind.
  const size = Math.max(...logProbs.map(Math.abs), pairwise ? 1e-6 * totalWeight(pairwise) : 0);
  const differ = (a: number, b: number): boolean =>
    Math.abs(a - b) > TOLERANCE * (1 + size + Math.abs(a));
  const refuse = (member: string, finding: string): never => {
    throw new InputError(
      `${member} of ${modelName(target)} describes another distribution than its logProb: ` +
        `${finding}. If it is left from another target, set ${member}: undefined.`,
    );
  };

  const formulas = {
    pairwise: pairwise && pairwiseTarget(pairwise),
    hiddenLayer: hiddenLayer && hiddenLayerTarget(hiddenLayer),
  };
  for (const [member, formula] of Object.entries(formulas)) {
    if (!formula) continue;
    if (formula.dimension !== dimension)
      refuse(member, `it has ${formula.dimension} variables, not ${dimension}`);
    states.forEach((state, k) => {
      const value = formula.logProb(state);
      if (differ(value, logProbs[k]))
        refuse(member, `at state ${showState(state)} it gives ${value}, not ${logProbs[k]}`);
    });
  }
  if (!target.track) return;

  const walker = track(target, x.slice());
  const stride = Math.ceil(dimension / WALKED_SITES);
  let logProb = logProbs[0];
  for (const part of [0, 1]) {
    // Half of the sites at a time, since flipping all of them leaves many a model as it was.
    for (let site = part * stride; site < dimension; site += 2 * stride) {
      logProb += walker.flipGain(site);
      walker.flip(site);
    }
    const expected = checkedLogProb(target, walker.spins);
    if (differ(logProb, expected)) {
      const place = `on the way to state ${showState(walker.spins)}`;
      refuse('track', `${place} its gains lead to log p = ${logProb}, not ${expected}`);
    }
  }
  const missing = graph && missingEdge(target, graph, x, differ);
  if (missing) refuse('graph', `sites ${missing.join(' and ')} interact, but are no neighbours`);
}

function totalWeight({ fields, couplings }: Pairwise): number {
  let total = 0;
  for (const weights of [fields, couplings]) {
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
  const state = track(target, x.slice());
  const gains = (): Float64Array => new Float64Array(x.length).map((_, i) => state.flipGain(i));
  let before = gains();
  for (let site = 0; site < x.length; site += Math.ceil(x.length / GRAPH_SITES)) {
    state.flip(site);
    const after = gains();
    const near = new Set(neighbours.subarray(offsets[site], offsets[site + 1])).add(site);
    const other = after.findIndex((gain, i) => differ(gain, before[i]) && !near.has(i));
    if (other >= 0) return [site, other];
    before = after;
  }
  return undefined;
}
