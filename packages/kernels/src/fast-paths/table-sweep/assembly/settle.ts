import {
  BETAS,
  DEGREE,
  EDGE,
  ENTRY,
  fields,
  HEADER,
  LANES,
  MAX_VALUES,
  NEIGHBOUR,
  SITE,
  SIZE,
  TABLE,
  tables,
  VALUES,
} from './layout';
import { laneBits, laneOf } from './noise';

const WEIGHTS = memory.data(8 * MAX_VALUES, 8);
const PER_BITS = 1.0 / 16777216;

/** The update in double precision, for the lanes that are `unsure`. U gets 48 more bits. */
export function settle(group: usize, row: usize, bits: v128, unsure: i32): void {
  const size = load<i32>(row, SIZE);
  const end = row + HEADER + EDGE * load<i32>(row, DEGREE);
  for (let lane = 0; lane < LANES; lane++) {
    if ((unsure & (1 << lane)) === 0) continue;
    const values = group + VALUES + lane;
    let largest = -Infinity;
    for (let value = 0; value < size; value++) {
      let logit = load<f64>(fields + 8 * (load<i32>(row, ENTRY) + value));
      for (let edge = row + HEADER; edge < end; edge += EDGE) {
        const other = <i32>load<u8>(values + load<u32>(edge, NEIGHBOUR));
        logit += load<f64>(tables + load<u32>(edge, TABLE) + 8 * (other * size + value));
      }
      store<f64>(WEIGHTS + 8 * value, logit);
      largest = max(largest, logit);
    }
    const beta = load<f64>(group + BETAS + 8 * lane);
    let total = 0.0;
    for (let value = 0; value < size; value++) {
      total += Math.exp(beta * (load<f64>(WEIGHTS + 8 * value) - largest));
      store<f64>(WEIGHTS + 8 * value, total);
    }
    const second = <f64>laneBits(group, lane);
    const further = (second + <f64>laneBits(group, lane) * PER_BITS) * PER_BITS;
    const point = (<f64>laneOf(bits, lane) + further) * PER_BITS * total;
    let drawn = 0;
    while (drawn < size - 1 && load<f64>(WEIGHTS + 8 * drawn) <= point) drawn++;
    store<u8>(values + load<u32>(row, SITE), <u8>drawn);
  }
}
