// Rough costs, which decide only how many threads start and how evenly the progress bar moves.
import type { AnalysisOptions, OnProgress, Scope } from '@cubewalk/analysis/exact';
import { stateSpace, type Kernel, type Model } from '@cubewalk/core';

type Task = Parameters<OnProgress>[0];

export interface Effort {
  readonly seconds: Readonly<Record<Task, number>>;
  /** An adjusted kernel's bounds also need its proposal's contraction. */
  readonly contractions: number;
  readonly bytes: number;
}

/** The most matrices that one cell holds at a time. */
const MATRICES = 10;

export function effortOf(
  model: Model,
  kernel: Kernel,
  scope: Scope,
  { contraction, bounds }: AnalysisOptions,
): Effort {
  const full = scope === 'full';
  const { dimension } = model;
  const size = full ? stateSpace(model).size : dimension + 1;
  const adjusted = 'proposal' in kernel;
  const perCube =
    'schedule' in kernel ? 0 : full ? (adjusted && kernel.proposal.u ? 3e-10 : 0) : 3e-9;
  const contractions = !full ? 0 : bounds && adjusted ? 2 : bounds || contraction ? 1 : 0;
  return {
    seconds: {
      matrix: 3e-8 * size ** 2 + perCube * size ** 3,
      'stationary law': 0.005 + 1e-7 * size ** 2 + 6e-11 * size ** 3,
      contraction: contractions * 3e-7 * dimension * size ** 2,
    },
    contractions,
    bytes: MATRICES * 8 * size ** 2,
  };
}

export function totalSeconds({ seconds }: Effort): number {
  return Object.values(seconds).reduce((a, b) => a + b);
}

const SMALLEST_STEP = 0.002;

/** Turns the progress of each task into that of the whole cell, which never goes back. */
export function overallProgress(effort: Effort, report: (fraction: number) => void): OnProgress {
  const done = { matrix: 0, 'stationary law': 0, contraction: 0 };
  let contractionsDone = 0;
  let reported = 0;
  return (task, fraction) => {
    const isContraction = task === 'contraction';
    const share = isContraction ? (contractionsDone + fraction) / effort.contractions : fraction;
    if (isContraction && fraction === 1) contractionsDone++;
    done[task] = Math.max(done[task], share);
    const seconds = Object.entries(done).map(([name, part]) => part * effort.seconds[name as Task]);
    const overall = seconds.reduce((a, b) => a + b) / totalSeconds(effort);
    if (overall >= reported + SMALLEST_STEP) report((reported = overall));
  };
}
