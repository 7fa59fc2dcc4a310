// Targets that offer log p and a gradient, and nothing about their structure.
import { Random, sigmoid, softplus } from '../../packages/core/dist/index.js';

/** log p = Σⱼ link(Wⱼ·x, j), with `slope` its derivative and W normal of this scale. */
function ridges({ d, units, scale, link, slope }) {
  const random = Random.fromSeed(1, 'ridges');
  const W = Float64Array.from({ length: units * d }, () => scale * random.normal());
  function input(x, j) {
    let sum = 0;
    for (let i = 0; i < d; i++) sum += W[j * d + i] * x[i];
    return sum;
  }
  return {
    dimension: d,
    logProb(x) {
      let sum = 0;
      for (let j = 0; j < units; j++) sum += link(input(x, j), j);
      return sum;
    },
    gradient(x, out) {
      out.fill(0);
      for (let j = 0; j < units; j++) {
        const factor = slope(input(x, j), j);
        for (let i = 0; i < d; i++) out[i] += factor * W[j * d + i];
      }
    },
  };
}

const wave = (j) => Math.cos(2.4 * j);

export function network(d, units) {
  return ridges({
    ...{ d, units, scale: 1 / Math.sqrt(d) },
    link: (t, j) => 3 * wave(j) * Math.tanh(t),
    slope: (t, j) => 3 * wave(j) * (1 - Math.tanh(t) ** 2),
  });
}

/** The signs of a linear model's weights, given noisy observations. */
export function regression(d, units) {
  return ridges({
    ...{ d, units, scale: 1 / Math.sqrt(d) },
    link: (t, j) => -((t - 2 * wave(j)) ** 2) / 2,
    slope: (t, j) => 2 * wave(j) - t,
  });
}

/** The signs of a logistic classifier's weights. */
export function classifier(d, units) {
  return ridges({
    ...{ d, units, scale: 2 / Math.sqrt(d) },
    link: (t) => -softplus(-t),
    slope: (t) => sigmoid(-t),
  });
}

/** Chooses about k of d items, by a quadratic penalty. From a corner, Langevin proposals overshoot. */
export function cardinality(d, k, penalty) {
  const excess = (x) => x.reduce((count, spin) => count + (spin + 1) / 2, -k);
  const weight = (i) => (-3 * i) / d;
  return {
    dimension: d,
    logProb: (x) =>
      x.reduce((sum, spin, i) => sum + (weight(i) * (spin + 1)) / 2, -penalty * excess(x) ** 2),
    gradient(x, out) {
      const pull = -penalty * excess(x);
      for (let i = 0; i < d; i++) out[i] = weight(i) / 2 + pull;
    },
  };
}

export function blackBox(target) {
  return {
    dimension: target.dimension,
    cardinalities: target.cardinalities,
    logProb: (x) => target.logProb(x),
    gradient: (x, out) => target.gradient(x, out),
  };
}
