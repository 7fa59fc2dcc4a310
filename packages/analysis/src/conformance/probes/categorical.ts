// The categorical targets on which scores and kernels are tried. Their cardinalities differ, so
// that a wrong offset or a transposed table shows.
import { pairTablesTarget, temper, type Spins, type Target } from '@cubewalk/core';
import type { Probe } from './targets.js';

/** Numbers in [−1, 1] with no pattern. */
const scatter = (k: number): number => Math.sin(1.7 * k * k + 0.9 * k + 0.4);

/** Three sites, each joined to the others. */
function triangle(sizes: readonly number[]): Target {
  const neighbours = Int32Array.of(1, 2, 0, 2, 0, 1);
  const term = (i: number, k: number, j: number, l: number): number =>
    i < j ? scatter(16 * (i + j) + 4 * k + l) : term(j, l, i, k);
  const tables: number[] = [];
  const tableStarts = neighbours.map((j, edge) => {
    const [i, start] = [edge >> 1, tables.length];
    for (let l = 0; l < sizes[j]; l++)
      for (let k = 0; k < sizes[i]; k++) tables.push(term(i, k, j, l));
    return start;
  });
  return pairTablesTarget(sizes, {
    constant: 0.8,
    offsets: Int32Array.of(0, 2, 4, 6),
    neighbours,
    fields: new Float64Array(sizes[0] + sizes[1] + sizes[2]).map((_, k) => scatter(k) / 2),
    tableStarts,
    tables: Float64Array.from(tables),
  });
}

export function categoricalProbes(): Probe[] {
  const targets: Record<string, Target> = {
    'a pairwise categorical target': triangle([3, 2, 4]),
    'a cold categorical target': temper(triangle([2, 3, 3]), 0.25),
    'a categorical target with logProb alone': {
      dimension: 3,
      cardinalities: [5, 1, 3],
      logProb: (x: Spins) => 1.3 * scatter(x[0] + 5 * x[2]),
    },
  };
  return Object.entries(targets).map(([label, target]) => ({ label, target }));
}
