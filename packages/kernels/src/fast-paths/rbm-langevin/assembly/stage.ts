// The score's stage, which flips each site independently.
import { get, set } from '../../support/assembly/arrays';
import { highestLogit, isBelowSigmoid, mayBeBelowSigmoid } from '../../support/assembly/coin';
import { drawWords } from '../../support/assembly/random';
import { loadFour, loadSpins, signsOf } from '../../support/assembly/vectors';
import { base, bits, flips, generator, gradient, newLogits, sites, spins, stages } from './layout';
import { decay, positiveSum, SPAN, tailSum } from '../../support/assembly/logistic';

/** Read as an integer and so scaled and shifted, the float32 of U's first 16 bits is below log U. */
const LOGARITHM = memory.data<f32>([Mathf.LN2 / 8388608, -(127 + 16) * Mathf.LN2 - 0.001]);

/** Sets the new logits from the gradient. */
export function setLogits<Real>(chain: usize): void {
  const bases = v128.splat<Real>(<Real>base);
  const weight = v128.splat<Real>(<Real>stages);
  const score = chain + gradient;
  const out = chain + newLogits;
  const size = sizeof<Real>() * <usize>sites;
  for (let at: usize = 0, x = chain + spins; at < size; at += 16, x += 16 / sizeof<Real>()) {
    const alignment = v128.mul<Real>(loadSpins<Real>(x), v128.load(score + at));
    v128.store(out + at, v128.sub<Real>(bases, v128.mul<Real>(weight, alignment)));
  }
}

/** Σ softplus(new logit). The last vector is filled up with sites that add the same each time. */
export function newRateSum<Real>(chain: usize): f64 {
  let sum = 0.0;
  for (let at: usize = 0, end = sizeof<Real>() * <usize>sites; at < end; at += SPAN) {
    const size = min(end - at, SPAN);
    decay<Real>(chain + newLogits + at, size);
    sum += positiveSum<Real>(chain + newLogits + at, size) + tailSum<Real>(size);
  }
  return sum;
}

/** Lists the flips from `count` on, and gives the list's new length. */
export function drawFlips<Real>(chain: usize, logits: usize, count: i32): i32 {
  drawWords(chain + generator, bits, (sites + 1) >> 1);
  const list = chain + flips;
  for (let k = count, end = listCandidates<Real>(logits, list, count); k < end; k++) {
    const site = get<i32>(list, k);
    const drawn = get<u16>(bits, site);
    const logit = <f64>get<Real>(logits, site);
    set<i32>(list, count, site);
    // Only the rare site that its first bits leave open takes a branch.
    const isSure = i32(logit >= highestLogit(drawn));
    count += isSure;
    if (i32(mayBeBelowSigmoid(drawn, logit)) > isSure) {
      count += i32(isBelowSigmoid(drawn, logit, chain + generator));
    }
  }
  return count;
}

/** The sites whose logit may exceed log U, which all do that flip. */
function listCandidates<Real>(logits: usize, list: usize, count: i32): i32 {
  for (let first = 0; first < sites; first += 64) {
    let found: u64 = 0;
    for (let k = 0; k < 64; k += 16) {
      const site = first + k;
      const a = shortfall<Real>(logits, site);
      const b = shortfall<Real>(logits, site + 4);
      const c = shortfall<Real>(logits, site + 8);
      found |= (<u64>signsOf(a, b, c, shortfall<Real>(logits, site + 12))) << k;
    }
    found &= (<u64>-1) >> max(0, first + 64 - sites);
    for (; found !== 0; found &= found - 1) set<i32>(list, count++, first + <i32>ctz(found));
  }
  return count;
}

/** For four sites, a little less than log U − logit. @inline */
function shortfall<Real>(logits: usize, site: i32): v128 {
  const drawn = f32x4.convert_i32x4_s(v128.load16x4_u(bits + 2 * site));
  const scaled = f32x4.mul(f32x4.convert_i32x4_s(drawn), v128.load32_splat(LOGARITHM));
  const logarithms = f32x4.add(scaled, v128.load32_splat(LOGARITHM, 4));
  return f32x4.sub(logarithms, loadFour<Real>(logits + sizeof<Real>() * site));
}
