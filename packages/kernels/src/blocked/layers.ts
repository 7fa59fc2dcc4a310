import {
  InputError,
  logSumExp,
  softplus,
  stateAt,
  type GeneralStage,
  type HiddenLayer,
  type Random,
  type Spins,
} from '@cubewalk/core';

/** The chance of a move sums over all hidden states. Only exact analysis asks for it. */
const MAX_HIDDEN_TO_SUM = 12;

const logTwoCosh = (t: number): number => softplus(-2 * t) + t;

/**
 * Draws the hidden spins given the visible ones, and then the visible given the hidden, in the
 * machine whose weights and biases are all multiplied by the layer's power.
 */
export class LayerMove implements GeneralStage {
  private readonly hidden: Float64Array;
  private readonly theta: Float64Array;

  constructor(private readonly layer: HiddenLayer) {
    this.hidden = new Float64Array(layer.hiddenBias.length);
    this.theta = new Float64Array(layer.hiddenBias.length);
  }

  sample(from: Spins, random: Random, out: Spins): void {
    const { hidden } = this;
    const twice = 2 * this.layer.power;
    const draw = (field: number): number =>
      random.uniform() * (1 + Math.exp(-twice * field)) < 1 ? 1 : -1;
    const theta = this.hiddenFields(from);
    for (let j = 0; j < hidden.length; j++) hidden[j] = draw(theta[j]);
    for (let i = 0; i < out.length; i++) out[i] = draw(this.visibleField(i));
  }

  logProb(from: Spins, to: Spins): number {
    const { hidden } = this;
    if (hidden.length > MAX_HIDDEN_TO_SUM) {
      throw new InputError(
        `The exact chance of a block Gibbs move sums over all hidden states, so it allows at most ` +
          `${MAX_HIDDEN_TO_SUM} hidden units, not ${hidden.length}.`,
      );
    }
    const twice = 2 * this.layer.power;
    const theta = this.hiddenFields(from);
    const y = new Int8Array(hidden.length);
    const paths = new Float64Array(2 ** hidden.length).map((_, k) => {
      hidden.set(stateAt(k, y));
      let sum = 0;
      for (let j = 0; j < y.length; j++) sum -= softplus(-twice * y[j] * theta[j]);
      for (let i = 0; i < to.length; i++) sum -= softplus(-twice * to[i] * this.visibleField(i));
      return sum;
    });
    return logSumExp(paths);
  }

  /** Unnormalised log q(x), where q is that machine's law, under which the move is reversible. */
  logReversibleLaw(x: Spins): number {
    const { power, visibleBias } = this.layer;
    const own = visibleBias.reduce((sum, bias, i) => sum + power * bias * x[i], 0);
    return this.hiddenFields(x).reduce((sum, theta) => sum + logTwoCosh(power * theta), own);
  }

  private hiddenFields(x: Spins): Float64Array {
    const { theta } = this;
    const { weights, hiddenBias } = this.layer;
    const units = theta.length;
    theta.set(hiddenBias);
    for (let i = 0; i < x.length; i++) {
      for (let j = 0, k = i * units, spin = x[i]; j < units; j++, k++)
        theta[j] += spin * weights[k];
    }
    return theta;
  }

  private visibleField(site: number): number {
    const { hidden } = this;
    const { weights, visibleBias } = this.layer;
    let field = visibleBias[site];
    for (let j = 0, k = site * hidden.length; j < hidden.length; j++, k++) {
      field += hidden[j] * weights[k];
    }
    return field;
  }
}
