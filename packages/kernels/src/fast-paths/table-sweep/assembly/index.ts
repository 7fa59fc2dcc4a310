// A Gibbs sweep over a pairwise categorical model, with one chain in each of four SIMD lanes.
// A site's value is drawn as support/assembly/draw-value.ts says.
import { exponentiate, marginOfLogits, predict, UNSURE } from '../../support/assembly/draw-value';
import { nextBits } from '../../support/assembly/four-generators';
import { gather } from './gather';
import {
  BETAS,
  DEGREE,
  EDGE,
  GENERATORS,
  HEADER,
  LOGIT_ERROR,
  rows,
  SITE,
  sites,
  SIZE,
  VALUES,
  WEIGHT_ERROR,
} from './layout';
import { settle } from './settle';

export * from './layout';
export { count, measure } from './record';

/** Beyond this, every update is left to `settle`. */
const LARGEST_BETA = 1e20;

/** Without `isTempered`, every β is 1. */
export function sweep(group: usize, isTempered: bool): void {
  const low = f32x4.demote_f64x2_zero(v128.load(group + BETAS));
  const high = f32x4.demote_f64x2_zero(v128.load(group + BETAS, 16));
  const betas = f32x4.pmin(v128.shuffle<f64>(low, high, 0, 2), f32x4.splat(<f32>LARGEST_BETA));
  const values = group + VALUES;
  for (let site = 0, row = rows; site < sites;) {
    let bits = i32x4.splat(0);
    let unsure = 0;
    let next = row;
    // The fast loop makes no calls, which would cost it its registers.
    for (; site < sites && unsure === 0; site++) {
      row = next;
      next = row + HEADER + EDGE * load<i32>(row, DEGREE);
      const size = load<i32>(row, SIZE);
      bits = nextBits(group + GENERATORS);
      let margin = v128.load32_splat(row, WEIGHT_ERROR);
      let total: v128;
      if (!isTempered && load<u32>(row, WEIGHT_ERROR) !== 0) {
        total = gather(row, next, values, size, true);
      } else {
        total = exponentiate(size, gather(row, next, values, size, false), betas);
        margin = marginOfLogits(f32x4.mul(betas, v128.load32_splat(row, LOGIT_ERROR)));
      }
      const drawn = predict(size, total, margin, bits);
      const bytes = i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(drawn, drawn), drawn);
      store<i32>(values + load<u32>(row, SITE), i32x4.extract_lane(bytes, 0));
      unsure = load<i32>(UNSURE);
    }
    if (unsure !== 0) settle(group, row, bits, unsure);
    row = next;
  }
}
