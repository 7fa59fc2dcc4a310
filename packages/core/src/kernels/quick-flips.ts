// Independent flips for chains in lockstep. Beside a batched network, the plain stage's two
// exponentials, logarithm and random number for each site would take most of a step.
import type { FlipStage, GeneralStage } from '../contracts/kernel.js';
import type { Spins } from '../contracts/target.js';
import { softplus } from '../math/logistic.js';
import type { Random } from '../math/random.js';
import { listChanges, sameWords, stateWithWords } from '../states/words.js';
import { undefinedFlip } from './stage.js';

/** Logits within ± this are tabulated. A site above it is weighed apart, lest it swallow the sum. */
const REACH = 32;
const CELLS_PER_UNIT = 32;
const LARGEST_PRODUCT = 1e200;

let exponentials: Float64Array | undefined;

function exponentialTable(): Float64Array {
  return (exponentials ??= new Float64Array(2 * REACH * CELLS_PER_UNIT + 1).map((_, cell) =>
    Math.exp(cell / CELLS_PER_UNIT - REACH),
  ));
}

class Law {
  readonly from: Spins;
  readonly logits: Float64Array;
  /** 1 + e^logit: one over the chance to stay. */
  readonly factors: Float64Array;
  /** The log of their product, over the sites within reach or below. */
  logNormaliser = 0;
  hasLargeLogit = false;

  constructor(dimension: number) {
    this.from = stateWithWords(dimension);
    this.logits = new Float64Array(dimension);
    this.factors = new Float64Array(dimension);
  }

  moveTo(from: Spins, stage: FlipStage): void {
    const { logits, factors } = this;
    const table = exponentialTable();
    this.from[0] = 0;
    stage.flipLogits(from, logits);
    this.hasLargeLogit = false;
    let product = 1;
    let logs = 0;
    for (let i = 0; i < logits.length; i++) {
      const t = logits[i];
      if (t > -REACH && t < REACH) {
        // The nearest cell leaves |r| ≤ 1/64, where five terms give e^r to 2e-14.
        const cell = ((t + REACH) * CELLS_PER_UNIT + 0.5) | 0;
        const r = t - (cell * (1 / CELLS_PER_UNIT) - REACH);
        const rest = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120)))));
        product *= factors[i] = 1 + table[cell] * rest;
        if (product < LARGEST_PRODUCT) continue;
        logs += Math.log(product);
        product = 1;
      } else {
        if (Number.isNaN(t)) throw undefinedFlip(from, i);
        factors[i] = 1 + Math.exp(t);
        if (t > 0) this.hasLargeLogit = true;
        else product *= factors[i];
      }
    }
    this.logNormaliser = logs + Math.log(product);
    this.from.set(from);
  }
}

/** Keeps the laws of the last two states, as the plain stage does. */
export class QuickFlips implements GeneralStage {
  private readonly laws: [recent: Law, older: Law];
  private readonly flipped: Int32Array;

  constructor(
    private readonly stage: FlipStage,
    dimension: number,
  ) {
    this.laws = [new Law(dimension), new Law(dimension)];
    this.flipped = new Int32Array(dimension);
  }

  /** The next flip is where the chance that all sites so far stay falls below a uniform number. */
  sample(from: Spins, random: Random, out: Spins): void {
    const { factors } = this.lawAt(from);
    out.set(from);
    let level = 1 - random.uniform();
    for (let i = 0; i < factors.length; i++) {
      if ((level *= factors[i]) <= 1) continue;
      out[i] = -from[i];
      level = 1 - random.uniform();
    }
  }

  logProb(from: Spins, to: Spins): number {
    const { logits, logNormaliser, hasLargeLogit } = this.lawAt(from);
    let sum = -logNormaliser;
    const { flipped } = this;
    for (let k = 0, count = listChanges(from, to, flipped); k < count; k++)
      if (logits[flipped[k]] < REACH) sum += logits[flipped[k]];
    for (let i = 0; hasLargeLogit && i < to.length; i++)
      if (logits[i] >= REACH) sum -= softplus(from[i] === to[i] ? logits[i] : -logits[i]);
    return sum;
  }

  private lawAt(from: Spins): Law {
    const { laws } = this;
    if (sameWords(from, laws[0].from)) return laws[0];
    if (!sameWords(from, laws[1].from)) laws[1].moveTo(from, this.stage);
    return laws.reverse()[0];
  }
}
