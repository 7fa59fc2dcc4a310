// Measures and counts a chain's draw. log p is Σ xᵢ (earlier part + ½ inner part), of the weights in
// steps and of their remainders alike.
import { get, set } from '../../support/assembly/arrays';
import { addRows } from '../../support/assembly/rows';
import { sumOfWords } from '../../support/assembly/vectors';
import { fieldsOf } from './fields';
import {
  BLOCK,
  BLOCK_SIZE,
  EARLIER,
  earlierRemainders,
  FIELDS_SIZE,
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
  const parts = fieldsOf(chain, 0);
  return sumTerms(chain + spins, parts + EARLIER, parts + INNER, FIELDS_SIZE);
}

/** In fine steps. Its parts follow the spins that have changed since the last call. */
export function levelRemainder(chain: usize): f64 {
  const ups = lists;
  const downs = lists + 4 * width;
  let upEnd = ups;
  let downEnd = downs;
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
  }
  return sumTerms(chain + spins, chain + earlierRemainders, chain + innerRemainders, BLOCK_SIZE);
}

/** The blocks' parts lie `stride` bytes apart. */
function sumTerms(x: usize, earlier: usize, inner: usize, stride: usize): f64 {
  // The terms' high halves add up without overflow, and so do their low ones, which are the rest.
  let wrapped = i32x4.splat(0);
  let highs = wrapped;
  for (const end = x + 4 * width; x < end;) {
    const a = twiceTerms(x, earlier, inner);
    const b = twiceTerms(x + 16, earlier + 16, inner + 16);
    const c = twiceTerms(x + 32, earlier + 32, inner + 32);
    const d = twiceTerms(x + 48, earlier + 48, inner + 48);
    wrapped = i32x4.add(wrapped, i32x4.add(i32x4.add(a, b), i32x4.add(c, d)));
    highs = i32x4.add(highs, i32x4.add(highHalves(a, b), highHalves(c, d)));
    x += 64;
    // A block takes two rounds.
    const gap = (end - x) & 64 ? <usize>64 : stride - 64;
    earlier += gap;
    inner += gap;
  }
  const high = sumOfWords(highs);
  return (65536 * <f64>high + <f64>(sumOfWords(wrapped) - (high << 16))) / 2;
}

/** @inline */
function twiceTerms(x: usize, earlier: usize, inner: usize): v128 {
  return i32x4.mul(v128.load(x), i32x4.add(i32x4.shl(v128.load(earlier), 1), v128.load(inner)));
}

/** @inline */
function highHalves(a: v128, b: v128): v128 {
  return i32x4.add(i32x4.shr_s(a, 16), i32x4.shr_s(b, 16));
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
