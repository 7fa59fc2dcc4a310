import { SMALLEST_ETA } from './eta-scale.js';
import type { Phase } from './tuner.js';

/** All phases at one η. */
export interface Trial {
  readonly eta: number;
  /** The mean Hamming jump of a step. */
  readonly jump: number;
}

/** Well above the 1% under which a run warns. */
const LEAST_ACCEPTANCE = 0.03;

function perStep(
  phases: readonly Phase<number>[],
  chains: number,
  count: (phase: Phase<number>) => number,
): number {
  const steps = chains * phases.reduce((sum, phase) => sum + phase.steps, 0);
  return phases.reduce((sum, phase) => sum + count(phase), 0) / steps;
}

export function accepts(phases: readonly Phase<number>[], chains: number): boolean {
  return perStep(phases, chains, ({ counters }) => counters.accepted) >= LEAST_ACCEPTANCE;
}

/** Whether the last phase's η accepts overall, and in that phase as far as its length can tell. */
export function stillAccepts(done: readonly Phase<number>[], chains: number): boolean {
  const { setting, counters, steps } = done[done.length - 1];
  const own = done.filter((phase) => phase.setting === setting);
  return accepts(own, chains) && counters.accepted + 1 >= LEAST_ACCEPTANCE * steps * chains;
}

/** The η that were tried and that accept, the farthest jump first. Where none does, the smallest. */
export function rankTrials(phases: readonly Phase<number>[], chains: number): Trial[] {
  const etas = [...new Set(phases.map(({ setting }) => setting))];
  const trials = etas.flatMap((eta) => {
    const own = phases.filter(({ setting }) => setting === eta);
    if (!accepts(own, chains)) return [];
    // A fraction of one unseen flip in each phase decides among η at which nothing moved.
    const flips = ({ counters, steps }: Phase<number>): number =>
      counters.flips + (Math.exp(-2 / eta) * counters.accepted) / (steps * chains);
    return [{ eta, jump: perStep(own, chains, flips) }];
  });
  if (trials.length === 0) return [{ eta: Math.min(...etas), jump: 0 }];
  return trials.sort((a, b) => b.jump - a.jump);
}

/** For when the η of choice does not accept: the latest that did, or else the smallest of all. */
export function fallbackEta(done: readonly Phase<number>[], chains: number): number {
  return done.filter((phase) => accepts([phase], chains)).at(-1)?.setting ?? SMALLEST_ETA;
}
