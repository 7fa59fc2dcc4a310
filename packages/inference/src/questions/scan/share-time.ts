// Spends a scan's time in rounds, and gives more of each to the temperatures with the larger errors.
import { secondsLeft } from '../../cross-check/allowance.js';
import type { Run } from './runs.js';
import type { Task } from './task.js';
import type { Estimates } from './thermodynamics.js';

/** Shares of the time: warm-up, and then the rounds of draws. Some warm-ups tune a ladder or a step size. */
const WARMUP = { plain: 0.08, tuned: 0.2 };
const ROUNDS = [0.12, 0.3, 0.58];
const WARMUP_OF_FIXED_RUN = 0.25;
/** Without a time limit, the first stretch of a temperature takes at most so many seconds. */
const LONGEST_OPENING = 0.1;
/** The relative error at which a scan without a time limit ends. */
const SMALL_ERROR = 0.005;
const MARGIN = 1.3;
/** No run gets more than so many times the median run's time, or less than that over the same. */
const WIDEST_RATIO = 12;
/** Where a curve is under this share of its peak, its error counts against that share. */
const FLOOR = 0.1;
/** The two with the largest relative errors. */
const VARIANCES = ['specificHeat', 'susceptibility'] as const;

export async function spendTime(task: Task, runs: readonly Run[], isTuned: boolean): Promise<void> {
  const { draws, stop, endsEarly } = task;
  if (draws !== undefined) {
    for (const run of runs) {
      await run.warmUp({ draws: WARMUP_OF_FIXED_RUN * draws });
      await run.draw({ draws });
    }
    return;
  }
  /** Each takes its share of what is left of a round, so that an overrun falls on all alike. */
  async function round(
    share: number,
    weights: readonly number[],
    work: (run: Run, seconds: number) => Promise<void>,
    most: readonly number[],
  ): Promise<void> {
    const afterwards = (1 - share) * secondsLeft(stop);
    let rest = weights.reduce((sum, weight) => sum + weight);
    for (const [k, run] of runs.entries()) {
      const seconds = (Math.max(0, secondsLeft(stop) - afterwards) * weights[k]) / rest;
      if (weights[k] > 0 && most[k] > 0) await work(run, Math.min(seconds, most[k]));
      rest -= weights[k];
    }
  }
  const equal = runs.map(() => 1);
  const opening = runs.map(({ temperatures }) =>
    endsEarly ? LONGEST_OPENING * temperatures.length * (isTuned ? 2 : 1) : Infinity,
  );
  const warmup = isTuned ? WARMUP.tuned : WARMUP.plain;
  await round(warmup, equal, (run, seconds) => run.warmUp({ seconds }), opening);

  const draw = (run: Run, seconds: number): Promise<void> => run.draw({ seconds });
  await round(ROUNDS[0], equal, draw, opening);
  for (let index = 1; index < ROUNDS.length && secondsLeft(stop) > 0; index++) {
    const needs = needsOf(runs);
    for (const run of runs)
      if (run.doubts().some((doubt) => doubt?.kind === 'disagree')) run.forget();
    const share = ROUNDS[index] / ROUNDS.slice(index).reduce((sum, each) => sum + each);
    const all = runs.reduce((sum, { seconds }) => sum + seconds, share * secondsLeft(stop));
    const total = needs.reduce((sum, { weight }) => sum + weight, 0);
    const weights = needs.map(({ weight }, k) =>
      Math.max((weight * all) / total - runs[k].seconds, endsEarly ? all / runs.length / 100 : 0),
    );
    const most = needs.map(({ seconds }) => (endsEarly ? seconds : Infinity));
    await round(share, weights, draw, most);
  }
}

/** By run: its claim on the time, and the further seconds that would make its errors small. */
function needsOf(runs: readonly Run[]): { weight: number; seconds: number }[] {
  const estimates = runs.map(({ series }) => series.map((one) => one.estimates()));
  const peaks = VARIANCES.map((name) =>
    estimates.flat().reduce((peak, each) => Math.max(peak, each[name].mean ?? 0), 0),
  );
  const errorsOf = (each: Estimates): number[] =>
    VARIANCES.map((name, k) => {
      const { mean, standardError } = each[name];
      return standardError ? standardError / Math.max(mean ?? 0, FLOOR * peaks[k]) : 0;
    });
  // An error falls with the root of the time.
  const totals = runs.map(
    (run, k) => run.seconds * (Math.max(...estimates[k].flatMap(errorsOf)) / SMALL_ERROR) ** 2,
  );
  const known = totals.filter((total) => total > 0).sort((a, b) => a - b);
  const median = known[known.length >> 1] ?? 1;
  return runs.map((run, k) => {
    const kinds = run.doubts().flatMap((doubt) => doubt?.kind ?? []);
    const isSlow = kinds.some((kind) => kind !== 'still');
    const weight = isSlow ? Math.max(totals[k], (WIDEST_RATIO / 2) * median) : totals[k];
    const lacking = totals[k] > run.seconds ? MARGIN * totals[k] - run.seconds : 0;
    return {
      weight: Math.max(median / WIDEST_RATIO, Math.min(weight, WIDEST_RATIO * median)),
      seconds: kinds.length > 0 ? Infinity : lacking,
    };
  });
}
