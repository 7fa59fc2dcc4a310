import { get, set } from '../../support/assembly/arrays';
import { sumOfWords } from '../../support/assembly/vectors';
import { sites, spins, totals } from './layout';

export function spinSum(chain: usize): i32 {
  let sums = i32x4.splat(0);
  for (let at = chain + spins, end = at + sites; at < end; at += 16) {
    const pairs = i16x8.extadd_pairwise_i8x16_s(v128.load(at));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(pairs));
  }
  return sumOfWords(sums);
}

/** Adds 1 to the total of each site at +1. */
export function count(chain: usize): void {
  for (let k = 0, end = (sites + 3) >> 2; k < end; k++) {
    const four = i32x4.extend_low_i16x8_s(v128.load8x8_s(chain + spins + 4 * k));
    set<v128>(
      chain + totals,
      k,
      i32x4.sub(get<v128>(chain + totals, k), i32x4.gt_s(four, i32x4.splat(0))),
    );
  }
}
