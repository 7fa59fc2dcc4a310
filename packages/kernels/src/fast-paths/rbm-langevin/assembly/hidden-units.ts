// θ = b + Wx follows the flips, in sums without rounding, so it cannot drift: integers of 32
// bits beside float32, and else doubles that JavaScript has made exact.
import { get, set } from '../../support/assembly/arrays';
import { addRows, STRIP_SIZE } from '../../support/assembly/rows';
import { isSingle, loadSpins, sumOf, wordsAsPair } from '../../support/assembly/vectors';
import {
  figures,
  flips,
  hidden,
  HIDDEN_LEVEL,
  matrix,
  newThetas,
  paddedHidden,
  power,
  sites,
  spins,
  tanhs,
  thetaStep,
  visibleBias,
} from './layout';
import { ABOVE, BELOW, decay, SPAN, tailSum } from '../../support/assembly/logistic';

/** Rows are added so many at a time, which the processor can still fetch ahead. */
const ROWS_PER_PASS = 16;
const LISTS = memory.data(8 * ROWS_PER_PASS) + 4 * ROWS_PER_PASS;
/** 2θ, for some of the units. */
const LOGITS = memory.data(<i32>SPAN, 16);

/** Makes a stretch of the listed flips, and sets the new θ from the one at `source`. */
export function flipListed<Real>(chain: usize, from: i32, to: i32, source: usize): void {
  const size = sizeof<Real>() * <usize>paddedHidden;
  const out = chain + newThetas;
  do {
    let downs = LISTS;
    let ups = LISTS;
    for (const end = min(from + ROWS_PER_PASS, to); from < end; from++) {
      const site = get<i32>(chain + flips, from);
      const spin = <i32>get<i8>(chain + spins, site);
      set<i8>(chain + spins, site, <i8>-spin);
      store<u32>(select(downs - 4, ups, spin > 0), matrix + size * site);
      downs -= 2 * (1 + spin);
      ups += 2 * (1 - spin);
    }
    for (let at: usize = 0; at < size; at += STRIP_SIZE) {
      if (isSingle<Real>()) addRows<i32>(source + at, out + at, at, LISTS, ups, downs, LISTS);
      else addRows<f64>(source + at, out + at, at, LISTS, ups, downs, LISTS);
    }
    source = out;
  } while (from < to);
}

/** From the new θ, sets tanh θ, or Σⱼ log 2cosh θⱼ, or both. */
export function activate<Real>(chain: usize, setsTanhs: bool, setsLevel: bool): void {
  // The last vector is filled up with units at θ = 0, each of which adds log 2.
  let level = -Math.LN2 * <f64>(-hidden & (16 / sizeof<Real>() - 1));
  for (let at: usize = 0, end = sizeof<Real>() * <usize>hidden; at < end; at += SPAN) {
    const size = min(end - at, SPAN);
    setUnitLogits<Real>(chain + newThetas + at, size);
    decay<Real>(LOGITS, size);
    if (setsTanhs) setTanhs<Real>(size, chain + tanhs + at);
    // log 2cosh θ = |θ| + log(1 + e^−2|θ|).
    if (setsLevel) level += sizeSum<Real>(chain + newThetas + at, size) + tailSum<Real>(size);
  }
  set<f64>(chain + figures, HIDDEN_LEVEL, level);
}

function setUnitLogits<Real>(thetas: usize, size: usize): void {
  const scale = v128.splat<Real>(<Real>(2 * thetaStep));
  for (let at: usize = 0; at < size; at += 16) {
    const sums = v128.load(thetas + at);
    const steps = isSingle<Real>() ? f32x4.convert_i32x4_s(sums) : sums;
    v128.store(at, v128.mul<Real>(steps, scale), LOGITS);
  }
}

/** Σ |θ|, which float32 would round too much. */
function sizeSum<Real>(thetas: usize, size: usize): f64 {
  let sums = f64x2.splat(0);
  for (const end = thetas + size; thetas < end; thetas += 16) {
    const steps = v128.load(thetas);
    sums = f64x2.add(sums, isSingle<Real>() ? wordsAsPair(i32x4.abs(steps)) : f64x2.abs(steps));
  }
  return thetaStep * sumOf(sums);
}

function setTanhs<Real>(size: usize, out: usize): void {
  for (let at: usize = 0; at < size; at += 16) {
    const above = v128.load(at, ABOVE);
    const below = v128.load(at, BELOW);
    const logits = v128.load(at, LOGITS);
    const sign = v128.xor(logits, v128.abs<Real>(logits));
    const sizes = v128.div<Real>(v128.sub<Real>(below, above), v128.add<Real>(below, above));
    v128.store(out + at, v128.xor(sizes, sign));
  }
}

/** log p without its constant, at the present spins, once they are activated. */
export function newLevel(chain: usize): f64 {
  let total = f64x2.splat(0);
  for (let x = chain + spins, bias = visibleBias, end = x + sites; x < end; x += 2, bias += 16) {
    total = f64x2.add(total, f64x2.mul(loadSpins<f64>(x), v128.load(bias)));
  }
  return power * (sumOf(total) + get<f64>(chain + figures, HIDDEN_LEVEL));
}
