// Measures and counts a chain's draw. log p is Σ xᵢ (earlier part + ½ inner part), of the weights in
// steps and of their remainders alike.
import { get, set } from '../../support/assembly/arrays';
import { addRows } from '../../support/assembly/rows';
import { sumOf, wordsAsPair } from '../../support/assembly/vectors';
import { fieldsOf } from './fields';
import {
  BLOCK,
  BLOCK_SIZE,
  EARLIER,
  earlierRemainders,
  INNER,
  innerRemainders,
  lists,
  measuredSpins,
  remainders,
  spins,
  totals,
  width,
} from './layout';
import { signs } from './margins';

/** log p without its constant and its remainders, in steps. */
export function level(chain: usize): f64 {
  let twiceLevel = f64x2.splat(0);
  for (let block = 0; block < width / BLOCK; block++) {
    const parts = fieldsOf(chain, block);
    const x = chain + spins + BLOCK_SIZE * block;
    twiceLevel = f64x2.add(twiceLevel, twiceTerms(x, parts + EARLIER, parts + INNER));
  }
  return sumOf(twiceLevel) / 2;
}

/** In fine steps. Its parts follow the spins that have changed since the last call. */
export function levelRemainder(chain: usize): f64 {
  const ups = lists;
  const downs = lists + 4 * width;
  let upEnd = ups;
  let downEnd = downs;
  let twiceLevel = f64x2.splat(0);
  for (let first = 0; first < width; first += BLOCK) {
    const strip = remainders + 4 * width * first;
    const x = chain + spins + 4 * first;
    const earlier = chain + earlierRemainders + 4 * first;
    const inner = chain + innerRemainders + 4 * first;
    addRows<i32>(earlier, earlier, strip, ups, upEnd, downs, downEnd);

    const wereDown = get<u32>(chain + measuredSpins, first / BLOCK);
    const areDown = signs(x);
    set<u32>(chain + measuredSpins, first / BLOCK, areDown);
    const newUps = upEnd;
    const newDowns = downEnd;
    upEnd = listRows(upEnd, first, wereDown & ~areDown);
    downEnd = listRows(downEnd, first, areDown & ~wereDown);
    addRows<i32>(inner, inner, strip, newUps, upEnd, newDowns, downEnd);
    twiceLevel = f64x2.add(twiceLevel, twiceTerms(x, earlier, inner));
  }
  return sumOf(twiceLevel) / 2;
}

/** Two doubles that add up to twice a block's share of log p. @inline */
function twiceTerms(x: usize, earlier: usize, inner: usize): v128 {
  return f64x2.add(
    f64x2.add(eightTerms(x, earlier, inner, 0), eightTerms(x, earlier, inner, 32)),
    f64x2.add(eightTerms(x, earlier, inner, 64), eightTerms(x, earlier, inner, 96)),
  );
}

/** @inline */
function eightTerms(x: usize, earlier: usize, inner: usize, at: usize): v128 {
  return f64x2.add(fourTerms(x, earlier, inner, at), fourTerms(x, earlier, inner, at + 16));
}

/** @inline */
function fourTerms(x: usize, earlier: usize, inner: usize, at: usize): v128 {
  const twiceField = i32x4.add(i32x4.shl(v128.load(earlier + at), 1), v128.load(inner + at));
  return wordsAsPair(i32x4.mul(v128.load(x + at), twiceField));
}

/** Lists the row of site `first` + k for each bit k, and gives the list's new end. @inline */
export function listRows(end: usize, first: i32, bits: u32): usize {
  for (; bits !== 0; bits &= bits - 1, end += 4)
    store<usize>(end, BLOCK_SIZE * (first + ctz(bits)));
  return end;
}

/** Adds 1 to the total of each site at +1. */
export function count(chain: usize): void {
  const end = chain + spins + 4 * width;
  for (let x = chain + spins, to = chain + totals; x < end; x += BLOCK_SIZE, to += BLOCK_SIZE) {
    countSixteen(x, to);
    countSixteen(x + 64, to + 64);
  }
}

/** @inline */
function countSixteen(x: usize, to: usize): void {
  const zero = i32x4.splat(0);
  v128.store(to, i32x4.sub(v128.load(to), i32x4.gt_s(v128.load(x), zero)));
  v128.store(to, i32x4.sub(v128.load(to, 16), i32x4.gt_s(v128.load(x, 16), zero)), 16);
  v128.store(to, i32x4.sub(v128.load(to, 32), i32x4.gt_s(v128.load(x, 32), zero)), 32);
  v128.store(to, i32x4.sub(v128.load(to, 48), i32x4.gt_s(v128.load(x, 48), zero)), 48);
}
