// log p of all lanes, from tables. Which of four terms join unlike spins is one of 16 patterns, and a
// byte shuffle looks up what the four then lose against their best. That is an integer of steps
// with several bytes, each of which is summed apart, without rounding.
import { add, get, set } from '../../support/assembly/arrays';
import { LEVELS, SPINS } from './group';
import { sumRows } from './row-levels';
import { firstEntry } from './settle';
import {
  couplings,
  fields,
  groups,
  isCentre,
  LANES,
  levelBytes,
  levelStep,
  levelTables,
  MAX_BYTES,
  neighbours,
  quartets,
  rowEnds,
  SHORT_BYTES,
  sites,
  TERM_SIZE,
  terms,
} from './layout';

/** The bytes of so many quartets still add up in 16 bits. */
const CHUNK = 256;

const BITS = memory.data<u8>([1, 2, 4, 8, 15]);
const PATTERNS = memory.data(LANES * CHUNK, 64);
/** f64 a byte: its sum where every term loses. */
const WORST = memory.data(8 * MAX_BYTES, 8);
/** u32 a byte and lane: its sum so far. */
const SUMS = memory.data(4 * LANES * MAX_BYTES, 16);
/** i64: those of the quartet that is being listed, in steps. */
const WEIGHTS = memory.data(32, 8);
const HALVES = memory.data(32, 16);

/** @inline */
function tableOf(quartet: i32, byte: i32): usize {
  const place =
    levelBytes === SHORT_BYTES ? SHORT_BYTES * quartet + byte : quartets * byte + quartet;
  return levelTables + 16 * place;
}

/** So many of the first quartets are stars: four edges of one site, whose spins are loaded once. */
let stars = 0;

/** Lists the terms from the rows, and fills their tables. */
export function tabulateLevels(): void {
  if (quartets === 0) return;
  let count = listStars();
  stars = count / 4;
  for (let site = 0, k = 0; site < sites; site++) {
    count = addTerm(count, site * LANES, sites * LANES, get<f64>(fields, site));
    for (; k < get<i32>(rowEnds, site); k++) {
      const other = get<i32>(neighbours, k);
      if (
        other < site * LANES &&
        !(get<bool>(isCentre, site) || get<bool>(isCentre, other / LANES))
      )
        count = addTerm(count, site * LANES, other, get<f64>(couplings, k));
    }
  }
  if (count % 4 !== 0) tabulateQuartet(count / 4);
  for (let k = 2 * count; k < 8 * quartets; k++) set<usize>(terms, k, groups + SPINS);
}

/** Of sites whose edges go by fours, and no two of which are neighbours. Gives the terms' count. */
function listStars(): i32 {
  let count = 0;
  for (let site = 0; site < sites; site++) {
    const end = get<i32>(rowEnds, site);
    let isFree = true;
    for (let k = firstEntry(site); k < end && isFree; k++) {
      isFree =
        get<f64>(couplings, k) !== 0 && !get<bool>(isCentre, get<i32>(neighbours, k) / LANES);
    }
    set<bool>(isCentre, site, isFree);
    for (let k = firstEntry(site); k < end && isFree; k++) {
      count = addTerm(count, site * LANES, get<i32>(neighbours, k), get<f64>(couplings, k));
    }
  }
  return count;
}

/** Gives the new count. */
function addTerm(count: i32, one: i32, other: i32, weight: f64): i32 {
  if (weight === 0 || count === 4 * quartets) return count;
  set<i32>(terms, 2 * count, <i32>(groups + SPINS) + one);
  set<i32>(terms, 2 * count + 1, <i32>(groups + SPINS) + other);
  set<i64>(WEIGHTS, count % 4, <i64>nearest(weight / levelStep));
  if (count % 4 === 3) tabulateQuartet(count / 4);
  return count + 1;
}

function tabulateQuartet(quartet: i32): void {
  let worst: u64 = 0;
  for (let pattern = 0; pattern < 16; pattern++) {
    let loss: u64 = 0;
    for (let k = 0; k < 4; k++) {
      const weight = get<i64>(WEIGHTS, k);
      loss += max<i64>(select(weight, -weight, (pattern >> k) & 1), 0);
    }
    worst = max(worst, loss);
    for (let byte = 0; byte < levelBytes; byte++) {
      set<u8>(tableOf(quartet, byte), pattern, <u8>(loss >> (8 * byte)));
    }
  }
  for (let byte = 0; byte < levelBytes; byte++) add<f64>(WORST, byte, <u8>(worst >> (8 * byte)));
  memory.fill(WEIGHTS, 0, 32);
}

export function measureLevels(group: usize): void {
  if (levelBytes === 0) return sumRows(group);
  memory.fill(SUMS, 0, 4 * LANES * levelBytes);
  for (let first = 0; first < quartets; first += CHUNK) {
    const end = PATTERNS + LANES * min(CHUNK, quartets - first);
    const term = terms + 4 * TERM_SIZE * first;
    const starsEnd = min(PATTERNS + LANES * max(stars - first, 0), end);
    if (group === groups) findFirstPatterns(term, starsEnd, end);
    else findPatterns(group - groups, term, starsEnd, end);
    if (levelBytes === SHORT_BYTES) {
      sumShort(tableOf(first, 0), end);
      continue;
    }
    for (let byte = 0; byte < levelBytes; byte++) {
      sumByte(tableOf(first, byte), end, SUMS + 4 * LANES * byte);
    }
  }
  // A term adds |weight| to log p, and loses twice that.
  for (let lane = 0; lane < LANES; lane++) {
    let steps = 0.0;
    for (let byte = levelBytes - 1; byte >= 0; byte--) {
      steps = 256 * steps + (get<f64>(WORST, byte) - 2 * <f64>get<u32>(SUMS, LANES * byte + lane));
    }
    set<f64>(group + LEVELS, lane, levelStep * steps);
  }
}

