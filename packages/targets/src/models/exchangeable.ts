import {
  defineTarget,
  LIMITS,
  requireInteger,
  spinSum,
  type Spins,
  type Target,
  type Tracker,
} from '@cubewalk/core';

/** The target with log p = f(S), where S = Σ xᵢ, and gradient f′(S) at every site. */
export function spinSumTarget(
  d: number,
  f: (sum: number) => number,
  derivative: (sum: number) => number,
): Target {
  requireInteger('Parameter "d"', d, 1, LIMITS.variables);
  const byUpCount = Float64Array.from({ length: d + 1 }, (_, ups) => f(2 * ups - d));
  return defineTarget<Target>({
    dimension: d,
    exchangeable: true,
    logProb: (x) => f(spinSum(x)),
    gradient: (x, out) => void out.fill(derivative(spinSum(x))),
    track: (x) => new UpCountTracker(byUpCount, x),
  });
}

class UpCountTracker implements Tracker {
  private ups: number;

  constructor(
    private readonly logProbs: Float64Array,
    readonly spins: Spins,
  ) {
    this.ups = (spinSum(spins) + spins.length) / 2;
  }

  flipGain(site: number): number {
    return this.logProbs[this.ups - this.spins[site]] - this.logProbs[this.ups];
  }

  flip(site: number): void {
    this.ups += this.spins[site] = -this.spins[site];
  }
}
