// log p of all lanes straight from the rows, in doubles, for a model too large for tables.
import { get } from '../../support/assembly/arrays';
import { LEVELS, SPINS } from './group';
import { firstHalves, secondHalves } from './halves';
import { couplings, fields, LANES, neighbours, rowEnds, sites } from './layout';

/** Sums of so many sites are made apart, which keeps their rounding small. */
const STRETCH = 1024;
/** f64 per lane: the weights of the terms that join unlike spins. */
const UNLIKE = memory.data(8 * LANES, 16);

export function sumRows(group: usize): void {
  const spins = group + SPINS;
  memory.fill(group + LEVELS, 0, 8 * LANES);
  for (let site = 0, k = 0; site < sites;) {
    let all = 0.0;
    memory.fill(UNLIKE, 0, 8 * LANES);
    for (const end = min(site + STRETCH, sites); site < end; site++) {
      const own = v128.load(spins + LANES * site);
      const field = get<f64>(fields, site);
      if (field !== 0) all += addTerm(own, field);
      for (const last = get<i32>(rowEnds, site); k < last; k++) {
        const other = get<i32>(neighbours, k);
        if (other < LANES * site)
          all += addTerm(v128.xor(own, v128.load(spins + other)), get<f64>(couplings, k));
      }
    }
    for (let at: usize = 0; at < 8 * LANES; at += 8) {
      const sum = all - 2 * load<f64>(UNLIKE + at);
      store<f64>(group + LEVELS + at, load<f64>(group + LEVELS + at) + sum);
    }
  }
}

/** Gives the weight back. @inline */
function addTerm(unlike: v128, weight: f64): f64 {
  const weights = f64x2.splat(weight);
  addToEight(UNLIKE, firstHalves(unlike, unlike), weights);
  addToEight(UNLIKE + 64, secondHalves(unlike, unlike), weights);
  return weight;
}

/** @inline */
function addToEight(sums: usize, masks: v128, weights: v128): void {
  addToFour(sums, v128.shuffle<i16>(masks, masks, 0, 0, 1, 1, 2, 2, 3, 3), weights);
  addToFour(sums + 32, v128.shuffle<i16>(masks, masks, 4, 4, 5, 5, 6, 6, 7, 7), weights);
}

/** @inline */
function addToFour(sums: usize, masks: v128, weights: v128): void {
  const low = v128.and(weights, v128.shuffle<i32>(masks, masks, 0, 0, 1, 1));
  const high = v128.and(weights, v128.shuffle<i32>(masks, masks, 2, 2, 3, 3));
  v128.store(sums, f64x2.add(v128.load(sums), low));
  v128.store(sums, f64x2.add(v128.load(sums, 16), high), 16);
}
