// A Gibbs sweep over a factor graph, with one chain in each of four SIMD lanes. A site's logits are
// summed in double precision, and its value is drawn as support/assembly/draw-value.ts says.
import {
  drawExactly,
  exponentiate,
  marginOfLogits,
  predict,
  predictOfTwo,
  UNSURE,
  WEIGHTS,
} from '../../support/assembly/draw-value';
import { nextBits } from '../../support/assembly/four-generators';
import { moveEntries } from './entries';
import { gatherGain, gatherLogits, LOGITS } from './gather';
import { BETAS, GENERATORS, LANES, NEXT, rowBytes, rows, SITE, SIZE } from './layout';

export { rebuild } from './entries';
export * from './layout';
export { count, measure } from './record';

export function sweep(group: usize): void {
  const margin = marginOfLogits(f32x4.splat(0));
  for (let row = rows, end = rows + rowBytes; row < end; row += load<u32>(row, NEXT)) {
    const site = group + load<u32>(row, SITE);
    const size = load<i32>(row, SIZE);
    const own = v128.load(site);
    let bits: v128;
    if (size === 2) {
      const gain = gatherGain(group, row, own);
      v128.store(site, predictOfTwo(gain, (bits = nextBits(group + GENERATORS))));
    } else {
      gatherLogits(group, row, own, size);
      const total = exponentiate(size, f32x4.splat(0), f32x4.splat(1));
      v128.store(site, predict(size, total, margin, (bits = nextBits(group + GENERATORS))));
    }
    const change = i32x4.sub(v128.load(site), own);
    moveEntries(group, row, change);
    if (load<i32>(UNSURE) !== 0) settle(group, row, bits);
  }
}

/** Corrects the prediction in the lanes of which it was not sure. */
function settle(group: usize, row: usize, bits: v128): void {
  const site = group + load<u32>(row, SITE);
  const size = load<i32>(row, SIZE);
  const predicted = v128.load(site);
  for (let lane = 0; lane < LANES; lane++) {
    if ((load<i32>(UNSURE) & (1 << lane)) === 0) continue;
    for (let value = 0; value < size; value++)
      store<f64>(WEIGHTS + 8 * value, load<f64>(LOGITS + 32 * value + 8 * lane));
    const beta = load<f64>(group + BETAS + 8 * lane);
    store<i32>(site + 4 * lane, drawExactly(size, beta, group + GENERATORS, bits, lane));
  }
  moveEntries(group, row, i32x4.sub(v128.load(site), predicted));
}
