// Models on which chains agree and are wrong. Each is a black box, with its exact marginals.
import { graphOf, Random, track } from '@cubewalk/core';
import { marginals } from '@cubewalk/inference';
import { pairwise } from '@cubewalk/targets';

const range = (length) => Array.from({ length }, (_, i) => i);

/** Without its factors. With `cheap` it keeps its updates and its graph, which only saves time. */
export async function hidden(model, cheap = false) {
  const { dimension, cardinalities } = model;
  const { marginals: truth, logZ } = await marginals(model, { method: 'exact' });
  const target = { dimension, cardinalities, logProb: (x) => model.logProb(x) };
  const updates = cheap && { track: (x) => track(model, x), graph: graphOf(model) };
  return { target: { ...target, ...updates }, truth, logZ };
}

/** Σ linear·v + Σ w·vᵢvⱼ on 0/1 variables, as spins. */
function binary(linear, terms) {
  const fields = linear.map((weight) => weight / 2);
  for (const [i, j, w] of terms) for (const site of [i, j]) fields[site] += w / 4;
  return pairwise({ fields, edges: terms.map(([i, j, w]) => [i, j, w / 4]) });
}

/** The first few spins are locked together, and seldom up. */
export function lockedGroup(size, others, field = -1.8) {
  const fields = [...range(size).map(() => field / size), ...range(others).map(Math.sin)];
  const edges = range(size).flatMap((i) => range(i).map((j) => [i, j, 4.5 / (size - 1)]));
  return pairwise({ fields, edges });
}

/** Each key costs much, and pays only once all its items have turned round, and the other keys too. */
export function contract({ keys = 1, pairs = 12, others = 0, gain = 7 } = {}) {
  const items = range(2 * pairs).map((k) => (k % 2 ? 1 : -1));
  const cost = (pairs * (40 * keys - 2 * Math.log1p(Math.E)) - gain) / keys;
  const linear = [...range(keys).map(() => -cost), ...items, ...range(others).map((k) => -k % 9)];
  const terms = range(keys).flatMap((key) => items.map((sign, k) => [key, keys + k, -40 * sign]));
  return binary(linear, terms);
}

export function randomFields(side, J, h, seed) {
  const random = Random.fromSeed(seed);
  const edges = range(side * side).flatMap((i) => [
    ...(i % side ? [[i, i - 1, 2 * J * random.uniform()]] : []),
    ...(i >= side ? [[i, i - side, 2 * J * random.uniform()]] : []),
  ]);
  return pairwise({ fields: range(side * side).map(() => h * (random.normal() + 0.3)), edges });
}

/** Three variables of four values, which gain only where all have the value 1. */
export function combination(others) {
  const cardinalities = range(3 + others).map(() => 4);
  const own = [0, -7, 0.5, -0.5];
  const all = range(64).map((k) => (k === 21 ? 22 : 0));
  const factors = [
    { sites: [0, 1, 2], logs: all },
    ...cardinalities.map((_, i) => ({ sites: [i], logs: own })),
  ];
  const logProb = (x) =>
    x.reduce((sum, value) => sum + own[value], all[16 * x[0] + 4 * x[1] + x[2]]);
  return { dimension: cardinalities.length, cardinalities, logProb, factors: () => factors };
}

/** log p = d·f(m), where m is the overlap with an alternating pattern. */
export function meanField(dimension, f) {
  const sign = (i) => (i % 2 ? 1 : -1);
  const at = (sum) => dimension * f(sum / dimension);
  const overlap = (x) => x.reduce((sum, spin, i) => sum + sign(i) * spin, 0);
  let logCount = 0;
  const logs = range(dimension + 1).map((k) => {
    logCount += k && Math.log((dimension - k + 1) / k);
    return logCount + at(2 * k - dimension);
  });
  const top = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - top));
  const total = weights.reduce((a, b) => a + b);
  const agree = weights.reduce((sum, weight, k) => sum + weight * k, 0) / total / dimension;
  const target = {
    dimension,
    logProb: (x) => at(overlap(x)),
    track(spins) {
      let sum = overlap(spins);
      const flipGain = (i) => at(sum - 2 * sign(i) * spins[i]) - at(sum);
      return { spins, flipGain, flip: (i) => (sum += 2 * sign(i) * (spins[i] *= -1)) };
    },
  };
  const truth = range(dimension).map((i) => (i % 2 ? agree : 1 - agree));
  return { target, truth, logZ: top + Math.log(total) };
}

/** In standard errors. */
export function worstGap({ marginals, standardErrors }, truth) {
  return Math.max(...truth.map((p, k) => Math.abs(p - marginals[k]) / standardErrors[k] || 0));
}
