import type { GeneralStage, Stage } from '../contracts/kernel.js';
import type { Model, Spins } from '../contracts/target.js';
import { InputError } from '../errors.js';
import type { Random } from '../math/random.js';
import { hammingDistance, showState } from '../states/spins.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';

type ValueLogits = (from: Spins, out: Float64Array) => void;

/**
 * The stage on a categorical model in which each site moves independently: to value k with
 * probability ∝ exp(out[offset + k]), where the site's own value stands for staying.
 * @example
 * const uniform = valueStage(target, (_from, out) => out.fill(0));
 */
export function valueStage(model: Model, valueLogits: ValueLogits): GeneralStage {
  return new ValueStage(stateSpace(model), valueLogits);
}

/** Goes by a method, since a plugin may have its own copy of this class. A spread has none. */
export function isValueStage(stage: Stage): stage is ValueStage {
  return 'logChancesAt' in stage;
}

/** The law of the moves out of one state. */
interface Law {
  readonly from: Spins;
  readonly chances: Float64Array;
  readonly logChances: Float64Array;
}

/** Keeps the laws of the last two states, so that a Metropolis step costs one score, not three. */
export class ValueStage implements GeneralStage {
  private laws?: [recent: Law, older: Law];

  constructor(
    private readonly space: StateSpace,
    private readonly valueLogits: ValueLogits,
  ) {}

  /** The same stage, with laws of its own to keep. */
  copy(): ValueStage {
    return new ValueStage(this.space, this.valueLogits);
  }

  sample(from: Spins, random: Random, out: Spins): void {
    const { chances } = this.lawAt(from);
    for (let i = 0; i < from.length; i++) {
      const [first, own] = [this.space.offset(i), from[i]];
      // Staying comes last, so that it gets what rounding leaves over.
      let left = random.uniform();
      out[i] = own;
      for (let k = 0, size = this.space.cardinality(i); k < size; k++) {
        if (k === own || (left -= chances[first + k]) >= 0) continue;
        out[i] = k;
        break;
      }
    }
  }

  logProb(from: Spins, to: Spins): number {
    const logChances = this.logChancesAt(from);
    let sum = 0;
    for (let i = 0; i < to.length; i++) sum += logChances[this.space.offset(i) + to[i]];
    return sum;
  }

  /** For each value of each site. The array is reused. */
  logChancesAt(from: Spins): Float64Array {
    return this.lawAt(from).logChances;
  }

  private lawAt(from: Spins): Law {
    const { dimension, entries } = this.space;
    const empty = (): Law => ({
      from: new Int8Array(dimension).fill(-1),
      chances: new Float64Array(entries),
      logChances: new Float64Array(entries),
    });
    const laws = (this.laws ??= [empty(), empty()]);
    if (hammingDistance(from, laws[0].from) === 0) return laws[0];
    const law = laws[1];
    if (hammingDistance(from, law.from) !== 0) {
      law.from.fill(-1);
      this.valueLogits(from, law.logChances);
      for (let i = 0; i < dimension; i++) {
        if (!normalize(law, this.space.offset(i), this.space.cardinality(i)))
          throw undefinedMove(from, i);
      }
      law.from.set(from);
    }
    return laws.reverse()[0];
  }
}

/** Turns one site's logits into its law, in place. False where they give none. */
export function normalize(
  { chances, logChances }: Omit<Law, 'from'>,
  first: number,
  size: number,
): boolean {
  const end = first + size;
  let top = first;
  for (let k = first + 1; k < end; k++) if (logChances[k] > logChances[top]) top = k;
  const largest = logChances[top];
  // The others are summed apart from the largest, so that a stay near 1 keeps its digits.
  let others = 0;
  for (let k = first; k < end; k++) {
    chances[k] = Math.exp((logChances[k] -= largest));
    if (k !== top) others += chances[k];
  }
  const logTotal = Math.log1p(others);
  for (let k = first; k < end; k++) {
    logChances[k] -= logTotal;
    chances[k] /= 1 + others;
  }
  return Number.isFinite(largest) && !Number.isNaN(others);
}

export function undefinedMove(x: Spins, site: number): InputError {
  return new InputError(
    `The logits of site ${site} at state ${showState(x, { cardinalities: [] })} are NaN or +∞, or all −∞. ` +
      "Check that the score and the target's gradient and updates give numbers there.",
  );
}
