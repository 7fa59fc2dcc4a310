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
  DOWN,
  downs,
  fields,
  FIELDS_SIZE,
  lowestFields,
  sites,
  spins,
  spinSum,
  UP,
  ups,
  width,
} from './layout';
import { signs } from './margins';
import { readAhead, readNow } from './read-ahead';
import { listRows } from './record';
import { TURNS } from './turn';
import { visit } from './visit';

export { tabulateLogits } from '../../support/assembly/coin';
export { addShorts, addWords } from './fields';
export * from './layout';
export { findThresholds, sumWithShorts, sumWithWords } from './margins';
export { flipWhileSure } from './visit';
export { count, level, levelRemainder } from './record';

/** One sweep of each chain from `first` up to `end`. All do a block while its strip is in the cache. */
export function sweep(first: usize, end: usize): void {
  const blocks = width / BLOCK;
  for (let block = 0; block < blocks; block++) {
    const rows = flipsBetween(first, end, 0, block);
    readNow(rows, stripOf(block), 0, block);
    if (block + 1 < blocks) readAhead(rows, stripOf(block + 1), 0, block + 2);
    else readAhead(rows, laterStripOf(0), 1, blocks);
    for (let chain = first; chain < end; chain += chainSize) addEarlierFlips(chain, block);
    // Apart from that, the visits find the block's own rows in the first cache.
    for (let chain = first; chain < end; chain += chainSize * TURNS) {
      visit(chain, min(TURNS, <i32>((end - chain) / chainSize)), block);
    }
  }
  finishSweep(first, end);
}

/** Adds the listed flips to what does not have them yet. */
function finishSweep(first: usize, end: usize): void {
  const blocks = width / BLOCK;
  for (let block = 0; block + 1 < blocks;) {
    const next = min(block + (isShort(block) ? 2 : 1), blocks - 1);
    const rows = flipsBetween(first, end, block + 1, blocks);
    readNow(rows, laterStripOf(block), block + 1, blocks);
    // The last block has no later ones, so the last of these calls also ends the reading ahead.
    readAhead(rows, laterStripOf(next), next + 1, blocks);
    for (let chain = first; chain < end; chain += chainSize) addLaterFlips(chain, block);
    block = next;
  }
  for (let chain = first; chain < end; chain += chainSize) {
    const moreUp = <i32>(flipsOf(chain, 0, blocks, UP) - flipsOf(chain, 0, blocks, DOWN));
    add<i32>(chain + spinSum, 0, 2 * moreUp);
  }
}

/** Of the chains together, in the blocks from `from` up to `to`. */
function flipsBetween(first: usize, end: usize, from: i32, to: i32): usize {
  let flips: usize = 0;
  for (let chain = first; chain < end; chain += chainSize) {
    flips += flipsOf(chain, from, to, DOWN) + flipsOf(chain, from, to, UP);
  }
  return flips;
}

/** @inline */
function flipsOf(chain: usize, from: i32, to: i32, list: usize): usize {
  return (load<usize>(markOf(chain, to) + list) - load<usize>(markOf(chain, from) + list)) / 4;
}

/** Sets all that the chain keeps from its spins, by flipping up from all spins at −1. */
export function rebuild(chain: usize): void {
  memory.copy(chain + fields, lowestFields, FIELDS_SIZE * (width / BLOCK));
  store<i32>(chain + spinSum, -sites);
  for (let block = 0, up = chain + ups; block <= width / BLOCK; block++) {
    store<usize>(markOf(chain, block), up, UP);
    store<usize>(markOf(chain, block), chain + downs, DOWN);
    if (block === width / BLOCK) break;
    const real = (<u32>-1) >> max(0, BLOCK * (block + 1) - sites);
    up = listRows(up, BLOCK * block, ~signs(chain + spins + BLOCK_SIZE * block) & real);
  }
  for (let block = 0; block < width / BLOCK; block++) {
    addEarlierFlips(chain, block);
    addOwnFlips(chain, block);
  }
  finishSweep(chain, chain + chainSize);
}
