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
  let shifts: Shifts | undefined;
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
    track: (x) => new HiddenLayerTracker(layer, (shifts ??= shiftsOf(layer)), x),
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

/** Up to this |δ|, 1 + tanh θ tanh δ loses at most three digits, and so many of them have a product. */
const MILD = { shift: 4, factors: 64 };

/** A flip of site i shifts each θⱼ by ±δ, where δ = 2Wᵢⱼ. */
interface Shifts {
  /** tanh δ, by weight. */
  readonly slopes: Float64Array;
  /** Σⱼ log cosh δ, by site. NaN where a δ is not mild. */
  readonly costs: Float64Array;
}

function shiftsOf({ weights, visibleBias, hiddenBias: { length } }: HiddenLayer): Shifts {
  const slopes = new Float64Array(weights.length);
  const costs = visibleBias.map((_, site) => {
    let cost = 0;
    for (let k = site * length; k < (site + 1) * length; k++) {
      slopes[k] = Math.tanh(2 * weights[k]);
      cost -= Math.abs(2 * weights[k]) <= MILD.shift ? Math.log1p(-(slopes[k] ** 2)) / 2 : NaN;
    }
    return cost;
  });
  return { slopes, costs };
}

/**
 * Caches θ, so that a gain and a flip each cost one pass over the hidden units. A gain mostly needs
 * no exponential, since cosh(θ + δ) / cosh θ = cosh δ · (1 + tanh θ tanh δ).
 */
class HiddenLayerTracker implements Tracker {
  private readonly theta: Float64Array;
  /** tanh θ and log 2cosh θ, each worked out when it is first needed after a flip. */
  private readonly means: Float64Array;
  private readonly terms: Float64Array;
  private hasMeans = false;
  private hasTerms = false;

  constructor(
    private readonly layer: HiddenLayer,
    private readonly shifts: Shifts,
    readonly spins: Spins,
  ) {
    [this.theta, this.means, this.terms] = [0, 1, 2].map(
      () => new Float64Array(layer.hiddenBias.length),
    );
    activations(layer, spins, this.theta);
  }

  flipGain(site: number): number {
    const cost = this.shifts.costs[site];
    const ofHidden = Number.isNaN(cost) ? this.strongGain(site) : cost + this.mildGain(site);
    return ofHidden - 2 * this.spins[site] * this.layer.visibleBias[site];
  }

  flip(site: number): void {
    addColumn(this.layer, site, 2 * (this.spins[site] = -this.spins[site]), this.theta);
    this.hasMeans = this.hasTerms = false;
  }

  private mildGain(site: number): number {
    const { theta, means } = this;
    const { slopes } = this.shifts;
    if (!this.hasMeans)
      for (let j = 0; j < theta.length; j++) means[j] = 1 - 2 / (1 + Math.exp(2 * theta[j]));
    this.hasMeans = true;
    const [spin, start] = [this.spins[site], site * theta.length];
    let gain = 0;
    for (let j = 0; j < theta.length;) {
      let product = 1;
      for (const end = Math.min(j + MILD.factors, theta.length); j < end; j++)
        product *= 1 - spin * means[j] * slopes[start + j];
      gain += Math.log(product);
    }
    return gain;
  }

  private strongGain(site: number): number {
    const { theta, terms } = this;
    const { weights } = this.layer;
    if (!this.hasTerms) for (let j = 0; j < theta.length; j++) terms[j] = logTwoCosh(theta[j]);
    this.hasTerms = true;
    const [change, start] = [-2 * this.spins[site], site * theta.length];
    let gain = 0;
    for (let j = 0; j < theta.length; j++) {
      gain += logTwoCosh(theta[j] + change * weights[start + j]) - terms[j];
    }
    return gain;
  }
}
