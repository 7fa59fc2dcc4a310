import { softplus } from '@cubewalk/core';

/** A term this far below another, in logs, does not show in their sum. */
const INVISIBLE = -45;

/** A sum of probabilities below this may have lost digits to underflow. */
export const SMALLEST_TRUSTED = 1e-280;

/** log(e^a + e^b). */
export function logAdd(a: number, b: number): number {
  const high = Math.max(a, b);
  const gap = Math.min(a, b) - high;
  return gap > INVISIBLE ? high + Math.log1p(Math.exp(gap)) : high;
}

/** log Σ e^term over the first `count` terms. Most are too small to show, and cost no exp. */
export function logSum(terms: Float64Array, count = terms.length): number {
  let high = -Infinity;
  for (let i = 0; i < count; i++) if (terms[i] > high) high = terms[i];
  const cutoff = high + INVISIBLE;
  let total = 0;
  for (let i = 0; i < count; i++) if (terms[i] >= cutoff) total += Math.exp(terms[i] - high);
  return high === -Infinity ? high : high + Math.log(total);
}

/** The logs of the law with these log weights. */
export function normalizeLogs(logWeights: Float64Array): Float64Array {
  const high = logWeights.reduce((a, b) => Math.max(a, b));
  const shifted = logWeights.map((logWeight) => logWeight - high);
  const logTotal = logSum(shifted);
  return shifted.map((logWeight) => logWeight - logTotal);
}

export function exponentials(logs: Float64Array): Float64Array {
  const values = new Float64Array(logs.length);
  for (let i = 0; i < logs.length; i++) values[i] = Math.exp(logs[i]);
  return values;
}

/** The logs of a square matrix, with `logEntry` asked wherever underflow may have spoilt an entry. */
export function logsOf(
  square: Float64Array,
  size: number,
  logEntry: (row: number, col: number) => number,
  onRow: (fraction: number) => void,
): Float64Array {
  const logs = new Float64Array(square.length);
  for (let row = 0, at = 0; row < size; row++) {
    for (let col = 0; col < size; col++, at++) {
      logs[at] = square[at] > SMALLEST_TRUSTED ? Math.log(square[at]) : logEntry(row, col);
    }
    onRow((row + 1) / size);
  }
  return logs;
}

export const logSigmoid = (logit: number): number => -softplus(-logit);
