// Lay the sites end to end, each as long as its rate −log(1 − p), and drop a Poisson process on that
// line. A site is hit with probability p, independently of the others. A tree of sums, eight
// children a node, finds the site under each point, so the cost is by points and not by sites.
// The sums are integers: they cannot drift.
import { add, get, set } from '../../support/assembly/arrays';
import { exponential } from '../../support/assembly/random';
import { cellOf } from './cell';
import { fetchLeaves } from './fetch-ahead';
import {
  CELLS,
  isLarge,
  isWide,
  GENERATOR,
  firstLeaf,
  MAX_POINTS,
  treeStart,
  nodes,
  remainders,
  weights,
  weightScale,
} from './layout';

/** @inline */
export function leafBits(): i32 {
  return isLarge ? 6 : 3;
}

/** Adds to a leaf and all above it but the root, whose sum is not kept. @inline */
export function addWeight(tree: usize, node: i32, change: i64): void {
  do add<i64>(tree, node, change);
  while ((node >>= 3) > 1);
}

/** Moves a point to the child in which it lies, given the first seven children's weights. @inline */
function descend(point: i32, a: i64, b: i64, c: i64, d: i64, e: i64, f: i64, g: i64): void {
  let left = get<i64>(remainders, point);
  const half = a + b + c + d;
  const inUpperHalf = left >= half;
  left -= select<i64>(half, 0, inUpperHalf);
  const first = select<i64>(e, a, inUpperHalf);
  const quarter = first + select<i64>(f, b, inUpperHalf);
  const inUpperQuarter = left >= quarter;
  left -= select<i64>(quarter, 0, inUpperQuarter);
  const eighth = select<i64>(select<i64>(g, c, inUpperHalf), first, inUpperQuarter);
  const inUpperEighth = left >= eighth;
  set<i64>(remainders, point, left - select<i64>(eighth, 0, inUpperEighth));
  const child = 4 * i32(inUpperHalf) + 2 * i32(inUpperQuarter) + i32(inUpperEighth);
  set<i32>(nodes, point, 8 * get<i32>(nodes, point) + child);
}

/** Leaves each point's site in `nodes`, and how far into it the point lies in `remainders`. */
function locate(chain: usize, points: i32): void {
  memory.fill(nodes, 0, 4 * points);
  for (let first = 8; first <= firstLeaf; first *= 8) {
    const sums = chain + treeStart + 8 * first;
    for (let point = 0; point < points; point++) {
      const at = sums + 64 * get<u32>(nodes, point);
      // prettier-ignore
      descend(point,
        load<i64>(at), load<i64>(at, 8), load<i64>(at, 16), load<i64>(at, 24),
        load<i64>(at, 32), load<i64>(at, 40), load<i64>(at, 48));
    }
  }
  if (isLarge) fetchLeaves(chain, points);
  if (isWide) locateInLeaves(chain, points, true);
  else locateInLeaves(chain, points, false);
}

/** @inline */
function locateInLeaves(chain: usize, points: i32, wide: bool): void {
  const table = weights;
  const size: usize = wide ? 2 : 1;
  // In a large leaf the sums of eight are not kept, which saves room in the cache.
  for (let point = 0; isLarge && point < points; point++) {
    const at = chain + CELLS + size * 64 * get<u32>(nodes, point);
    // prettier-ignore
    descend(point,
      eightWeights(table, at, wide), eightWeights(table, at + 8 * size, wide),
      eightWeights(table, at + 16 * size, wide), eightWeights(table, at + 24 * size, wide),
      eightWeights(table, at + 32 * size, wide), eightWeights(table, at + 40 * size, wide),
      eightWeights(table, at + 48 * size, wide));
  }
  for (let point = 0; point < points; point++) {
    const at = chain + CELLS + size * 8 * get<u32>(nodes, point);
    // prettier-ignore
    descend(point,
      weightAt(table, at, wide), weightAt(table, at + size, wide),
      weightAt(table, at + 2 * size, wide), weightAt(table, at + 3 * size, wide),
      weightAt(table, at + 4 * size, wide), weightAt(table, at + 5 * size, wide),
      weightAt(table, at + 6 * size, wide));
  }
}

/** @inline */
function weightAt(table: usize, at: usize, wide: bool): i64 {
  return get<i64>(table, wide ? <i32>load<u16>(at) : <i32>load<u8>(at));
}

/** @inline */
function eightWeights(table: usize, at: usize, wide: bool): i64 {
  const size: usize = wide ? 2 : 1;
  // prettier-ignore
  return weightAt(table, at, wide) + weightAt(table, at + size, wide) +
    weightAt(table, at + 2 * size, wide) + weightAt(table, at + 3 * size, wide) +
    weightAt(table, at + 4 * size, wide) + weightAt(table, at + 5 * size, wide) +
    weightAt(table, at + 6 * size, wide) + weightAt(table, at + 7 * size, wide);
}

/** Lists the sites that the score's stage flips in `out`, and gives their number. */
export function drawFlips(chain: usize, out: usize): i32 {
  let total: i64 = 0;
  for (let node = 8; node < 16; node++) total += get<i64>(chain + treeStart, node);
  let count = 0;
  let position: i64 = 0;
  for (let wanted = MAX_POINTS; ;) {
    let points = 0;
    for (; points < wanted; points++) {
      const gap = exponential(chain + GENERATOR) * weightScale;
      if (gap >= <f64>(total - position)) break;
      position += <i64>gap;
      set<i64>(remainders, points, position);
    }
    if (points === 0) break;
    locate(chain, points);

    const before = count;
    let site = -1;
    for (let point = 0; point < points; point++) {
      const previous = site;
      set<i32>(out, count, (site = get<i32>(nodes, point)));
      count += i32(site !== previous);
    }
    if (points < wanted) break;
    // More points on the last site would change nothing. Where sites take many, draw few at a time.
    position += get<i64>(weights, cellOf(chain, site)) - get<i64>(remainders, points - 1);
    wanted = min(2 * (count - before), MAX_POINTS);
  }
  return count;
}
