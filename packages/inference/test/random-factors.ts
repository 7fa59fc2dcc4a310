import { Random, stateSpace } from '@cubewalk/core';
import { factorSum } from '@cubewalk/core/internal';

/** A user's target that offers random factors, of which a few entries are zeros. */
export function randomFactors(sizes, isSpins, scale, seed) {
  const random = Random.fromSeed(seed);
  const traits = { dimension: sizes.length, ...(!isSpins && { cardinalities: sizes }) };
  const space = stateSpace(traits);
  const factors = Array.from({ length: random.below(3 * sizes.length) }, () => {
    const sites = [
      ...new Set(Array.from({ length: random.below(5) }, () => random.below(sizes.length))),
    ];
    const length = sites.reduce((size, site) => size * space.cardinality(site), 1);
    const weight = random.spin() > 0 ? scale : 1;
    const draw = () => (length > 1 && random.below(8) === 0 ? -Infinity : weight * random.normal());
    return { sites, logs: Array.from({ length }, draw) };
  });
  const sum = (x) => factorSum(factors, space, x);
  return {
    ...traits,
    factors: () => factors,
    logProb: (x) => Math.max(sum(x), -1e7),
    isFeasible: (x) => sum(x) > -Infinity,
  };
}
