import { get } from '../shared/arrays';
import { sumOfWords } from '../shared/vectors';
import { ownRemainders, remainders, spins, width } from './layout';

/** What the site's local field has beyond its whole steps, in fine steps. */
export function fieldRemainder(chain: usize, site: i32): i32 {
  let first = i32x4.splat(0);
  let second = first;
  let row = remainders + 4 * width * site;
  for (let x = chain + spins, end = x + 4 * width; x < end; x += 32, row += 32) {
    first = i32x4.add(first, i32x4.mul(v128.load(row), v128.load(x)));
    second = i32x4.add(second, i32x4.mul(v128.load(row, 16), v128.load(x, 16)));
  }
  return get<i32>(ownRemainders, site) + sumOfWords(i32x4.add(first, second));
}
