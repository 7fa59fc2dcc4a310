// A Gibbs sweep over a dense pairwise model. Each chain keeps every local field in integers, so only
// a flip costs a row of the matrix, and no sum can drift. Where a field so rounded leaves a visit's
// outcome open, the weights themselves decide.
import { add } from '../../support/assembly/arrays';
import {
  addEarlierFlips,
  addLaterFlips,
  addOwnFlips,
  isShort,
  laterStripOf,
  markOf,
  stripOf,
} from './fields';
import {
  BLOCK,
  BLOCK_SIZE,
  chainSize,
  downs,
  fields,
  FIELDS_SIZE,
  lowestFields,
  sites,
  spins,
  spinSum,
  ups,
  width,
} from './layout';
import { signs } from './margins';
import { listRows } from './record';
import { TURNS } from './turn';
import { visit } from './visit';

export { tabulateLogits } from '../../support/assembly/coin';
export { addShorts, addWords } from './fields';
export * from './layout';
export { findThresholds, sumWithShorts, sumWithWords } from './margins';
export { flipWhileSure } from './visit';
export { count, level, levelRemainder } from './record';

/** Up to this width the matrix stays in a cache of 1 MiB. */
const CACHED_WIDTH = 512;
const SINK = memory.data(4);

/** One sweep of each chain from `first` up to `end`. All do a block while its strip is in the cache. */
export function sweep(first: usize, end: usize): void {
  let flips = 0;
  for (let chain = first; chain < end; chain += chainSize)
    flips += flipsUp(chain) + flipsDown(chain);
  const readsAhead = width > CACHED_WIDTH && 2 * flips > width;
  for (let block = 0; block < width / BLOCK; block++) {
    if (readsAhead) fetchRows(stripOf(block), 0, BLOCK * (block + 1));
    for (let chain = first; chain < end; chain += chainSize) addEarlierFlips(chain, block);
    // Apart from that, the visits find the block's own rows in the first cache.
    for (let chain = first; chain < end; chain += chainSize * TURNS) {
      visit(chain, min(TURNS, <i32>((end - chain) / chainSize)), block);
    }
  }
  finishSweep(first, end, readsAhead);
}

/** Adds the listed flips to what does not have them yet. */
function finishSweep(first: usize, end: usize, readsAhead: bool): void {
  for (let block = 0; block + 1 < width / BLOCK; block += isShort(block) ? 2 : 1) {
    if (readsAhead) fetchRows(laterStripOf(block), BLOCK * (block + 1), width);
    for (let chain = first; chain < end; chain += chainSize) addLaterFlips(chain, block);
  }
  for (let chain = first; chain < end; chain += chainSize) {
    add<i32>(chain + spinSum, 0, 2 * (flipsUp(chain) - flipsDown(chain)));
  }
}

/** Of the latest sweep. @inline */
function flipsUp(chain: usize): i32 {
  return <i32>((load<usize>(markOf(chain, width / BLOCK), 4) - (chain + ups)) / 4);
}

/** @inline */
function flipsDown(chain: usize): i32 {
  return <i32>((load<usize>(markOf(chain, width / BLOCK)) - (chain + downs)) / 4);
}

/** Reads rows in order. Where most will be needed, that is far quicker than missing each. */
function fetchRows(strip: usize, first: i32, end: i32): void {
  let sink = 0;
  for (let at = strip + BLOCK_SIZE * first; first < end; first++, at += BLOCK_SIZE) {
    sink += load<i32>(at) + load<i32>(at, 64);
  }
  store<i32>(SINK, sink);
}

/** Sets all that the chain keeps from its spins, by flipping up from all spins at −1. */
export function rebuild(chain: usize): void {
  memory.copy(chain + fields, lowestFields, FIELDS_SIZE * (width / BLOCK));
  store<i32>(chain + spinSum, -sites);
  for (let block = 0, up = chain + ups; block <= width / BLOCK; block++) {
    store<usize>(markOf(chain, block), up, 4);
    store<usize>(markOf(chain, block), chain + downs);
    if (block === width / BLOCK) break;
    const real = (<u32>-1) >> max(0, BLOCK * (block + 1) - sites);
    up = listRows(up, BLOCK * block, ~signs(chain + spins + BLOCK_SIZE * block) & real);
  }
  for (let block = 0; block < width / BLOCK; block++) {
    addEarlierFlips(chain, block);
    addOwnFlips(chain, block);
  }
  finishSweep(chain, chain + chainSize, false);
}
