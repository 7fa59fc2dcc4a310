import {
  InputError,
  metropolis,
  showState,
  type GeneralStage,
  type KernelSetup,
  type MetropolisKernel,
  type Random,
  type Score,
  type Spins,
} from '@cubewalk/core';

/**
 * Gibbs with Gradients (Grathwohl et al. 2021). It proposes to flip one site, site i with
 *
 *     q(i|x) ∝ exp(−xᵢ sᵢ(x)),
 *
 * which is half the gain that the score predicts, and accepts by Metropolis–Hastings. The original
 * has the Stein score; the Glauber score makes it the locally balanced proposal.
 */
export function gwg({ target, score }: Omit<KernelSetup, 'eta'>): MetropolisKernel {
  const v = new InformedFlip(score, target.dimension);
  // The paper's bounds speak of proposals that flip sites independently.
  return { ...metropolis({ v, score, symmetric: score.symmetric }, target), bounds: [] };
}

/** q(·|x) for one state x. */
class SiteLaw {
  readonly from: Spins;
  /** Less the largest of them. */
  readonly logits: Float64Array;
  readonly cumulative: Float64Array;

  constructor(dimension: number) {
    this.from = new Int8Array(dimension);
    this.logits = new Float64Array(dimension);
    this.cumulative = new Float64Array(dimension);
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
    this.from.fill(0);
    score(x, logits);
    let largest = -Infinity;
    for (let i = 0; i < x.length; i++) largest = Math.max(largest, (logits[i] *= -x[i]));
    if (!Number.isFinite(largest)) {
      throw new InputError(
        `The score is not finite at state ${showState(x)}. Check it, and the target's gradient.`,
      );
    }
    let sum = 0;
    for (let i = 0; i < x.length; i++) cumulative[i] = sum += Math.exp((logits[i] -= largest));
    this.from.set(x);
  }
}

/** Keeps the laws of the last two states, so that a step costs one score. */
class InformedFlip implements GeneralStage {
  private laws: [recent: SiteLaw, older: SiteLaw];

  constructor(
    private readonly score: Score,
    dimension: number,
  ) {
    this.laws = [new SiteLaw(dimension), new SiteLaw(dimension)];
  }

  sample(from: Spins, random: Random, out: Spins): void {
    const { cumulative, total } = this.lawAt(from);
    const point = random.uniform() * total;
    let site = 0;
    while (cumulative[site] <= point && site < from.length - 1) site++;
    out.set(from);
    out[site] *= -1;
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
    return logits[site] - Math.log(total);
  }

  private lawAt(x: Spins): SiteLaw {
    const { laws } = this;
    if (laws[0].isAt(x)) return laws[0];
    if (!laws[1].isAt(x)) laws[1].moveTo(x, this.score);
    return laws.reverse()[0];
  }
}
