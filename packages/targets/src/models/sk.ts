import { pairwiseTarget, Random, requireInteger, type Seed, type Target } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { requireFinite, requireTerms } from '../support/parameters.js';

/**
 * The Sherrington-Kirkpatrick glass: log p = (β/√d) Σᵢ<ⱼ gᵢⱼ xᵢxⱼ + h Σ xᵢ, with standard normal
 * gᵢⱼ that depend on the seed alone.
 */
export function sk({
  d,
  beta = 1,
  h = 0,
  seed = 0,
}: {
  d: number;
  beta?: number;
  h?: number;
  seed?: Seed;
}): Target {
  requireInteger('Parameter "d"', d, 1);
  requireTerms((d * (d - 1)) / 2);
  requireFinite({ beta, h });
  const random = Random.fromUnhashedSeed(seed, 'sk');
  const terms = new PairwiseBuilder(d);
  for (let i = 0; i < d; i++) {
    terms.addField(i, h);
    for (let j = 0; j < i; j++) terms.addCoupling(i, j, (beta * random.normal()) / Math.sqrt(d));
  }
  return pairwiseTarget(terms.build());
}
