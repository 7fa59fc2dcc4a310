import { set } from './arrays';
import { exponential } from './random';

/** Lists the sites that flip where all have the same rate, by geometric skips. Gives their number. */
export function drawNoise(generator: usize, sites: i32, rate: f64, out: usize): i32 {
  let count = 0;
  for (let site = 0; ; site++) {
    const skip = exponential(generator) / rate;
    if (!(skip < <f64>(sites - site))) break;
    set<i32>(out, count++, (site += <i32>skip));
  }
  return count;
}
