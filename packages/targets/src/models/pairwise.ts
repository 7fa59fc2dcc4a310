import { InputError, LIMITS, requireInteger, type Target, type Vartype } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { restate } from '../pairwise/own-terms.js';
import {
  isList,
  labelsOf,
  listOf,
  numberForEach,
  numbersOf,
  requireFinite,
  requireVartype,
} from '../support/parameters.js';

export type PairwiseParameters = {
  /** @default the length of fields, couplings or labels, else what the edges reach */
  d?: number;
  /** hᵢ: one number for all variables, or one each. */
  fields?: number | ArrayLike<number>;
  /** Rows [i, j, Jᵢⱼ], counted from 0. Repeated pairs add up, in either order. */
  edges?: ArrayLike<ArrayLike<number>>;
  /** J as a symmetric matrix with a zero diagonal. It adds to `edges`. */
  couplings?: ArrayLike<ArrayLike<number>>;
  constant?: number;
  labels?: readonly (string | number)[];
  /** Whether v is ±1, the default, or 0/1. */
  vartype?: Vartype;
};

/** Any quadratic model: log p = constant + Σᵢ hᵢ vᵢ + Σᵢ<ⱼ Jᵢⱼ vᵢvⱼ. */
export function pairwise(parameters: PairwiseParameters): Target {
  const { fields = 0, edges = [], couplings, constant = 0, labels, vartype = 'spin' } = parameters;
  requireFinite({ constant });
  requireVartype(vartype);
  const rows = Array.from(listOf('edges', edges), (edge, k) => numbersOf(`edges[${k}]`, edge, 3));
  const sized: unknown[] = [fields, couplings, labels];
  const d = parameters.d ?? sized.find(isList)?.length ?? reach(rows);
  const terms = new PairwiseBuilder(d);
  terms.addConstant(constant);
  numberForEach('fields', fields, d).forEach((field, i) => terms.addField(i, field));
  rows.forEach((edge, k) => addEdge(terms, `edges[${k}]`, edge, d));
  if (couplings !== undefined) addMatrix(terms, couplings, d);
  const { target } = restate(terms.build(), vartype, 1);
  return labels === undefined ? target : { ...target, labels: labelsOf('labels', labels, d) };
}

function reach(edges: readonly ArrayLike<number>[]): number {
  if (edges.length === 0) {
    throw new InputError('A pairwise model needs d, edges, couplings or a list of fields.');
  }
  const highest = edges.reduce((most, edge) => Math.max(most, edge[0], edge[1]), 0);
  return Math.min(Math.floor(highest) + 1, LIMITS.variables);
}

function addEdge(terms: PairwiseBuilder, place: string, edge: ArrayLike<number>, d: number): void {
  requireInteger(`The first site of ${place}`, edge[0], 0, d - 1);
  requireInteger(`The second site of ${place}`, edge[1], 0, d - 1);
  if (edge[0] === edge[1]) {
    throw new InputError(`${place} joins ${edge[0]} to itself. Put a linear term in fields.`);
  }
  terms.addCoupling(edge[0], edge[1], edge[2]);
}

function addMatrix(terms: PairwiseBuilder, matrix: unknown, d: number): void {
  const rows = Array.from(listOf('couplings', matrix, d), (row, i) =>
    numbersOf(`couplings[${i}]`, row, d),
  );
  for (const [i, row] of rows.entries()) {
    if (row[i] !== 0) {
      throw new InputError(`couplings[${i}][${i}] must be 0. Put a linear term in fields.`);
    }
    for (let j = 0; j < i; j++) {
      if (row[j] !== rows[j][i]) {
        throw new InputError(
          `couplings must be symmetric, but [${i}][${j}] is ${row[j]} and [${j}][${i}] is ` +
            `${rows[j][i]}. Write each pair's weight in both places; it counts once.`,
        );
      }
      terms.addCoupling(i, j, row[j]);
    }
  }
}
