// What the weights have beyond integer steps. All results are in fine steps.
import { get, set } from '../../support/assembly/arrays';
import { addRows } from '../../support/assembly/rows';
import { sumOf, sumOfWords, wordsAsPair } from '../../support/assembly/vectors';
import {
  BLOCK,
  BLOCK_SIZE,
  earlierRemainders,
  innerRemainders,
  lists,
  measuredSpins,
  ownRemainders,
  remainders,
  spins,
  width,
} from './layout';
import { signs } from './margins';

/** Of the site's local field. */
export function fieldRemainder(chain: usize, site: i32): i32 {
  let first = i32x4.splat(0);
  let second = first;
  let row = remainders + BLOCK_SIZE * site;
  for (
    let x = chain + spins, end = x + 4 * width;
    x < end;
    x += BLOCK_SIZE, row += BLOCK_SIZE * width
  ) {
    for (let at: usize = 0; at < BLOCK_SIZE; at += 32) {
      first = i32x4.add(first, i32x4.mul(v128.load(row + at), v128.load(x + at)));
      second = i32x4.add(second, i32x4.mul(v128.load(row + at, 16), v128.load(x + at, 16)));
    }
  }
  return get<i32>(ownRemainders, site) + sumOfWords(i32x4.add(first, second)) / 2;
}

/**
 * Of log p. Each pair needs to be seen only once, so a site keeps just what it gets from earlier
 * blocks and from its own. Those sums follow the spins that have changed since the last call.
 */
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

    for (let at: usize = 0; at < BLOCK_SIZE; at += 16) {
      const twiceField = i32x4.add(i32x4.shl(v128.load(earlier + at), 1), v128.load(inner + at));
      const terms = i32x4.mul(v128.load(x + at), twiceField);
      twiceLevel = f64x2.add(twiceLevel, wordsAsPair(terms));
    }
  }
  return sumOf(twiceLevel) / 2;
}

/** Lists the row of site `first` + k for each bit k, and gives the list's new end. @inline */
function listRows(end: usize, first: i32, bits: u32): usize {
  for (; bits !== 0; bits &= bits - 1, end += 4)
    store<usize>(end, BLOCK_SIZE * (first + ctz(bits)));
  return end;
}
