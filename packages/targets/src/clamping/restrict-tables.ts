import { lazyFactor, sliceTable, stateSpace, type Factor, type Target } from '@cubewalk/core';

/** A target's `factors` over its free sites. `fixed` is as in an embedding, for each of its sites. */
export function* restrictTables(target: Target, fixed: ArrayLike<number>): Generator<Factor> {
  const space = stateSpace(target);
  let count = 0;
  const places = Int32Array.from(fixed, (code) => (code === 0 ? count++ : -1));
  const sizeOf = (site: number): number => space.cardinality(site);
  function kept(site: number): number[] {
    if (fixed[site] === 0) return Array.from({ length: sizeOf(site) }, (_, value) => value);
    return [space.isCategorical ? fixed[site] - 1 : (fixed[site] + 1) >> 1];
  }
  for (const factor of target.factors?.() ?? []) {
    const free = Array.from(factor.sites, (site) => places[site]).filter((place) => place !== -1);
    yield lazyFactor(free, () => sliceTable(factor, sizeOf, kept));
  }
}
