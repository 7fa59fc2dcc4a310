// On a large model nearly every first touch misses the cache. These loops only read what is about to
// be used, and are so short that the processor waits for many misses at once.
import { get } from '../../support/assembly/arrays';
import { cellOf, rowOf } from './cell';
import {
  CELLS,
  DRAWS,
  firstLeaf,
  isWide,
  nodes,
  rowStarts,
  talliesStart,
  treeStart,
} from './layout';

const SINK = memory.data(4);

/** What flipping the listed sites will change. */
export function fetchAround(chain: usize, list: usize, count: i32): void {
  const leaves = chain + treeStart + 8 * firstLeaf;
  const tallies = load<i32>(chain + DRAWS) > 0;
  let sink = 0;
  for (let k = 0; k < count; k++) {
    const site = get<i32>(list, k);
    sink += get<i32>(rowStarts, site) + cellOf(chain, site) + get<i32>(leaves, site >> 5);
    if (tallies) sink += get<i32>(chain + talliesStart, site);
  }
  for (let k = 0; k < count; k++) {
    const site = get<i32>(list, k);
    const row = rowOf(site);
    for (let entry = row + 8, end = row + load<u32>(row); entry < end; entry += 8) {
      sink += cellOf(chain, site + load<i32>(entry));
    }
  }
  store<i32>(SINK, sink);
}

/** The cells of the leaves that the points have reached. */
export function fetchLeaves(chain: usize, points: i32): void {
  const size = isWide ? 128 : 64;
  let sink = 0;
  for (let point = 0; point < points; point++) {
    sink += load<i32>(chain + CELLS + size * get<i32>(nodes, point));
  }
  store<i32>(SINK, sink);
}
