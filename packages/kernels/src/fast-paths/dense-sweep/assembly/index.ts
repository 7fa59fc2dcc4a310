// A Gibbs sweep over a dense pairwise model. Each chain keeps every local field as an integer of
// 32 bits, so only a flip costs a row of the matrix, and no sum can drift. Where a field so rounded
// leaves a visit's outcome open, the weights' remainders decide.
import { get, set } from '../../support/assembly/arrays';
import { sumOfWords } from '../../support/assembly/vectors';
import { catchUp, clear, fetchStrip, lengthOf, note, rewind } from './journal';
import {
  BLOCK,
  chainSize,
  downs,
  fields,
  figures,
  LEVEL,
  lowestFields,
  ownFields,
  sites,
  spins,
  totals,
  ups,
  width,
} from './layout';
import { visit } from './visit';

export { tabulateLogits } from '../../support/assembly/coin';
export * from './layout';
export { levelRemainder } from './remainders';

/** Up to this width the matrix stays in a cache of 1 MiB. */
const CACHED_WIDTH = 512;

/** One sweep of each chain from `first` up to `end`. All do a block while its strip is in the cache. */
export function sweep(first: usize, end: usize): void {
  let flips = 0;
  for (let chain = first; chain < end; chain += chainSize) {
    flips += lengthOf(chain + ups) + lengthOf(chain + downs);
  }
  const readsAhead = width > CACHED_WIDTH && 2 * flips > width;
  for (let block = 0; block < width / BLOCK; block++) {
    if (readsAhead) fetchStrip(block);
    for (let chain = first; chain < end; chain += chainSize) catchUp(chain, block);
    // Apart from that, the visits find the block's own rows in the first cache.
    for (let chain = first; chain < end; chain += chainSize) visit(chain, block);
  }
  for (let chain = first; chain < end; chain += chainSize) {
    rewind(chain + ups);
    rewind(chain + downs);
  }
}

/** Sets all that the chain keeps from its spins, by flipping up from all spins at −1. */
export function rebuild(chain: usize): void {
  memory.copy(chain + fields, lowestFields, 4 * width);
  clear(chain + ups);
  clear(chain + downs);
  for (let site = 0; site < sites; site++) {
    if (get<i32>(chain + spins, site) > 0) note(chain + ups, site);
  }
  for (let block = 0; block < width / BLOCK; block++) catchUp(chain, block);
  clear(chain + ups);

  // log p = ½ Σ xᵢ (local field + own field).
  let level = 0.0;
  for (let site = 0; site < sites; site++) {
    const spin = <f64>get<i32>(chain + spins, site);
    level += spin * (<f64>get<i32>(chain + fields, site) + <f64>get<i32>(ownFields, site));
  }
  set<f64>(chain + figures, LEVEL, level / 2);
}

export function spinSum(chain: usize): i32 {
  let sums = i32x4.splat(0);
  for (let x = chain + spins, end = x + 4 * width; x < end; x += 32) {
    sums = i32x4.add(sums, i32x4.add(v128.load(x), v128.load(x, 16)));
  }
  return sumOfWords(sums);
}

/** Adds 1 to the total of each site at +1. */
export function count(chain: usize): void {
  const zero = i32x4.splat(0);
  for (
    let x = chain + spins, to = chain + totals, end = x + 4 * width;
    x < end;
    x += 16, to += 16
  ) {
    v128.store(to, i32x4.sub(v128.load(to), i32x4.gt_s(v128.load(x), zero)));
  }
}
