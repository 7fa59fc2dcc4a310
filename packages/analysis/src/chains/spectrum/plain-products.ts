// Lagged products by a Fourier transform in JavaScript.
import FFT from 'fft.js';
import { isConstant } from '../moments.js';

/** Those of all `size` lags, with the chains padded to that. */
export function plainProducts(
  chains: readonly Float64Array[],
  centres: readonly number[],
  size: number,
): Float64Array {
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
  for (let lag = 0; lag < size; lag++) power[lag] = spectrum[2 * lag] / size;
  return power;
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
