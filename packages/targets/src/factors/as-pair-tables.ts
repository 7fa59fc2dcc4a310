import { stateSpace, type PairTables } from '@cubewalk/core';
import { arity, cardinality, factorCount, type Factors } from './factors.js';
import { findSharing, type Incidence } from './tracker.js';

/** Categorical factors as a table for each site and edge, if none has more than two sites. */
export function asPairTables(factors: Factors, incidence: Incidence): PairTables | undefined {
  const { dimension, slotStarts, sites, strides, valueStarts, values } = factors;
  let constant = 0;
  for (let f = 0; f < factorCount(factors); f++) {
    if (arity(factors, f) > 2) return undefined;
    if (arity(factors, f) === 0) constant += values[valueStarts[f]];
  }
  const space = stateSpace(factors);
  const { offsets, neighbours } = findSharing(factors, incidence);
  const tableStarts = new Int32Array(neighbours.length);
  let length = 0;
  for (let i = 0; i < dimension; i++) {
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      tableStarts[k] = length;
      length += cardinality(factors, i) * cardinality(factors, neighbours[k]);
    }
  }

  const [fields, tables] = [new Float64Array(space.entries), new Float64Array(length)];
  const tableWith = new Int32Array(dimension);
  for (let i = 0; i < dimension; i++) {
    const size = cardinality(factors, i);
    for (let k = offsets[i]; k < offsets[i + 1]; k++) tableWith[neighbours[k]] = tableStarts[k];
    for (let k = incidence.starts[i]; k < incidence.starts[i + 1]; k++) {
      const f = incidence.factors[k];
      const addRow = (sums: Float64Array, at: number, first: number): void => {
        for (let value = 0; value < size; value++)
          sums[at + value] += values[first + value * incidence.strides[k]];
      };
      if (arity(factors, f) === 1) {
        addRow(fields, space.offset(i), valueStarts[f]);
        continue;
      }
      const other = slotStarts[f] + Number(sites[slotStarts[f]] === i);
      for (let value = 0; value < cardinality(factors, sites[other]); value++) {
        addRow(
          tables,
          tableWith[sites[other]] + value * size,
          valueStarts[f] + value * strides[other],
        );
      }
    }
  }
  return { offsets, neighbours, constant, fields, tableStarts, tables };
}
