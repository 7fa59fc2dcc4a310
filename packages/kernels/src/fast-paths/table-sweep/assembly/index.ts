// A Gibbs sweep over a pairwise categorical model, with one chain in each of four SIMD lanes.
//
// An update is defined in double precision: the site takes the first value at which the cumulative
// weight passes U times the total. U starts with 24 random bits. Float32 predicts the outcome, with a
// bound on its error, and hands the few lanes of which it is not sure to `settle`.
import {
  BETAS,
  DEGREE,
  EDGE,
  HEADER,
  LANES,
  LOGIT_ERROR,
  rows,
  sites,
  SIZE,
  VALUES,
} from './layout';
import { nextBits } from './noise';
import { predict, sumLogits, UNSURE } from './predict';
import { settle } from './settle';

export * from './layout';
export { count, measure } from './record';

/** Beyond this, every update is left to `settle`. */
const LARGEST_BETA = 1e20;

export function sweep(group: usize): void {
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
      bits = nextBits(group);
      const largest = sumLogits(row, next, values, size);
      const error = f32x4.mul(betas, v128.load32_splat(row, LOGIT_ERROR));
      const drawn = predict(size, largest, betas, error, bits);
      const bytes = i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(drawn, drawn), drawn);
      store<i32>(values + LANES * site, i32x4.extract_lane(bytes, 0));
      unsure = load<i32>(UNSURE);
    }
    if (unsure !== 0) settle(group, row, site - 1, bits, unsure);
    row = next;
  }
}
