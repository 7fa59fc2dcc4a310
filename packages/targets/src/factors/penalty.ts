// Where p vanishes, the kernels need a finite value instead. Any gives the right law on the feasible
// draws. Too mild a one leaves few such draws, and too harsh a one walls the chains in, since a
// single flip often leads from one feasible state to the next only through an infeasible one.
// So each barred entry gets its break-even value less a margin, which a short pilot run tunes.
import type { ReadOptions } from '@cubewalk/core';
import { List } from '../support/list.js';
import { factorCount, type Factors } from './factors.js';
import { LEAST_MARGIN, tuneMargin } from './pilot.js';
import { breakEvenValues, type Barred } from './repair.js';
import type { Incidence } from './tracker.js';

export type PenaltySettings = Pick<ReadOptions, 'temperature' | 'penalty'>;

export interface Penalised {
  /** With finite values throughout. */
  readonly factors: Factors;
  /** The entries where p vanishes. */
  readonly barred: Int32Array;
  /** The factors that hold a barred entry. */
  readonly constraints: Int32Array;
  /** How far a barred entry lies below its factor's best, at the least and at the most. */
  readonly penalties: readonly [number, number];
}

/** The same for the same model, so that every thread samples one law. Nothing if p has no zero. */
export function penalise(
  exact: Factors,
  incidence: Incidence,
  { temperature = 1, penalty }: PenaltySettings,
): Penalised | undefined {
  const barred = findBarred(exact);
  if (barred.entries.length === 0) return undefined;
  const constraints = barred.factors.filter((f, k) => f !== barred.factors[k - 1]);
  const factors = { ...exact, values: exact.values.slice() };
  const setBelow = (levels: Float64Array, depth: number): void => {
    for (let k = 0; k < levels.length; k++) factors.values[barred.entries[k]] = levels[k] - depth;
  };
  const best = bestValues(exact, barred);
  if (penalty === undefined) {
    const breakEven = breakEvenValues(exact, barred, temperature);
    const setMargin = (margin: number): void => setBelow(breakEven, temperature * margin);
    // Were each constraint broken with odds e^−margin, this would leave about half of all draws.
    const guess = Math.log1p(constraints.length) + LEAST_MARGIN;
    setMargin(
      tuneMargin({ exact, factors, incidence, constraints, temperature, setMargin }, guess) ??
        guess,
    );
  } else setBelow(best, penalty);
  const sizes = best.map((value, k) => value - factors.values[barred.entries[k]]);
  const least = sizes.reduce((a, b) => Math.min(a, b));
  const most = sizes.reduce((a, b) => Math.max(a, b));
  return { factors, barred: barred.entries, constraints, penalties: [least, most] };
}

function findBarred(factors: Factors): Barred {
  const [entries, holders] = [new List(Int32Array), new List(Int32Array)];
  for (let f = 0; f < factorCount(factors); f++) {
    for (let entry = factors.valueStarts[f]; entry < factors.valueStarts[f + 1]; entry++) {
      if (factors.values[entry] > -Infinity) continue;
      entries.push(entry);
      holders.push(f);
    }
  }
  return { entries: entries.take(), factors: holders.take() };
}

/** For each barred entry, the highest value of its factor. */
function bestValues({ values, valueStarts }: Factors, barred: Barred): Float64Array {
  let best = 0;
  return Float64Array.from(barred.factors, (f, k) => {
    if (f !== barred.factors[k - 1]) {
      best = values.subarray(valueStarts[f], valueStarts[f + 1]).reduce((a, b) => Math.max(a, b));
    }
    return best;
  });
}
