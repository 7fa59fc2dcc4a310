import FFT from 'fft.js';
import { isConstant, mean, variance } from './moments.js';

/** A chain that mixes well needs few lags, and those are cheaper one by one than all by FFT. */
const DIRECT_LAGS = 128;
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
  const first = new Float64Array(DIRECT_LAGS);
  let known = 0;
  let later: Float64Array = new Float64Array();
  // The spread of the chains' means tells their correlation time, and so how many lags will be needed.
  const expectedLags = (): number =>
    (TIMES_TO_FADE * length * variance(centres) * draws) / first[0] || 0;
  function reach(lag: number): void {
    while (known <= lag && (known === 0 || Math.max(lag, expectedLags()) < DIRECT_LAGS)) {
      chains.forEach((chain, index) => addLaggedProducts(chain, centres[index], known, first));
      known += LAGS_PER_PASS;
    }
    if (lag < known) return;
    later = laggedProducts(chains, centres, Math.max(2 * lag + DIRECT_LAGS, expectedLags()));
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
): Float64Array {
  const { length } = chains[0];
  const size = 2 ** Math.ceil(Math.log2(length + Math.min(lags, length)));
  const fft = transformOf(size);
  const padded = new Float64Array(size);
  const spectrum = new Float64Array(2 * size);
  const power = new Float64Array(size);
  for (const [index, chain] of chains.entries()) {
    if (isConstant(chain)) continue;
    fft.realTransform(spectrum, centred(chain, centres[index], padded));
    addPower(spectrum, power);
  }
  for (let k = 1; k < size / 2; k++) power[size - k] = power[k];
  // The power is real and even, so its inverse transform is its forward one over the size.
  fft.realTransform(spectrum, power);
  const products = new Float64Array(Math.min(length, size - length));
  for (let lag = 0; lag < products.length; lag++) products[lag] = spectrum[2 * lag] / size;
  return products;
}

function centred(chain: Float64Array, centre: number, out: Float64Array): Float64Array {
  for (let i = 0; i < chain.length; i++) out[i] = chain[i] - centre;
  return out;
}

/** Up to the middle frequency, beyond which it mirrors itself. */
function addPower(spectrum: Float64Array, power: Float64Array): void {
  for (let k = 0; 2 * k <= power.length; k++) {
    power[k] += spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1];
  }
}

let latest: WeakRef<FFT> | undefined;

/** Its tables cost as much as several transforms, and a summary asks for the same size many times. */
function transformOf(size: number): FFT {
  const kept = latest?.deref();
  const fft = kept?.size === size ? kept : new FFT(size);
  latest = new WeakRef(fft);
  return fft;
}
