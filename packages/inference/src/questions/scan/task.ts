import type { Progress, Seed, Target } from '@cubewalk/core';
import type { Stop } from '../../cross-check/allowance.js';
import type { Observables } from '../../observables/observables.js';
import type { Problem } from '../../problem/problem.js';

/** A scan's request, with its defaults. */
export interface Task {
  readonly problem: Problem;
  readonly target: Target;
  /** The temperature that `target` is at already. */
  readonly openedAt: number;
  readonly temperatures: readonly number[];
  /** All variables, the fixed ones included. */
  readonly sites: number;
  readonly observe: Observables;
  readonly seed: Seed;
  readonly chains?: number;
  /** Of each chain at each temperature. With it, no choice depends on the clock. */
  readonly draws?: number;
  /** What the scan plans with: its time limit, or the default. */
  readonly seconds: number;
  /** No time limit was given, so it ends once its errors are small. */
  readonly endsEarly: boolean;
  readonly stop: Stop;
  readonly onProgress?: (progress: Progress) => void;
}
