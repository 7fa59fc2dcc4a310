// The update itself, in double precision. With h the local field and U uniform,
//
//     the spin becomes −1 where U < σ(−2βh).
//
// U starts with 16 drawn bits, and gets more only where those leave the outcome open. The SIMD
// loops predict this very outcome, and come here for the few lanes of which they are not sure.
import { add, get, set } from '../../support/assembly/arrays';
import { uniform } from '../../support/assembly/random';
import { BETAS, evenFirst, GENERATORS, LEVELS, SPINS } from './group';
import { BLOCK, couplings, fields, LANES, neighbours, noise, rowEnds, unit } from './layout';
import { WORD_STRIDE } from './noise';

/** The probability that a spin ends up against its field, times 2^16. @inline */
export function chanceAgainst(strength: f64, beta: f64): f64 {
  return 65536 / (1 + Math.exp(2 * unit * strength * beta));
}

/** @inline */
export function firstEntry(site: i32): i32 {
  return site === 0 ? 0 : get<i32>(rowEnds, site - 1);
}

/** Updates the site in each lane whose bit is set. */
export function settle(group: usize, site: i32, lanes: i32): void {
  for (; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const spins = group + SPINS + <usize>lane;
    let field = get<f64>(fields, site);
    const end = get<i32>(rowEnds, site);
    for (let k = firstEntry(site); k < end; k++) {
      field += get<f64>(couplings, k) * <f64>((<i32>get<i8>(spins, get<i32>(neighbours, k))) | 1);
    }
    const favoured = -i32(field < 0);
    const drawn = (<i32>get<u16>(noise, (site % BLOCK) * LANES + lane)) ^ (favoured & 0xffff);
    const margin = chanceAgainst(abs(field), get<f64>(group + BETAS, lane)) - <f64>drawn;
    let against = margin >= 1;
    if (margin >= 0 && margin < 1) {
      against = uniform(group + GENERATORS + 4 * evenFirst(lane), WORD_STRIDE) < margin;
    }
    const down = favoured ^ -i32(against);
    add<f64>(group + LEVELS, lane, 2 * field * <f64>(down - get<i8>(spins, site * LANES)));
    set<i8>(spins, site * LANES, <i8>down);
  }
}
