import { InputError, LIMITS, requireInteger, type Pairwise } from '@cubewalk/core';
import { List } from '../support/list.js';
import { requireTerms } from '../support/parameters.js';
import { adjacency } from './adjacency.js';

/** Collects the terms of a quadratic form, at 16 bytes a coupling. Repeated terms add up. */
export class PairwiseBuilder {
  private constant = 0;
  private readonly fields = new List(Float64Array);
  private readonly lows = new List(Int32Array);
  private readonly highs = new List(Int32Array);
  private readonly weights = new List(Float64Array);

  /** Without a dimension, the highest site that a term names sets it. */
  constructor(dimension?: number) {
    if (dimension === undefined) return;
    requireInteger('The number of variables', dimension, 1, LIMITS.variables);
    this.fields.extend(dimension);
  }

  addConstant(weight: number): void {
    this.constant += weight;
  }

  addField(site: number, weight: number): void {
    this.fields.add(site, weight);
  }

  /** The two sites differ. */
  addCoupling(i: number, j: number, weight: number): void {
    this.fields.extend(Math.max(i, j) + 1);
    if (weight === 0) return;
    requireTerms(this.weights.length + 1);
    this.lows.push(Math.min(i, j));
    this.highs.push(Math.max(i, j));
    this.weights.push(weight);
  }

  /** A term as model files write it, where a site paired with itself is a linear term. */
  addTerm(i: number, j: number, weight: number): void {
    if (i === j) this.addField(i, weight);
    else this.addCoupling(i, j, weight);
  }

  /** Uses the builder up. Each site's neighbours are sorted, and no coupling is 0. */
  build(): Pairwise {
    const fields = this.fields.take().slice();
    const edges = adjacency(
      fields.length,
      this.lows.take(),
      this.highs.take(),
      this.weights.take(),
    );
    // A flip gain is twice a sum of weights, and it too must be finite.
    const bound = 2 * (Math.abs(this.constant) + totalSize(fields) + totalSize(edges.couplings));
    if (!Number.isFinite(bound)) {
      throw new InputError('The weights add up to more than a number can hold. Scale them down.');
    }
    return { constant: this.constant, fields, ...edges };
  }
}

function totalSize(weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += Math.abs(weights[k]);
  return sum;
}
