import { Random } from '@cubewalk/core';
import { pairwise, rbm } from '@cubewalk/targets';

/** Four sites with a triangle and unlike degrees, so that no symmetry hides a mistake. */
const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [1, 3],
];

export const small = (couplings, fields, scale = 1) =>
  pairwise({
    constant: 0.7,
    fields: fields.map((field) => scale * field),
    edges: EDGES.map((edge, k) => [...edge, scale * couplings[k]]),
  });

export const smallReal = (scale = 1) =>
  small([0.61, -0.47, 0.33, -0.83], [0.29, -0.17, 0, 0.52], scale);
export const smallIntegers = (scale = 1) => small([2, -1, 1, -3], [1, -1, 0, 2], 0.3 * scale);

/** Odd numbers of units, which leave half a vector empty. */
export const smallMachine = (scale = 1) =>
  rbm({
    weights: [
      [0.7, -0.4, 0.2],
      [-0.3, 0.8, 0.5],
      [0.6, 0.15, -0.9],
    ].map((row) => row.map((weight) => scale * weight)),
    visibleBias: [0.3 * scale, -0.2 * scale, 0.1 * scale],
    hiddenBias: [-0.45 * scale, 0.25 * scale, 0.1 * scale],
  });

/** Its last unit is always on, and the visible biases cancel its large weights. */
export const withSaturatedUnit = () =>
  rbm({
    weights: [
      [0.7, -0.4, 0.2],
      [-0.3, 0.8, 0.5],
      [1e5, -1e5, 1e5],
    ],
    visibleBias: [0.3 - 1e5, 1e5 - 0.2, 0.1 - 1e5],
    hiddenBias: [-0.45, 0.25, 4e5],
  });

/** A random graph, with weights from `weight(random)`. */
export function randomModel(d, degree, weight) {
  const random = Random.fromSeed('model', d);
  const edges = [];
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < i; j++)
      if (random.uniform() * d < degree) edges.push([i, j, weight(random)]);
  }
  return pairwise({ constant: -3, fields: Array.from({ length: d }, () => weight(random)), edges });
}

/** A lattice seven sites wide, wound into a helix. */
export function glassOnStrip(d, weight) {
  const random = Random.fromSeed('strip', d);
  const fields = Array.from({ length: d }, () => weight(random));
  const pairs = fields.flatMap((_, i) => [1, 7].map((back) => [i, i - back]));
  return pairwise({
    fields,
    edges: pairs.filter(([, j]) => j >= 0).map((pair) => [...pair, weight(random)]),
  });
}

export const gaussian = (scale) => (random) => scale * random.normal();
export const signed = (size) => (random) => size * random.spin();
export const spread = (random) => random.normal() * 10 ** (10 * random.uniform() - 5);
export const nearlyInteger = (random) => random.spin() + 1e-6 * random.normal();

/** A third party's target with a three-site term: it has updates and a graph, but is not pairwise. */
export function withTriple(base = smallReal()) {
  const logProb = (x) => base.logProb(x) + 0.45 * x[0] * x[1] * x[2];
  const flipped = (x, site) => x.map((spin, i) => (i === site ? -spin : spin));
  return {
    dimension: 4,
    logProb,
    graph: { offsets: base.pairwise.offsets, neighbours: base.pairwise.neighbours },
    track: (spins) => ({
      spins,
      flipGain: (site) => logProb(flipped(spins, site)) - logProb(spins),
      flip: (site) => void (spins[site] *= -1),
    }),
  };
}
