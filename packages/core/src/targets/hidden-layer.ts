import type { HiddenLayer, Spins, Target, Tracker } from '../contracts/target.js';
import { defineTarget } from './define.js';
import { rememberForm } from './forms.js';
import { raise } from './temper.js';

/** The target of a restricted Boltzmann machine: log p = aᵀx + Σⱼ log 2cosh(θⱼ), θ = b + Wx. */
export function hiddenLayerTarget(layer: HiddenLayer): Target {
  if (layer.power !== 1) return raise(hiddenLayerTarget({ ...layer, power: 1 }), layer.power);
  const { constant, visibleBias, hiddenBias, weights } = layer;
  const hidden = hiddenBias.length;
  const theta = new Float64Array(hidden);
  const target = defineTarget<Target>({
    dimension: visibleBias.length,
    cheapGradient: true,
    hiddenLayer: layer,
    logProb(x) {
      activations(layer, x, theta);
      let sum = constant;
      for (let i = 0; i < x.length; i++) sum += visibleBias[i] * x[i];
      for (let j = 0; j < hidden; j++) sum += logTwoCosh(theta[j]);
      return sum;
    },
    gradient(x, out) {
      activations(layer, x, theta);
      for (let j = 0; j < hidden; j++) theta[j] = Math.tanh(theta[j]);
      for (let i = 0; i < x.length; i++) {
        let sum = visibleBias[i];
        for (let j = 0; j < hidden; j++) sum += weights[i * hidden + j] * theta[j];
        out[i] = sum;
      }
    },
    track: (x) => new HiddenLayerTracker(layer, x),
  });
  return rememberForm(target);
}

function logTwoCosh(t: number): number {
  return Math.abs(t) + Math.log1p(Math.exp(-2 * Math.abs(t)));
}

function activations(layer: HiddenLayer, x: Spins, theta: Float64Array): void {
  theta.set(layer.hiddenBias);
  for (let i = 0; i < x.length; i++) addColumn(layer, i, x[i], theta);
}

function addColumn(
  { weights }: HiddenLayer,
  site: number,
  times: number,
  theta: Float64Array,
): void {
  const start = site * theta.length;
  for (let j = 0; j < theta.length; j++) theta[j] += times * weights[start + j];
}

/** Caches θ, so that a gain and a flip each cost one pass over the hidden units. */
class HiddenLayerTracker implements Tracker {
  private readonly theta: Float64Array;
  private readonly terms: Float64Array;

  constructor(
    private readonly layer: HiddenLayer,
    readonly spins: Spins,
  ) {
    this.theta = new Float64Array(layer.hiddenBias.length);
    activations(layer, spins, this.theta);
    this.terms = this.theta.map(logTwoCosh);
  }

  flipGain(site: number): number {
    const { theta, terms } = this;
    const { weights, visibleBias } = this.layer;
    const change = -2 * this.spins[site];
    const start = site * theta.length;
    let gain = change * visibleBias[site];
    for (let j = 0; j < theta.length; j++) {
      gain += logTwoCosh(theta[j] + change * weights[start + j]) - terms[j];
    }
    return gain;
  }

  flip(site: number): void {
    const { theta, terms } = this;
    addColumn(this.layer, site, 2 * (this.spins[site] = -this.spins[site]), theta);
    for (let j = 0; j < theta.length; j++) terms[j] = logTwoCosh(theta[j]);
  }
}
