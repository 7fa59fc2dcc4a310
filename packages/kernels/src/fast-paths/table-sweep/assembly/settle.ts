import { drawExactly, WEIGHTS } from '../../support/assembly/draw-value';
import {
  BETAS,
  DEGREE,
  EDGE,
  ENTRY,
  fields,
  GENERATORS,
  HEADER,
  LANES,
  NEIGHBOUR,
  SITE,
  SIZE,
  TABLE,
  tables,
  VALUES,
} from './layout';

/** The update in double precision, for the lanes that are `unsure`. */
export function settle(group: usize, row: usize, bits: v128, unsure: i32): void {
  const size = load<i32>(row, SIZE);
  const end = row + HEADER + EDGE * load<i32>(row, DEGREE);
  for (let lane = 0; lane < LANES; lane++) {
    if ((unsure & (1 << lane)) === 0) continue;
    const values = group + VALUES + lane;
    for (let value = 0; value < size; value++) {
      let logit = load<f64>(fields + 8 * (load<i32>(row, ENTRY) + value));
      for (let edge = row + HEADER; edge < end; edge += EDGE) {
        const other = <i32>load<u8>(values + load<u32>(edge, NEIGHBOUR));
        logit += load<f64>(tables + load<u32>(edge, TABLE) + 8 * (other * size + value));
      }
      store<f64>(WEIGHTS + 8 * value, logit);
    }
    const beta = load<f64>(group + BETAS + 8 * lane);
    const drawn = drawExactly(size, beta, group + GENERATORS, bits, lane);
    store<u8>(values + load<u32>(row, SITE), <u8>drawn);
  }
}
