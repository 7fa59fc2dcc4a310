// The four Langevin kernels on a pairwise model with integer weights, at a cost of flips × degree.
// A proposal is made in place, and flipped back where it is rejected.
import { get } from '../../support/assembly/arrays';
import { drawNoise } from '../../support/assembly/noise-stage';
import { exponential } from '../../support/assembly/random';
import { cellOf } from './cell';
import { flipAll } from './flips';
import { alignments, flips, GENERATOR, LEVEL, noiseRate, sites, unit } from './layout';
import { drawFlips } from './rate-tree';
import { commit } from './record';

export * from './layout';
export { rebuild } from './flips';
export { closeTallies, isAt, readSpins } from './record';

/** DULA, and DMALA where adjusted. */
export function oneStageSteps(chain: usize, steps: i32, adjusted: bool): void {
  for (let step = 0; step < steps; step++) {
    const level = load<f64>(chain + LEVEL);
    const count = drawFlips(chain, flips);
    const forward = alignmentSum(chain, flips, count);
    const rateChange = flipAll(chain, flips, count);
    // log t(x′|x) is the sum of the flipped sites' logits, less the sum of all rates.
    const logRatio = forward - alignmentSum(chain, flips, count) - rateChange;
    conclude(chain, count, adjusted ? gainSince(chain, level) + logRatio : 0);
  }
}

/** DUPS, and DMAPS where adjusted. */
export function twoStageSteps(chain: usize, steps: i32, adjusted: bool): void {
  for (let step = 0; step < steps; step++) {
    const level = load<f64>(chain + LEVEL);
    const noisy = drawNoise(chain + GENERATOR, sites, noiseRate, flips);
    flipAll(chain, flips, noisy);
    const later = flips + 4 * <usize>noisy;
    const guided = drawFlips(chain, later);
    // (x − x′)ᵀs(z), as (x − z)ᵀs(z) + (z − x′)ᵀs(z).
    const tilt = 2 * (alignmentSum(chain, later, guided) - alignmentSum(chain, flips, noisy));
    flipAll(chain, later, guided);
    conclude(chain, noisy + guided, adjusted ? gainSince(chain, level) + tilt : 0);
  }
}

function alignmentSum(chain: usize, list: usize, count: i32): f64 {
  let sum = 0.0;
  for (let k = 0; k < count; k++) {
    sum += get<f64>(alignments, cellOf(chain, get<i32>(list, k)));
  }
  return sum;
}

function gainSince(chain: usize, level: f64): f64 {
  return unit * (load<f64>(chain + LEVEL) - level);
}

function conclude(chain: usize, count: i32, logAcceptance: f64): void {
  const rejected = logAcceptance < 0 && exponential(chain + GENERATOR) < -logAcceptance;
  if (rejected) flipAll(chain, flips, count);
  else commit(chain, flips, count);
}
