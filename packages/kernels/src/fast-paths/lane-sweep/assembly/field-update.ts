// Integer weights at one temperature: a field fits in a byte, so one vector holds all 16 lanes, and a
// byte shuffle looks up their thresholds. The sweep keeps log p up to date as it goes.
import { add, get, set } from '../../support/assembly/arrays';
import { LEVELS, OPEN, SPINS } from './group';
import {
  BLOCK,
  byteRows,
  FIELD,
  HEADER,
  LANES,
  NEGATIVES,
  noise,
  ROW_SIZE,
  fieldThresholds,
  groups,
  hasSignRows,
  SIGN_HEADER,
  signRows,
  signStarts,
} from './layout';
import { firstHalves, secondHalves } from './halves';
import { chanceAgainst, firstEntry } from './settle';

/** Stronger fields share this last entry, which for them is only a bound. */
const STRONGEST = 15;
/** Above so many in 2^16, that bound would leave too many lanes to `settle`. */
const LOOSEST_BOUND = 256.0;

const CONSTANTS = memory.data<i8>([<i8>STRONGEST, -128]);
const GAINS = memory.data(32, 16);

/** Fills the table, and says whether it serves fields up to `reach`. */
export function tabulateFields(beta: f64, reach: i32): bool {
  for (let strength = 0; strength <= STRONGEST; strength++) {
    const chance = <i32>chanceAgainst(<f64>strength, beta);
    set<u8>(fieldThresholds, strength, <u8>chance);
    // The top bit is turned over, so that a signed comparison orders unsigned numbers.
    set<u8>(fieldThresholds + 16, strength, <u8>((chance >> 8) ^ 0x80));
  }
  return reach <= STRONGEST || chanceAgainst(STRONGEST, beta) < LOOSEST_BOUND;
}

/** What four entries add to the field, through the neighbours that are at −1. @inline */
function pull(spins: usize, at: usize): v128 {
  const a = v128.and(v128.load(spins + load<u32>(at, 0)), v128.load32_splat(at, 16));
  const b = v128.and(v128.load(spins + load<u32>(at, 4)), v128.load32_splat(at, 20));
  const c = v128.and(v128.load(spins + load<u32>(at, 8)), v128.load32_splat(at, 24));
  const d = v128.and(v128.load(spins + load<u32>(at, 12)), v128.load32_splat(at, 28));
  return i8x16.add(i8x16.add(a, b), i8x16.add(c, d));
}

/** Minus the number of four neighbours that are at −1. @inline */
function downs(shift: usize, at: usize): v128 {
  const a = i8x16.add(v128.load(shift + load<u32>(at, 0)), v128.load(shift + load<u32>(at, 4)));
  const b = i8x16.add(v128.load(shift + load<u32>(at, 8)), v128.load(shift + load<u32>(at, 12)));
  return i8x16.add(a, b);
}

/** @inline */
function fieldBySigns(shift: usize, row: usize, next: usize): v128 {
  const negatives = row + load<u32>(row, NEGATIVES);
  let sum = i8x16.splat(0);
  let at = row + SIGN_HEADER;
  // Tested first, an empty list costs no entry into a loop.
  if (at < negatives) {
    do sum = i8x16.add(sum, downs(shift, at));
    while ((at += 16) < negatives);
  }
  if (at < next) {
    do sum = i8x16.sub(sum, downs(shift, at));
    while ((at += 16) < next);
  }
  return i8x16.add(v128.load32_splat(row, FIELD), i8x16.add(sum, sum));
}

/** @inline */
function fieldByWeights(spins: usize, row: usize, next: usize): v128 {
  let field = i8x16.add(v128.load32_splat(row, FIELD), pull(spins, row + HEADER));
  for (row += HEADER + 32; row < next; row += 32) field = i8x16.add(field, pull(spins, row));
  return field;
}

/** Updates the sites from `site` on. Gives the first with an `active` lane left open, or `end`. */
export function updateByFields(group: usize, site: i32, end: i32, active: i32): i32 {
  if (!hasSignRows) return updateByWeights(group, site, end, active);
  return group === groups
    ? updateFirstBySigns(site, end, active)
    : updateBySigns(group, site, end, active);
}

// The module exports these, or the compiler would fold them into one loop, which is slower.
export function updateByWeights(group: usize, site: i32, end: i32, active: i32): i32 {
  return update(group, site, end, active, false, 0);
}

export function updateBySigns(group: usize, site: i32, end: i32, active: i32): i32 {
  return update(group, site, end, active, true, group - groups);
}

export function updateFirstBySigns(site: i32, end: i32, active: i32): i32 {
  return update(groups, site, end, active, true, 0);
}

/** @inline */
function update(group: usize, site: i32, end: i32, active: i32, bySigns: bool, shift: usize): i32 {
  const spins = group + SPINS;
  const lowBytes = v128.load(fieldThresholds);
  const highBytes = v128.load(fieldThresholds, 16);
  const strongest = v128.load8_splat(CONSTANTS);
  const topBit = v128.load8_splat(CONSTANTS, 1);
  const zero = i8x16.splat(0);
  let firstGains = zero;
  let secondGains = zero;
  let row = bySigns
    ? signRows + get<u32>(signStarts, site)
    : byteRows + HEADER * site + 8 * firstEntry(site);
  let drawn = noise + 2 * LANES * (site % BLOCK);
  let own = spins + LANES * site;
  for (const last = spins + LANES * end; own < last; own += LANES, drawn += 2 * LANES) {
    const next = row + load<u32>(row, ROW_SIZE);
    const field = bySigns ? fieldBySigns(shift, row, next) : fieldByWeights(spins, row, next);
    row = next;

    const favoured = i8x16.lt_s(field, zero);
    const strength = i8x16.abs(field);
    const index = i8x16.min_u(strength, strongest);
    const low = i8x16.swizzle(lowBytes, index);
    const high = i8x16.swizzle(highBytes, index);
    const turn = v128.xor(favoured, topBit);
    const firstBits = v128.xor(v128.load(drawn), firstHalves(favoured, turn));
    const secondBits = v128.xor(v128.load(drawn, 16), secondHalves(favoured, turn));
    const margin = i8x16.narrow_i16x8_s(
      i16x8.sub_sat_s(firstBits, firstHalves(low, high)),
      i16x8.sub_sat_s(secondBits, secondHalves(low, high)),
    );
    const after = v128.xor(favoured, i8x16.lt_s(margin, zero));

    // Half of log p's gain: the field where the spin went up, and minus the field where down.
    const gain = i8x16.sub(v128.and(v128.load(own), field), v128.and(after, field));
    firstGains = i16x8.add(firstGains, i16x8.extend_low_i8x16_s(gain));
    secondGains = i16x8.add(secondGains, i16x8.extend_high_i8x16_s(gain));
    v128.store(own, after);

    const belowBound = v128.and(margin, i8x16.gt_s(strength, strongest));
    const open = i8x16.bitmask(v128.or(i8x16.eq(margin, zero), belowBound)) & active;
    if (open !== 0) {
      store<i32>(group + OPEN, open);
      break;
    }
  }
  v128.store(GAINS, firstGains);
  v128.store(GAINS, secondGains, 16);
  for (let lane = 0; lane < LANES; lane++)
    add<f64>(group + LEVELS, lane, <f64>(2 * <i32>get<i16>(GAINS, lane)));
  return <i32>(own - spins) / LANES;
}
