// A Gibbs sweep over a sparse pairwise model, with one chain in each SIMD lane.
import { shortenBetas, updateByBounds } from './bounded-update';
import { updateByFields } from './field-update';
import { GENERATORS, OPEN } from './group';
import { BLOCK, Loop, noise, sites } from './layout';
import { drawNoise } from './noise';
import { updateByPatterns } from './pattern-update';
import { settle } from './settle';

export * from './layout';
export { findFirstPatterns, findPatterns, measureLevels, tabulateLevels } from './levels';
export { carry, countDowns, tally } from './record';
export { tabulateFields, updateBySigns, updateByWeights, updateFirstBySigns } from './field-update';
export { tabulatePatterns } from './pattern-update';

/** One sweep of the group's first `chains` lanes. Its outcome is the same by every loop. */
export function sweep(group: usize, chains: i32, loop: Loop): void {
  const active = (1 << chains) - 1;
  if (loop === Loop.Bounds) shortenBetas(group);
  for (let site = 0; site < sites;) {
    const end = min(site + BLOCK, sites);
    for (let lane = 0; lane < chains; lane += 8) {
      drawNoise(group + GENERATORS + 4 * lane, noise + 2 * lane, end - site);
    }
    // The fast loops make no calls, which would cost them their registers.
    while (site < end) {
      if (loop === Loop.Fields) site = updateByFields(group, site, end, active);
      else if (loop === Loop.Patterns) site = updateByPatterns(group, site, end, active);
      else site = updateByBounds(group, site, end, active);
      if (site < end) settle(group, site++, load<i32>(group + OPEN));
    }
  }
}
