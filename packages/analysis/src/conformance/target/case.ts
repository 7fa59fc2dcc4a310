import { isTarget, type Model, type Spins, type Target } from '@cubewalk/core';
import type { Case } from '../rule.js';
import { moved } from '../states.js';

export interface TargetCase extends Case {
  /** Only `dimension` and the traits are sure to be there: the model may be a score alone. */
  readonly target: Target;
  readonly states: readonly Spins[];
  /** Builds the model anew, as each thread does. */
  readonly rebuild?: () => Model;
}

/** Selects the cases with a log p that declare a capability. */
export function declaring(
  capability: keyof Target,
): (cases: readonly TargetCase[]) => TargetCase[] {
  return (cases) => cases.filter(({ target }) => isTarget(target) && target[capability]);
}

/** A move's gain from two calls of `logProb`. `size` grows with what their rounding can do to it. */
export function trueGain(
  target: Target,
  x: Spins,
  site: number,
  value?: number,
): { gain: number; size: number } {
  const [before, after] = [
    target.logProb(x.slice()),
    target.logProb(moved(target, x, site, value)),
  ];
  return { gain: after - before, size: 1 + (Math.abs(before) + Math.abs(after)) / 1000 };
}
