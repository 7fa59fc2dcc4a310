import {
  InputError,
  metropolis,
  showState,
  stateSpace,
  type GeneralStage,
  type KernelSetup,
  type MetropolisKernel,
  type Random,
  type Score,
  type Spins,
  type StateSpace,
} from '@cubewalk/core';

/**
 * Gibbs with Gradients (Grathwohl et al. 2021). It proposes to flip one site, site i with
 *
 *     q(i|x) ∝ exp(−xᵢ sᵢ(x)),
 *
 * which is half the gain that the score predicts, and accepts by Metropolis–Hastings. The original
 * has the Stein score; the Glauber score makes it the locally balanced proposal. On categorical
 * variables it proposes one site and value, with q(i, k|x) ∝ exp((Sᵢₖ − Sᵢ,ₓᵢ) / 2).
 */
export function gwg({ target, score }: Omit<KernelSetup, 'eta'>): MetropolisKernel {
  if (stateSpace(target).size === 1)
    throw new InputError('gwg needs a variable with two values or more.');
  const v = new InformedFlip(score, stateSpace(target));
  // The paper's bounds speak of proposals that flip sites independently.
  return { ...metropolis({ v, score, symmetric: score.symmetric }, target), bounds: [] };
}

const NO_VALUE = -128;

/** q(·|x) for one state x, by entry. */
class SiteLaw {
  readonly from: Spins;
  /** Less the largest of them. */
  readonly logits: Float64Array;
  readonly cumulative: Float64Array;

  constructor(private readonly space: StateSpace) {
    this.from = new Int8Array(space.dimension).fill(NO_VALUE);
    this.logits = new Float64Array(space.entries);
    this.cumulative = new Float64Array(space.entries);
  }

  get total(): number {
    return this.cumulative[this.cumulative.length - 1];
  }

  isAt(x: Spins): boolean {
    for (let i = 0; i < x.length; i++) if (x[i] !== this.from[i]) return false;
    return true;
  }

  moveTo(x: Spins, score: Score): void {
    const { logits, cumulative } = this;
    this.from.fill(NO_VALUE);
    score(x, logits);
    if (this.space.isCategorical) this.halveGains(x);
    else for (let i = 0; i < x.length; i++) logits[i] *= -x[i];
    let largest = -Infinity;
    for (let i = 0; i < logits.length; i++) largest = Math.max(largest, logits[i]);
    if (!Number.isFinite(largest)) {
      throw new InputError(
        `The score is not finite at state ${showState(x)}. Check it, and the target's gradient.`,
      );
    }
    let sum = 0;
    for (let i = 0; i < logits.length; i++) cumulative[i] = sum += Math.exp((logits[i] -= largest));
    this.from.set(x);
  }

  private halveGains(x: Spins): void {
    const { logits, space } = this;
    for (let i = 0; i < x.length; i++) {
      const first = space.offset(i);
      const own = logits[first + x[i]];
      for (let k = first + space.cardinality(i) - 1; k >= first; k--)
        logits[k] = (logits[k] - own) / 2;
      logits[first + x[i]] = -Infinity;
    }
  }
}

/** Keeps the laws of the last two states, so that a step costs one score. */
class InformedFlip implements GeneralStage {
  private laws: [recent: SiteLaw, older: SiteLaw];

  constructor(
    private readonly score: Score,
    private readonly space: StateSpace,
  ) {
    this.laws = [new SiteLaw(space), new SiteLaw(space)];
  }

  sample(from: Spins, random: Random, out: Spins): void {
    const { cumulative, total } = this.lawAt(from);
    const point = random.uniform() * total;
    let entry = 0;
    while (cumulative[entry] <= point && entry < cumulative.length - 1) entry++;
    out.set(from);
    if (!this.space.isCategorical) return void (out[entry] *= -1);
    let site = from.length - 1;
    while (this.space.offset(site) > entry) site--;
    out[site] = entry - this.space.offset(site);
  }

  logProb(from: Spins, to: Spins): number {
    let site = -1;
    for (let i = 0; i < from.length; i++) {
      if (from[i] === to[i]) continue;
      if (site >= 0) return -Infinity;
      site = i;
    }
    if (site < 0) return -Infinity;
    const { logits, total } = this.lawAt(from);
    const entry = this.space.isCategorical ? this.space.offset(site) + to[site] : site;
    return logits[entry] - Math.log(total);
  }

  private lawAt(x: Spins): SiteLaw {
    const { laws } = this;
    if (laws[0].isAt(x)) return laws[0];
    if (!laws[1].isAt(x)) laws[1].moveTo(x, this.score);
    return laws.reverse()[0];
  }
}
