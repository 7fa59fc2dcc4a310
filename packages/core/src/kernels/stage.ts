import type { FlipStage, GeneralStage, Stage } from '../contracts/kernel.js';
import type { Spins } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { sigmoid, softplus } from '../math/logistic.js';
import type { Random } from '../math/random.js';
import { sameState, showState } from '../states/spins.js';
import { sameWords } from '../states/words.js';
import { isValueStage } from './value-stage.js';

/** Any stage as `sample` and `logProb`; a missing one is the identity. */
export function generalStage(stage: Stage | undefined, dimension: number): GeneralStage {
  if (!stage) return IDENTITY;
  if (isValueStage(stage)) return stage.copy();
  return 'flipLogits' in stage ? new IndependentFlips(stage, dimension) : stage;
}

/** The stage's flip logits at `from`, or an error that names the place of a NaN. */
export function checkedFlipLogits(stage: FlipStage, from: Spins, out: Float64Array): void {
  stage.flipLogits(from, out);
  for (let site = 0; site < out.length; site++) {
    if (Number.isNaN(out[site])) throw undefinedFlip(from, site);
  }
}

export function undefinedFlip(x: Spins, site: number): InputError {
  return new InputError(
    `The flip probability of site ${site} is NaN at state ${showState(x)}. ` +
      "Check that the score and the target's gradient and updates give numbers there.",
  );
}

const IDENTITY: GeneralStage = {
  sample: (from, _random, out) => out.set(from),
  logProb: (from, to) => (sameWords(from, to) ? 0 : -Infinity),
};

/** The law of the flips out of one state. */
class FlipLaw {
  readonly from: Spins;
  readonly logits: Float64Array;
  readonly logStay: Float64Array;
  hasLogStay = false;

  constructor(dimension: number) {
    this.from = new Int8Array(dimension);
    this.logits = new Float64Array(dimension);
    this.logStay = new Float64Array(dimension);
  }
}

/** Keeps the laws of the last two states, so that a Metropolis step costs one score, not three. */
class IndependentFlips implements GeneralStage {
  private recent: FlipLaw;
  private older: FlipLaw;

  constructor(
    private readonly stage: FlipStage,
    dimension: number,
  ) {
    this.recent = new FlipLaw(dimension);
    this.older = new FlipLaw(dimension);
  }

  sample(from: Spins, random: Random, out: Spins): void {
    const { logits } = this.lawAt(from);
    let probability = 0;
    for (let i = 0; i < from.length; i++) {
      if (i === 0 || logits[i] !== logits[i - 1]) probability = sigmoid(logits[i]);
      out[i] = random.uniform() < probability ? -from[i] : from[i];
    }
  }

  logProb(from: Spins, to: Spins): number {
    const law = this.lawAt(from);
    const { logits, logStay } = law;
    if (!law.hasLogStay) {
      for (let i = 0; i < from.length; i++) {
        logStay[i] = i > 0 && logits[i] === logits[i - 1] ? logStay[i - 1] : -softplus(logits[i]);
      }
      law.hasLogStay = true;
    }
    let sum = 0;
    for (let i = 0; i < from.length; i++) {
      sum += from[i] === to[i] ? logStay[i] : -softplus(-logits[i]);
    }
    return sum;
  }

  private lawAt(from: Spins): FlipLaw {
    if (sameState(from, this.recent.from)) return this.recent;
    const law = this.older;
    if (!sameState(from, law.from)) {
      checkedFlipLogits(this.stage, from, law.logits);
      law.from.set(from);
      law.hasLogStay = false;
    }
    this.older = this.recent;
    return (this.recent = law);
  }
}
