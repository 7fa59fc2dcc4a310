import {
  allGains,
  batchedGains,
  hasCheapUpdates,
  stateSpace,
  trackValues,
  type Score,
  type Target,
} from '@cubewalk/core';

/** A categorical target's score: each site's gains, which `adjust` may change in place. */
export function fromValueGains(
  target: Target,
  adjust?: (gains: Float64Array, own: number) => void,
): Score {
  const space = stateSpace(target);
  const inBatches = hasCheapUpdates(target) ? undefined : batchedGains(target);
  return (x, out) => {
    if (inBatches) inBatches(x, out);
    else allGains(trackValues(target, x), space, out);
    for (let site = 0; adjust && site < x.length; site++) {
      const first = space.offset(site);
      adjust(out.subarray(first, first + space.cardinality(site)), x[site]);
    }
  };
}
