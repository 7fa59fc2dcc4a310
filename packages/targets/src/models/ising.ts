import { pairwiseTarget, requireInteger, type Target } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { requireFinite } from '../support/parameters.js';

export type IsingParameters = {
  rows: number;
  cols: number;
  J: number;
  /** @default 0 */
  h?: number;
  /** @default false */
  periodic?: boolean;
};

/** The square lattice: log p = J Σ_edges xᵢxⱼ + h Σ xᵢ. Site (r, c) has index r·cols + c. */
export function ising({ rows, cols, J, h = 0, periodic = false }: IsingParameters): Target {
  requireInteger('Parameter "rows"', rows, 1);
  requireInteger('Parameter "cols"', cols, 1);
  requireFinite({ J, h });
  // Around a side of length 2 the closing edge is the inner one again, and an edge counts once.
  const hasNext = (at: number, side: number): boolean => at + 1 < side || (periodic && side > 2);
  const terms = new PairwiseBuilder(rows * cols);
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < cols; c++) {
      const site = r * cols + c;
      terms.addField(site, h);
      if (hasNext(c, cols)) terms.addCoupling(site, r * cols + ((c + 1) % cols), J);
      if (hasNext(r, rows)) terms.addCoupling(site, ((r + 1) % rows) * cols + c, J);
    }
  }
  return { ...pairwiseTarget(terms.build()), lattice: { rows, cols } };
}
