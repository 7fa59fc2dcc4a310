import { mean, variance } from './moments.js';
import { plainProducts } from './spectrum/plain-products.js';
import { fitsSimd, MAX_LAG, simdLags, simdProducts } from './spectrum/simd-products.js';

/** A chain that mixes well needs few lags, and those are cheaper one by one than all by FFT. */
const DIRECT_LAGS = { plain: 128, simd: MAX_LAG };
const LAGS_PER_PASS = 4;
/** A correlation has sunk into the noise after about so many correlation times. */
const TIMES_TO_FADE = 4;

/** Gives the autocovariance at a lag, averaged over the chains, with divisor n at every lag. */
export function autocovariance(
  chains: readonly Float64Array[],
  centres: readonly number[] = chains.map(mean),
): (lag: number) => number {
  const { length } = chains[0];
  const draws = chains.length * length;
  const inSimd = fitsSimd(chains);
  const directLags = inSimd ? DIRECT_LAGS.simd : DIRECT_LAGS.plain;
  const first = new Float64Array(directLags);
  let known = 0;
  let later: Float64Array = new Float64Array();
  // The spread of the chains' means tells their correlation time, and so how many lags will be needed.
  const expectedLags = (): number =>
    (TIMES_TO_FADE * length * variance(centres) * draws) / first[0] || 0;
  function reach(lag: number): void {
    while (known <= lag && (known === 0 || Math.max(lag, expectedLags()) < directLags)) {
      // In SIMD a call has to copy the chains first, which takes as long as two passes.
      const wanted = Math.min(known === 0 ? 1 : Math.max(3 * known, expectedLags()), directLags);
      const end = LAGS_PER_PASS * Math.ceil(wanted / LAGS_PER_PASS);
      if (inSimd && simdLags(chains, centres, first.subarray(known, end), known)) known = end;
      else {
        chains.forEach((chain, index) => addLaggedProducts(chain, centres[index], known, first));
        known += LAGS_PER_PASS;
      }
    }
    if (lag < known) return;
    const lags = Math.max(2 * lag + DIRECT_LAGS.plain, expectedLags());
    later = laggedProducts(chains, centres, lags, inSimd);
  }
  return (lag) => {
    if (lag >= known && lag >= later.length) reach(lag);
    return (lag < known ? first[lag] : later[lag]) / draws;
  };
}

/** Four lags in one pass, whose sums do not wait for each other. */
function addLaggedProducts(
  chain: Float64Array,
  centre: number,
  lag: number,
  out: Float64Array,
): void {
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  let back1 = 0;
  let back2 = 0;
  let back3 = 0;
  for (let i = lag; i < chain.length; i++) {
    const draw = chain[i] - centre;
    const back0 = chain[i - lag] - centre;
    sum0 += draw * back0;
    sum1 += draw * back1;
    sum2 += draw * back2;
    sum3 += draw * back3;
    back3 = back2;
    back2 = back1;
    back1 = back0;
  }
  out[lag] += sum0;
  out[lag + 1] += sum1;
  out[lag + 2] += sum2;
  out[lag + 3] += sum3;
}

/**
 * At least the first `lags`, by the inverse transform of the summed power spectra. They are right
 * as far as the padding keeps a chain's ends from wrapping round.
 */
function laggedProducts(
  chains: readonly Float64Array[],
  centres: readonly number[],
  lags: number,
  inSimd: boolean,
): Float64Array {
  const { length } = chains[0];
  const size = 2 ** Math.ceil(Math.log2(length + Math.min(lags, length)));
  const products =
    (inSimd && simdProducts(chains, centres, size)) || plainProducts(chains, centres, size);
  return products.slice(0, Math.min(length, size - length));
}
