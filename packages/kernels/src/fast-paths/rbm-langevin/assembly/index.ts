// The four Langevin kernels with the Stein score on a restricted Boltzmann machine. A flip changes
// every score, so a step works on whole vectors, with SIMD. Each has one gradient, which all chains
// take together: first each chain moves, then come the gradients, then each chain concludes.
import { add, get, set } from '../../support/assembly/arrays';
import { drawNoise } from '../../support/assembly/noise-stage';
import { exponential } from '../../support/assembly/random';
import { setGradients } from './gradient';
import { activate, flipListed, newLevel } from './hidden-units';
import {
  ACCEPTED,
  adjusted,
  chainSize,
  figures,
  flips,
  FLIPS,
  generator,
  gradient,
  LEVEL,
  LISTED,
  logits,
  lowestThetas,
  newLogits,
  newThetas,
  noiseRate,
  paddedHidden,
  RATE_SUM,
  rounded,
  sites,
  spins,
  SQUARED_FLIPS,
  stages,
  thetas,
} from './layout';
import { drawFlips, newRateSum, setLogits } from './stage';

export { tabulateLogits } from '../../support/assembly/coin';
export * from './layout';
export { count, spinSum } from './record';

/** One step of each chain from `first` up to `end`. */
export function step(first: usize, end: usize): void {
  if (rounded) stepIn<f32>(first, end);
  else stepIn<f64>(first, end);
}

/** Sets all that those chains keep from their spins. */
export function rebuild(first: usize, end: usize): void {
  if (rounded) rebuildIn<f32>(first, end);
  else rebuildIn<f64>(first, end);
}

function stepIn<Real>(first: usize, end: usize): void {
  for (let chain = first; chain < end; chain += chainSize) {
    const listed =
      stages === 1
        ? drawFlips<Real>(chain, chain + logits, 0)
        : drawNoise(chain + generator, sites, noiseRate, chain + flips);
    set<f64>(chain + figures, LISTED, listed);
    flipListed<Real>(chain, 0, listed, chain + thetas);
    activate<Real>(chain, true, stages === 1);
  }
  setGradients<Real>(first, end);
  for (let chain = first; chain < end; chain += chainSize) {
    const listed = <i32>get<f64>(chain + figures, LISTED);
    if (stages === 1) concludeOneStage<Real>(chain, listed);
    else concludeTwoStages<Real>(chain, listed);
  }
}

/** The spins are at x′. log t(x′|x) is the sum of the flipped sites' logits, less Σ softplus(logit). */
function concludeOneStage<Real>(chain: usize, listed: i32): void {
  setLogits<Real>(chain);
  const rateSum = adjusted ? newRateSum<Real>(chain) : 0;
  let logRatio = get<f64>(chain + figures, RATE_SUM) - rateSum;
  for (let k = 0; k < listed; k++) {
    const site = get<i32>(chain + flips, k);
    logRatio += <f64>get<Real>(chain + newLogits, site) - <f64>get<Real>(chain + logits, site);
  }
  if (conclude<Real>(chain, listed, listed, logRatio)) keepStage<Real>(chain, rateSum);
}

/** The spins are at z. */
function concludeTwoStages<Real>(chain: usize, noisy: i32): void {
  setLogits<Real>(chain);
  const listed = drawFlips<Real>(chain, chain + newLogits, noisy);
  // (x − x′)ᵀs(z), as (x − z)ᵀs(z) + (z − x′)ᵀs(z).
  const tilt = 2 * (alignmentSum<Real>(chain, noisy, listed) - alignmentSum<Real>(chain, 0, noisy));
  flipListed<Real>(chain, noisy, listed, chain + newThetas);
  activate<Real>(chain, false, true);
  conclude<Real>(chain, listed, listed - 2 * listedTwice(chain + flips, noisy, listed), tilt);
}

function alignmentSum<Real>(chain: usize, from: i32, to: i32): f64 {
  let sum = 0.0;
  for (let k = from; k < to; k++) {
    const site = get<i32>(chain + flips, k);
    sum += <f64>get<i8>(chain + spins, site) * <f64>get<Real>(chain + gradient, site);
  }
  return sum;
}

/** How many sites two ascending lists share, the second of which starts at `middle`. */
function listedTwice(list: usize, middle: i32, end: i32): i32 {
  let shared = 0;
  for (let i = 0, j = middle; i < middle && j < end;) {
    const difference = get<i32>(list, i) - get<i32>(list, j);
    shared += i32(difference === 0);
    i += i32(difference <= 0);
    j += i32(difference >= 0);
  }
  return shared;
}

/** Keeps the proposal or flips it back. `logRatio` is all of log A but the gain in log p. */
function conclude<Real>(chain: usize, listed: i32, moves: i32, logRatio: f64): bool {
  const level = newLevel(chain);
  const logAcceptance =
    adjusted && moves > 0 ? level - get<f64>(chain + figures, LEVEL) + logRatio : 0;
  if (logAcceptance < 0 && exponential(chain + generator) < -logAcceptance) {
    for (let k = 0; k < listed; k++) {
      const site = get<i32>(chain + flips, k);
      set<i8>(chain + spins, site, -get<i8>(chain + spins, site));
    }
    return false;
  }
  keepThetas<Real>(chain, level);
  add<f64>(chain + figures, ACCEPTED, 1);
  add<f64>(chain + figures, FLIPS, moves);
  add<f64>(chain + figures, SQUARED_FLIPS, <f64>moves * <f64>moves);
  return true;
}

function keepThetas<Real>(chain: usize, level: f64): void {
  memory.copy(chain + thetas, chain + newThetas, sizeof<Real>() * paddedHidden);
  set<f64>(chain + figures, LEVEL, level);
}

function keepStage<Real>(chain: usize, rateSum: f64): void {
  memory.copy(chain + logits, chain + newLogits, sizeof<Real>() * sites);
  set<f64>(chain + figures, RATE_SUM, rateSum);
}

/** Flips up from all spins at −1. */
function rebuildIn<Real>(first: usize, end: usize): void {
  for (let chain = first; chain < end; chain += chainSize) {
    let listed = 0;
    for (let site = 0; site < sites; site++) {
      if (get<i8>(chain + spins, site) > 0) set<i32>(chain + flips, listed++, site);
      set<i8>(chain + spins, site, -1);
    }
    flipListed<Real>(chain, 0, listed, lowestThetas);
    activate<Real>(chain, true, true);
    keepThetas<Real>(chain, newLevel(chain));
  }
  setGradients<Real>(first, end);
  for (let chain = first; chain < end; chain += chainSize) {
    setLogits<Real>(chain);
    keepStage<Real>(chain, newRateSum<Real>(chain));
  }
}
