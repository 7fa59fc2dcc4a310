// A flip is only listed. A block's fields take in many flips at once, in one long loop that keeps
// them in registers, over a strip of the matrix that all chains share.
//
// log p needs each pair only once, so it does without what a site gets from later blocks. That part
// only has to predict a visit's outcome, for which 16 bits mostly do, at half the cost.
import { addRows } from '../../support/assembly/rows';
import { sumOfWords } from '../../support/assembly/vectors';
import {
  BLOCK,
  BLOCK_SIZE,
  DOWN,
  EARLIER,
  fields,
  FIELDS_SIZE,
  firstShort,
  INNER,
  LATER,
  marks,
  shortSteps,
  shortStrips,
  spins,
  strips,
  UP,
  width,
} from './layout';
import { AHEAD, isReadingAhead } from './read-ahead';

/** @inline */
export function fieldsOf(chain: usize, block: i32): usize {
  return chain + fields + FIELDS_SIZE * block;
}

/** @inline */
export function stripOf(block: i32): usize {
  return strips + BLOCK_SIZE * width * block;
}

/** @inline */
export function markOf(chain: usize, block: i32): usize {
  return chain + marks + 8 * block;
}

/** @inline */
export function isShort(block: i32): bool {
  return BLOCK * block >= firstShort;
}

/** Adds the flips between two marks. @inline */
function addFlips<T>(sums: usize, strip: usize, from: usize, to: usize): void {
  const down = load<usize>(from, DOWN);
  const up = load<usize>(from, UP);
  const upEnd = load<usize>(to, UP);
  const downEnd = load<usize>(to, DOWN);
  if (isReadingAhead()) addRows<T>(sums, sums, strip, up, upEnd, down, downEnd, AHEAD);
  else if (up < upEnd || down < downEnd) addRows<T>(sums, sums, strip, up, upEnd, down, downEnd);
}

// The module exports these two, or the compiler would fold them into their callers' loops.
export function addWords(sums: usize, strip: usize, from: usize, to: usize): void {
  addFlips<i32>(sums, strip, from, to);
}

export function addShorts(sums: usize, strip: usize, from: usize, to: usize): void {
  addFlips<i16>(sums, strip, from, to);
}

/** @inline */
export function addEarlierFlips(chain: usize, block: i32): void {
  const sums = fieldsOf(chain, block) + EARLIER;
  addWords(sums, stripOf(block), markOf(chain, 0), markOf(chain, block));
}

/** A visit does this as it goes. */
export function addOwnFlips(chain: usize, block: i32): void {
  const sums = fieldsOf(chain, block) + INNER;
  addWords(sums, stripOf(block), markOf(chain, block), markOf(chain, block + 1));
}

/** Where the block is short, this serves the next one too. @inline */
export function addLaterFlips(chain: usize, block: i32): void {
  const sums = fieldsOf(chain, block) + LATER;
  const from = markOf(chain, block + 1);
  const to = markOf(chain, width / BLOCK);
  if (isShort(block)) addShorts(sums, laterStripOf(block), from, to);
  else addWords(sums, laterStripOf(block), from, to);
}

/** Where row 0 would lie. @inline */
export function laterStripOf(block: i32): usize {
  if (!isShort(block)) return stripOf(block);
  const pair = (BLOCK * block - firstShort) / (2 * BLOCK);
  return shortStrips + BLOCK_SIZE * ((width - firstShort) * pair - firstShort);
}

/** Where a short block's later parts lie. @inline */
export function shortsOf(chain: usize, block: i32): usize {
  return fieldsOf(chain, block & ~1) + LATER + (BLOCK_SIZE / 2) * (block & 1);
}

/** @inline */
export function shortStepsOf(block: i32): usize {
  return shortSteps + BLOCK_SIZE * block;
}

/** Σ xⱼ · weight, over the site's weights in the strips of a matrix from block `first` on. */
export function rowSum(matrix: usize, chain: usize, site: i32, first: i32): i32 {
  let sums = i32x4.splat(0);
  let row = matrix + BLOCK_SIZE * (width * first + site);
  for (
    let x = chain + spins + BLOCK_SIZE * first, end = chain + spins + 4 * width;
    x < end;
    x += BLOCK_SIZE, row += BLOCK_SIZE * width
  ) {
    sums = i32x4.add(sums, i32x4.add(products(row, x), products(row + 64, x + 64)));
  }
  // The strips hold twice the weights.
  return sumOfWords(sums) / 2;
}

/** Of 16 words. @inline */
function products(row: usize, x: usize): v128 {
  const a = i32x4.mul(v128.load(row), v128.load(x));
  const b = i32x4.mul(v128.load(row, 16), v128.load(x, 16));
  const c = i32x4.mul(v128.load(row, 32), v128.load(x, 32));
  const d = i32x4.mul(v128.load(row, 48), v128.load(x, 48));
  return i32x4.add(i32x4.add(a, b), i32x4.add(c, d));
}
