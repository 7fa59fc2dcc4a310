// Any weights, at most four neighbours per site, and one temperature: the neighbours' spins make one
// of 16 patterns, and each site has a table of its own with the threshold for each.
import { get, set } from '../../support/assembly/arrays';
import { OPEN, SPINS } from './group';
import {
  BLOCK,
  couplings,
  fields,
  LANES,
  neighbours,
  noise,
  patternThresholds,
  sites,
} from './layout';
import { chanceAgainst } from './settle';
import { firstHalves, secondHalves } from './halves';

const BITS = memory.data<u8>([1, 2, 4, 8]);

export function tabulatePatterns(beta: f64): void {
  for (let site = 0; site < sites; site++) {
    for (let pattern = 0; pattern < 16; pattern++) {
      let field = get<f64>(fields, site);
      for (let k = 0; k < 4; k++) {
        field += get<f64>(couplings, 4 * site + k) * <f64>(1 - 2 * ((pattern >> k) & 1));
      }
      // Bits below this make the spin −1, and bits above it +1.
      const threshold = (<i32>chanceAgainst(abs(field), beta)) ^ -i32(field < 0);
      set<u8>(patternThresholds, 32 * site + pattern, <u8>threshold);
      set<u8>(patternThresholds, 32 * site + 16 + pattern, <u8>((threshold >> 8) ^ 0x80));
    }
  }
}

/** Updates the sites from `site` on. Gives the first with an `active` lane left open, or `end`. */
export function updateByPatterns(group: usize, site: i32, end: i32, active: i32): i32 {
  const spins = group + SPINS;
  const one = v128.load8_splat(BITS);
  const two = v128.load8_splat(BITS, 1);
  const four = v128.load8_splat(BITS, 2);
  const eight = v128.load8_splat(BITS, 3);
  const topBit = i16x8.shl(eight, 12);
  const zero = i8x16.splat(0);
  let row = neighbours + 16 * site;
  let table = patternThresholds + 32 * site;
  let drawn = noise + 2 * LANES * (site % BLOCK);
  let own = spins + LANES * site;
  for (
    const last = spins + LANES * end;
    own < last;
    own += LANES, row += 16, table += 32, drawn += 2 * LANES
  ) {
    const a = v128.and(v128.load(spins + load<u32>(row, 0)), one);
    const b = v128.and(v128.load(spins + load<u32>(row, 4)), two);
    const c = v128.and(v128.load(spins + load<u32>(row, 8)), four);
    const d = v128.and(v128.load(spins + load<u32>(row, 12)), eight);
    const pattern = v128.or(v128.or(a, b), v128.or(c, d));
    const low = i8x16.swizzle(v128.load(table), pattern);
    const high = i8x16.swizzle(v128.load(table, 16), pattern);
    const margin = i8x16.narrow_i16x8_s(
      i16x8.sub_sat_s(v128.xor(v128.load(drawn), topBit), firstHalves(low, high)),
      i16x8.sub_sat_s(v128.xor(v128.load(drawn, 16), topBit), secondHalves(low, high)),
    );
    v128.store(own, i8x16.lt_s(margin, zero));
    const open = i8x16.bitmask(i8x16.eq(margin, zero)) & active;
    if (open !== 0) {
      store<i32>(group + OPEN, open);
      break;
    }
  }
  return <i32>(own - spins) / LANES;
}
