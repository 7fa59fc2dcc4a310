import { InputError } from '@cubewalk/core';
import { cardinality, FactorBuilder, factorCount, type Factors } from '../factors/factors.js';
import type { Split } from './split.js';

/** The factors with the fixed sites put in: tables shrink, and satisfied clauses go. */
export function restrictFactors(
  factors: Factors,
  split: Split,
  nameOf: (site: number) => string,
): Factors {
  const builder = new FactorBuilder(split.cardinalities);
  for (let f = 0; f < factorCount(factors); f++) {
    const sites: number[] = [];
    const strides: number[] = [];
    let entry = factors.valueStarts[f];
    for (let slot = factors.slotStarts[f]; slot < factors.slotStarts[f + 1]; slot++) {
      const [site, stride] = [factors.sites[slot], factors.strides[slot]];
      entry += Math.max(0, split.state[site] * stride);
      if (split.fixed[site] !== 0) continue;
      sites.push(split.renumbered[site]);
      strides.push(stride);
    }
    if (factors.isClause[f] && sites.length > 0) {
      const literals = sites.map((site, k) => strides[k] * (site + 1));
      if (factors.isXor[f]) builder.addXor(literals, factors.values[entry] === -Infinity);
      else builder.addClause(literals, -factors.values[entry]);
      continue;
    }
    const table = slice(
      factors.values,
      entry,
      strides,
      sites.map((site) => cardinality(split, site)),
    );
    if (table.every((value) => value === -Infinity)) {
      const scope = factors.sites.subarray(factors.slotStarts[f], factors.slotStarts[f + 1]);
      const names = Array.from(
        scope.filter((site) => split.fixed[site] !== 0),
        nameOf,
      );
      throw new InputError(
        `No state is feasible: the model rules out the values fixed for ${names.join(', ')}. ` +
          'Change or free one of them.',
      );
    }
    builder.addTable(sites, table);
  }
  return builder.build(split.free.length);
}

/** The values that the strides reach from an entry, the last stride changing fastest. */
function slice(
  values: Float64Array,
  entry: number,
  strides: readonly number[],
  sizes: readonly number[],
): Float64Array {
  return new Float64Array(sizes.reduce((product, size) => product * size, 1)).map((_, corner) => {
    let at = entry;
    for (let k = sizes.length - 1, rest = corner; k >= 0; rest = Math.floor(rest / sizes[k--])) {
      at += (rest % sizes[k]) * strides[k];
    }
    return values[at];
  });
}
