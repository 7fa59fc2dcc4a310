import type { Run, Spins, StateSpace } from '@cubewalk/core';

/** A value is rare under this share of an even one, or with fewer independent visits. */
const RARE_SHARE = 0.1;
const FEW_VISITS = 25;
const ERRORS = 3;

export type SeenRun = Pick<Run, 'marginals' | 'chains'>;

/** What the chains of a run saw: how often each value, and which levels of log p. */
export class Seen {
  /** Pairs of a site and a value. */
  readonly rare: [site: number, value: number][] = [];
  /** The last states that are feasible. */
  readonly states: Spins[];
  private draws?: number;

  constructor(
    private readonly space: StateSpace,
    private readonly run: SeenRun,
    private readonly errors: ArrayLike<number>,
    /** Of log p, in all chains together. */
    private readonly effectiveDraws: number,
    isFeasible: (x: Spins) => boolean,
  ) {
    for (let site = 0; site < space.dimension; site++)
      for (let value = 0; value < space.cardinality(site); value++)
        if (this.isRare(site, value)) this.rare.push([site, value]);
    this.states = run.chains.map(({ lastState }) => lastState).filter(isFeasible);
  }

  entry(site: number, value: number): number {
    return this.space.isCategorical ? this.space.offset(site) + value : site;
  }

  share(site: number, value: number): number {
    const marginal = this.run.marginals[this.entry(site, value)];
    return this.space.isCategorical || value === 1 ? marginal : 1 - marginal;
  }

  /** The most that the chains allow it to be. */
  bound(site: number, value: number): number {
    return this.share(site, value) + ERRORS * this.errors[this.entry(site, value)];
  }

  isRare(site: number, value: number): boolean {
    const [share, even] = [this.share(site, value), 1 / this.space.cardinality(site)];
    const visits = (share / this.errors[this.entry(site, value)]) ** 2;
    return share < RARE_SHARE * even || (share < even && visits < FEW_VISITS);
  }

  /** The most that the chains allow for a mode whose median log p this is. */
  boundAtLevel(level: number): number {
    const slack = 1e-6 * (1 + Math.abs(level));
    const [above, below] = [
      this.drawsIn(level - slack, Infinity),
      this.drawsIn(-Infinity, level + slack),
    ];
    this.draws ??= this.drawsIn(-Infinity, Infinity);
    return 2 * (Math.min(above, below) / this.draws + ERRORS / this.effectiveDraws);
  }

  /** The feasible ones, whose log p lies in a range. */
  private drawsIn(low: number, high: number): number {
    return this.run.chains.reduce(
      (sum, { logProb, feasible }) =>
        sum + (logProb ? countBetween(logProb, feasible, low, high) : 0),
      0,
    );
  }
}

function countBetween(trace: Float64Array, weights: Uint8Array, low: number, high: number): number {
  let count = 0;
  for (let k = 0; k < trace.length; k++)
    count += weights[k] & +(trace[k] >= low) & +(trace[k] <= high);
  return count;
}
