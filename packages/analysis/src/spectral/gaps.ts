import { indexOfLargest } from '../dense/vectors.js';
import type { OnProgress } from '../progress.js';
import { equilibriumOf, type Equilibrium } from '../stationary/equilibrium.js';
import type { MarkovChain } from '../transition/markov-chain.js';
import { power } from '../transition/product.js';
import { ritzValues, type Complex, type Operator, type RitzValue } from './arnoldi.js';
import { afterClock, modulusGap, nearestPeriod, reciprocal } from './eigenvalues.js';
import { operatorsOf } from './operators.js';

/** A gap, or why there is no figure for it. */
export type Gap = number | 'periodic' | 'out-of-range' | 'unresolved';

export interface Gaps {
  /** 1 − Re λ₂. */
  readonly real: Gap;
  /** 1 − max |λ|. */
  readonly absolute: Gap;
  /** An estimate of the first gap that is unresolved, of unknown accuracy. */
  readonly rough?: number;
}

const SMALLEST_GAP = 1e-300;
/** A Ritz value has converged once its residual is this share of what is asked about. */
const CONVERGED = 1e-10;
const AGREEMENT = 1e-7;
const NEARLY_EXACT = 1e-11;
const MAX_RERUNS = 5;
/** An eigenvalue this near the unit circle, beside its distance from 1, is found from a power of P. */
const NEARLY_PERIODIC = 1e-5;
const MAX_POWERS = 3;

export function gapsOf(
  chain: MarkovChain,
  equilibrium: Equilibrium,
  onProgress: OnProgress,
  powersLeft = MAX_POWERS,
): Gaps {
  const { laplacian, inverse } = operatorsOf(equilibrium);
  const reversible = equilibrium.factors.isReversible();
  const runs: ReturnType<typeof slowGaps>[] = [];
  const slowRun = (seed: number): (typeof runs)[number] =>
    (runs[seed] ??= slowGaps(inverse, seed, chain.clock));
  const isSure = (gap: number, rerun: (seed: number) => unknown): boolean =>
    reversible || repeats(gap, rerun);

  const slow = slowRun(0);
  if (!slow) return { real: 'unresolved', absolute: 'unresolved' };
  const { real } = slow;
  if (!(real >= SMALLEST_GAP)) return { real: 'out-of-range', absolute: 'out-of-range' };
  if (!isSure(real, (seed) => slowRun(seed)?.real))
    return { real: 'unresolved', absolute: 'unresolved', rough: real };

  // A clock maps the smallest real part of μ to the largest modulus, so nothing else can compete.
  const absolute =
    chain.clock === undefined ? oscillation(laplacian, 0, slow.absolute) : slow.absolute;
  if (typeof absolute === 'number') {
    const sure = isSure(absolute, (seed) =>
      absolute === slow.absolute
        ? slowRun(seed)?.absolute
        : oscillation(laplacian, seed, slow.absolute),
    );
    return sure ? { real, absolute } : { real, absolute: 'unresolved', rough: absolute };
  }
  if (!absolute || powersLeft === 0) return { real, absolute: 'unresolved' };

  const { period } = absolute;
  const powered = power(chain, period, onProgress);
  const poweredEquilibrium = equilibriumOf(powered, indexOfLargest(equilibrium.logLaw), onProgress);
  if (!poweredEquilibrium) return { real, absolute: 'periodic' };
  const ofPower = gapsOf(powered, poweredEquilibrium, onProgress, powersLeft - 1).absolute;
  if (typeof ofPower !== 'number') return { real, absolute: ofPower };
  return { real, absolute: Math.min(real, -Math.expm1(Math.log1p(-ofPower) / period)) };
}

/**
 * Without symmetry a small residual proves nothing, since rounding alone can move an eigenvalue far.
 * Runs from other starts round otherwise. One settles it if it agrees all but exactly.
 */
function repeats(gap: number, rerun: (seed: number) => unknown): boolean {
  for (let seed = 1; seed <= MAX_RERUNS; seed++) {
    const other = rerun(seed);
    if (typeof other !== 'number' || !(Math.abs(other - gap) <= AGREEMENT * gap)) return false;
    if (Math.abs(other - gap) <= NEARLY_EXACT * gap) break;
  }
  return true;
}

/** The least 1 − Re λ, and the least 1 − |λ| among the eigenvalues that I − P's inverse shows well. */
function slowGaps(
  inverse: Operator,
  seed: number,
  clock?: number,
): { real: number; absolute: number } | undefined {
  const size = inverse.excluded.length;
  const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);
  for (const values of ritzValues(inverse, seed)) {
    const dominant = Math.max(...values.map(modulus));
    if (dominant === Infinity) return { real: 0, absolute: 0 };
    // A chain on n states has |μ| ≤ n Re μ (Dmitriev and Dynkin), so smaller values cannot win.
    const candidates = values
      .filter((value) => modulus(value) * size >= dominant)
      .map((value) => {
        const ofMove = reciprocal(value);
        const mu = clock === undefined ? ofMove : afterClock(ofMove, clock);
        const converged = value.residual <= CONVERGED * modulus(value);
        return { mu, converged, isDominant: modulus(value) === dominant };
      })
      .sort((a, b) => a.mu.re - b.mu.re);
    const [slowest] = candidates;
    // Those near the unit circle but far from 1 are left to `oscillation`.
    const wellSeen = candidates.filter(({ mu }) => !isNearlyPeriodic(mu));
    const [widest] = wellSeen.sort((a, b) => modulusGap(a.mu) - modulusGap(b.mu));
    const needed = candidates.filter(
      (c) => c === slowest || c.isDominant || (c === widest && clock),
    );
    if (!needed.every(({ converged }) => converged)) continue;
    const seen = wellSeen.find(({ converged }) => converged);
    const real = slowest.mu.re;
    return { real, absolute: Math.min(real, seen ? modulusGap(seen.mu) : 1) };
  }
  return undefined;
}

function isNearlyPeriodic(mu: Complex): boolean {
  return Math.abs(modulusGap(mu)) < NEARLY_PERIODIC * Math.hypot(mu.re, mu.im);
}

/** Eigenvalues this much nearer to 1 than the farthest are rounding here. The inverse shows them. */
const NEAR_ONE = 1e-7;

/** The smaller of `known` and the negative or complex eigenvalues' gap, or the power that shows it. */
function oscillation(
  laplacian: Operator,
  seed: number,
  known: number,
): number | { period: number } | undefined {
  let outermost: RitzValue | undefined;
  for (const values of ritzValues(laplacian, seed)) {
    const farthest = Math.max(...values.map(({ re, im }) => Math.hypot(re, im)));
    [outermost] = values
      .filter(({ re, im, residual }) => re > 1 || im > 3 * residual + NEAR_ONE * farthest)
      .sort((a, b) => modulusGap(a) - modulusGap(b));
    if (!outermost) return known;
    const gap = modulusGap(outermost);
    const { residual } = outermost;
    if (gap - 10 * residual - 1e-13 * farthest > known) return known;
    if (isNearlyPeriodic(outermost)) {
      if (residual < NEARLY_PERIODIC) return { period: nearestPeriod(outermost) };
    } else if (residual <= CONVERGED * gap) {
      return Math.min(gap, known);
    }
  }
  // A cluster at the negative end is slow to resolve, but lies at the positive end of P².
  return outermost && outermost.re > 1 ? { period: 2 } : undefined;
}
