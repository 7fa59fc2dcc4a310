// Any weights, and a temperature a lane. Fields are summed in 16 bits and σ is a float32 polynomial,
// each with a known bound on its error. Where the drawn bits lie within those bounds of the
// threshold, about once in a thousand, the lane is left to `settle`.
import { get, set } from '../../support/assembly/arrays';
import { BETAS, COLDEST, evenFirst, OPEN, SHORT_BETAS, SPINS } from './group';
import {
  BLOCK,
  ERROR,
  FIELD,
  HEADER,
  LANES,
  LOGIT_ERROR,
  noise,
  ROW_SIZE,
  SCALE,
  shortRows,
} from './layout';
import { firstEntry } from './settle';

/** In 2^16: the polynomial's error is below 30, and rounding and the undrawn bits add to it. */
const SLACK: i16 = 33;
/** So cold that the smallest step of a field decides, and still no product overflows. */
const LARGEST_BETA = 1e20;
/** Adding this to a float32 leaves the rounded number in its low bits. */
const ROUNDER: f32 = 8388608;

// V8 builds a vector constant anew at each use, but not one that was loaded.
/** 2^16 σ(−t) is nearly the last of these, divided by the monic quintic with the others. */
const QUINTIC = memory.data<f32>([-3.342558, 9.711758, 3.814619, 17.8135, 33.62153, 1102706.5]);
const ROUNDING = memory.data<f32>([ROUNDER, ROUNDER + <f32>SLACK, 60000]);
const SLACKS = memory.data<i16>([SLACK, SLACK]);

export function shortenBetas(group: usize): void {
  let coldest: f32 = 0;
  for (let lane = 0; lane < LANES; lane++) {
    const beta = <f32>min(get<f64>(group + BETAS, lane), LARGEST_BETA);
    set<f32>(group + SHORT_BETAS, evenFirst(lane), beta);
    coldest = max(coldest, beta);
  }
  store<f32>(group + COLDEST, coldest);
}

/** 2^16 σ(−t) for t ≥ 0, as the low halves of four words. @inline */
function chances(t: v128): v128 {
  let sum = f32x4.add(t, v128.load32_splat(QUINTIC));
  sum = f32x4.add(f32x4.mul(sum, t), v128.load32_splat(QUINTIC, 4));
  sum = f32x4.add(f32x4.mul(sum, t), v128.load32_splat(QUINTIC, 8));
  sum = f32x4.add(f32x4.mul(sum, t), v128.load32_splat(QUINTIC, 12));
  sum = f32x4.add(f32x4.mul(sum, t), v128.load32_splat(QUINTIC, 16));
  return f32x4.add(f32x4.div(v128.load32_splat(QUINTIC, 20), sum), v128.load32_splat(ROUNDING));
}

/** What four entries add to the fields of eight lanes, through the neighbours at −1. @inline */
function pull(spins: usize, at: usize): v128 {
  const a = v128.and(v128.load8x8_s(spins + load<u32>(at, 0)), v128.load32_splat(at, 16));
  const b = v128.and(v128.load8x8_s(spins + load<u32>(at, 4)), v128.load32_splat(at, 20));
  const c = v128.and(v128.load8x8_s(spins + load<u32>(at, 8)), v128.load32_splat(at, 24));
  const d = v128.and(v128.load8x8_s(spins + load<u32>(at, 12)), v128.load32_splat(at, 28));
  return i16x8.add(i16x8.add(a, b), i16x8.add(c, d));
}

/** Eight lanes' new spins, and then which of them are open, as bytes. @inline */
function decide(field: v128, row: usize, betas: usize, bits: v128, doubt: v128): v128 {
  // The field is at least this strong.
  const strength = i16x8.sub_sat_u(i16x8.abs(field), v128.load32_splat(row, ERROR));
  const scale = v128.load32_splat(row, SCALE);
  const evenStrength = f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(strength, 16), 16));
  const oddStrength = f32x4.convert_i32x4_s(i32x4.shr_u(strength, 16));
  const even = chances(f32x4.mul(evenStrength, f32x4.mul(scale, v128.load(betas))));
  const odd = chances(f32x4.mul(oddStrength, f32x4.mul(scale, v128.load(betas, 16))));
  const chance = i16x8.shuffle(even, i32x4.shl(odd, 16), 0, 9, 2, 11, 4, 13, 6, 15);

  // However large the doubt, the true chance is at most twice this one: it can be the larger only
  // where the strength was cut off at 0, and there this one is ½.
  const tolerance = i16x8.min_u(doubt, i16x8.add(chance, v128.load32_splat(SLACKS)));
  const favoured = i16x8.shr_s(field, 15);
  const turned = v128.xor(bits, favoured);
  const above = i16x8.sub_sat_u(turned, chance);
  const distance = v128.or(above, i16x8.sub_sat_u(chance, turned));
  const zero = i16x8.splat(0);
  return i8x16.narrow_i16x8_s(
    v128.xor(favoured, i16x8.eq(above, zero)),
    i16x8.eq(i16x8.sub_sat_u(distance, tolerance), zero),
  );
}

/** @inline */
function update(group: usize, site: i32, end: i32, active: i32, wide: bool): i32 {
  const spins = group + SPINS;
  const betas = group + SHORT_BETAS;
  // The logit may be two errors larger, and σ's slope is at most ¼.
  const doubtScale = f32x4.splat(32768 * load<f32>(group + COLDEST));
  let row = shortRows + HEADER * site + 8 * firstEntry(site);
  let drawn = noise + 2 * LANES * (site % BLOCK);
  let own = spins + LANES * site;
  for (const last = spins + LANES * end; own < last; own += LANES, drawn += 2 * LANES) {
    const header = row;
    let firstFields = v128.load32_splat(header, FIELD);
    let secondFields = firstFields;
    const next = header + load<u32>(header, ROW_SIZE);
    row += HEADER;
    do {
      firstFields = i16x8.add(firstFields, pull(spins, row));
      if (wide) secondFields = i16x8.add(secondFields, pull(spins + 8, row));
    } while ((row += 32) < next);

    let doubt = f32x4.mul(v128.load32_splat(header, LOGIT_ERROR), doubtScale);
    doubt = f32x4.add(
      f32x4.pmin(doubt, v128.load32_splat(ROUNDING, 8)),
      v128.load32_splat(ROUNDING, 4),
    );
    doubt = i16x8.shuffle(doubt, doubt, 0, 0, 0, 0, 0, 0, 0, 0);

    const first = decide(firstFields, header, betas, v128.load(drawn), doubt);
    const second = wide
      ? decide(secondFields, header, betas + 32, v128.load(drawn, 16), doubt)
      : first;
    v128.store(own, i64x2.shuffle(first, second, 0, 2));
    const open = i8x16.bitmask(i64x2.shuffle(first, second, 1, 3)) & active;
    if (open !== 0) {
      store<i32>(group + OPEN, open);
      break;
    }
  }
  return <i32>(own - spins) / LANES;
}

/** Updates the sites from `site` on. Gives the first with an `active` lane left open, or `end`. */
export function updateByBounds(group: usize, site: i32, end: i32, active: i32): i32 {
  if (active > 0xff) return update(group, site, end, active, true);
  return update(group, site, end, active, false);
}