// The module exports these, or the compiler would fold them into one loop.
export function findFirstPatterns(term: usize, starsEnd: usize, end: usize): void {
  writePatterns(0, term, starsEnd, end);
}

export function findPatterns(shift: usize, term: usize, starsEnd: usize, end: usize): void {
  writePatterns(shift, term, starsEnd, end);
}

/** @inline */
function writePatterns(shift: usize, term: usize, starsEnd: usize, end: usize): void {
  const one = v128.load8_splat(BITS);
  const two = v128.load8_splat(BITS, 1);
  const four = v128.load8_splat(BITS, 2);
  const eight = v128.load8_splat(BITS, 3);
  const all = v128.load8_splat(BITS, 4);
  let out = PATTERNS;
  for (; out < starsEnd; out += LANES, term += 4 * TERM_SIZE) {
    const centre = v128.and(v128.load(shift + load<u32>(term)), all);
    const a = v128.and(v128.load(shift + load<u32>(term, 4)), one);
    const b = v128.and(v128.load(shift + load<u32>(term, 12)), two);
    const c = v128.and(v128.load(shift + load<u32>(term, 20)), four);
    const d = v128.and(v128.load(shift + load<u32>(term, 28)), eight);
    v128.store(out, v128.xor(centre, v128.or(v128.or(a, b), v128.or(c, d))));
  }
  for (; out < end; out += LANES, term += 4 * TERM_SIZE) {
    const a = v128.and(unlike(shift, load<u32>(term, 0), load<u32>(term, 4)), one);
    const b = v128.and(unlike(shift, load<u32>(term, 8), load<u32>(term, 12)), two);
    const c = v128.and(unlike(shift, load<u32>(term, 16), load<u32>(term, 20)), four);
    const d = v128.and(unlike(shift, load<u32>(term, 24), load<u32>(term, 28)), eight);
    v128.store(out, v128.or(v128.or(a, b), v128.or(c, d)));
  }
}

/** @inline */
function unlike(shift: usize, one: u32, other: u32): v128 {
  return v128.xor(v128.load(shift + one), v128.load(shift + other));
}

/** Five bytes' sums just fit in the registers, so each pattern is loaded once. */
function sumShort(table: usize, end: usize): void {
  // prettier-ignore
  let both0 = i16x8.splat(0), both1 = both0, both2 = both0, both3 = both0, both4 = both0,
    odd0 = both0, odd1 = both0, odd2 = both0, odd3 = both0, odd4 = both0;
  for (let at = PATTERNS; at < end; at += LANES, table += 16 * SHORT_BYTES) {
    const pattern = v128.load(at);
    const loss0 = i8x16.swizzle(v128.load(table, 0), pattern);
    both0 = i16x8.add(both0, loss0);
    odd0 = i16x8.add(odd0, i16x8.shr_u(loss0, 8));
    const loss1 = i8x16.swizzle(v128.load(table, 16), pattern);
    both1 = i16x8.add(both1, loss1);
    odd1 = i16x8.add(odd1, i16x8.shr_u(loss1, 8));
    // Never true. It keeps V8 from loading all five first, for which it lacks the registers.
    if (table === 0) break;
    const loss2 = i8x16.swizzle(v128.load(table, 32), pattern);
    both2 = i16x8.add(both2, loss2);
    odd2 = i16x8.add(odd2, i16x8.shr_u(loss2, 8));
    const loss3 = i8x16.swizzle(v128.load(table, 48), pattern);
    both3 = i16x8.add(both3, loss3);
    odd3 = i16x8.add(odd3, i16x8.shr_u(loss3, 8));
    if (at === 0) break;
    const loss4 = i8x16.swizzle(v128.load(table, 64), pattern);
    both4 = i16x8.add(both4, loss4);
    odd4 = i16x8.add(odd4, i16x8.shr_u(loss4, 8));
  }
  addSums(SUMS, both0, odd0);
  addSums(SUMS + 4 * LANES * 1, both1, odd1);
  addSums(SUMS + 4 * LANES * 2, both2, odd2);
  addSums(SUMS + 4 * LANES * 3, both3, odd3);
  addSums(SUMS + 4 * LANES * 4, both4, odd4);
}

function sumByte(table: usize, end: usize, sums: usize): void {
  // Two lanes share 16 bits. The sum of the odd one, kept apart, is later taken out of that of both.
  let both = i16x8.splat(0);
  let odd = both;
  for (let at = PATTERNS; at < end; at += 64, table += 64) {
    const a = i8x16.swizzle(v128.load(table), v128.load(at));
    const b = i8x16.swizzle(v128.load(table, 16), v128.load(at, 16));
    const c = i8x16.swizzle(v128.load(table, 32), v128.load(at, 32));
    const d = i8x16.swizzle(v128.load(table, 48), v128.load(at, 48));
    both = i16x8.add(both, i16x8.add(i16x8.add(a, b), i16x8.add(c, d)));
    odd = i16x8.add(odd, i16x8.add(oddSum(a, b), oddSum(c, d)));
  }
  addSums(sums, both, odd);
}

/** @inline */
function addSums(sums: usize, both: v128, odd: v128): void {
  v128.store(HALVES, i16x8.sub(both, i16x8.shl(odd, 8)));
  v128.store(HALVES, odd, 16);
  for (let pair = 0; pair < LANES / 2; pair++) {
    add<u32>(sums, 2 * pair, get<u16>(HALVES, pair));
    add<u32>(sums, 2 * pair + 1, get<u16>(HALVES + 16, pair));
  }
}

/** @inline */
function oddSum(a: v128, b: v128): v128 {
  return i16x8.add(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8));
}
