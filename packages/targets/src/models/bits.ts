import { defineTarget, pairwiseTarget, type Target } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { requireFinite } from '../support/parameters.js';

/** Independent bits: log p = β Σ xᵢ. */
export function bits({ d, beta }: { d: number; beta: number }): Target {
  requireFinite({ beta });
  const terms = new PairwiseBuilder(d);
  for (let i = 0; i < d; i++) terms.addField(i, beta);
  return defineTarget({ ...pairwiseTarget(terms.build()), exchangeable: true });
}
