import { LIMITS, pairTablesTarget, requireInteger, type Graph, type Target } from '@cubewalk/core';
import { requireFinite, requireTerms } from '../support/parameters.js';
import { ising, type IsingParameters } from './ising.js';

export type PottsParameters = IsingParameters & {
  /** The number of values. */
  q: number;
};

/** The Potts model on a square lattice: log p = J Σ_edges [xᵢ = xⱼ] + h Σ [xᵢ = 0]. */
export function potts({ rows, cols, q, J, h = 0, periodic = false }: PottsParameters): Target {
  requireInteger('Parameter "q"', q, 1, LIMITS.values);
  requireFinite({ J, h });
  requireTerms(rows * cols * q);
  const { pairwise, lattice, dimension } = ising({ rows, cols, J: 1, periodic });
  const { offsets, neighbours } = pairwise as Graph;
  const target = pairTablesTarget(new Uint8Array(dimension).fill(q), {
    offsets,
    neighbours,
    constant: 0,
    fields: new Float64Array(dimension * q).map((_, entry) => (entry % q === 0 ? h : 0)),
    // All edges share one table.
    tableStarts: new Int32Array(neighbours.length),
    tables: new Float64Array(q * q).map((_, entry) => (entry % (q + 1) === 0 ? J : 0)),
  });
  return { ...target, lattice };
}
