import type { Reading, ReadOptions } from '@cubewalk/core';
import { FactorBuilder } from './factors.js';
import { factorTarget } from './target.js';

/** Gathers the tables of a network. One with at most two values per variable stays a spin model. */
export class NetworkBuilder {
  readonly isCategorical: boolean;
  private readonly factors: FactorBuilder;

  /** With `padsSingles`, a variable of one value may be a spin that is barred from its second. */
  constructor(
    private readonly sizes: Uint8Array,
    padsSingles = false,
  ) {
    this.isCategorical = sizes.some((size) => size > 2 || (size === 1 && !padsSingles));
    this.factors = new FactorBuilder(this.isCategorical ? sizes : undefined);
    sizes.forEach((size, site) => {
      if (size === 1 && !this.isCategorical) this.factors.addClause([-(site + 1)], Infinity);
    });
  }

  /** Log potentials, of which the scope's last variable changes fastest. */
  addTable(scope: ArrayLike<number>, logs: Float64Array): void {
    this.factors.addTable(
      Array.from(scope).filter((site) => this.sizes[site] > 1),
      logs,
    );
  }

  /** The target, and the words for its variables and for its penalty. */
  build(options: ReadOptions): Pick<Reading, 'target'> & { variables: string; penalty?: string } {
    const { sizes, isCategorical } = this;
    const target = factorTarget(this.factors.build(sizes.length), options);
    const most = sizes.reduce((a, b) => Math.max(a, b));
    return {
      target: isCategorical ? target : { ...target, vartype: 'binary' },
      variables: isCategorical ? `variables of up to ${most} values` : '0/1 variables',
      penalty: target.source.penalty,
    };
  }
}
