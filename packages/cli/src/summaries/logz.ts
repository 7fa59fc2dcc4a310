import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { LogZResult } from '@cubewalk/inference';
import { ladderRow, modelRows, withError } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

export function show(result: LogZResult): string[] {
  const { logZ, standardError, tempering, feasibleShare, runs, rounds, seed, complete } = result;
  const rows = modelRows(result);
  if (tempering) {
    const work = `${counted(runs ?? 0, 'run')} of ${counted(rounds ?? 0, 'sweep')}`;
    const end = complete ? '' : ', STOPPED EARLY';
    rows.push(['Method', `stepping stones, ${work}, seed ${seed}${end}`], ladderRow(tempering));
  } else rows.push(['Method', `${result.method} (exact)`]);
  if (feasibleShare !== null) {
    rows.push([
      'Feasible',
      `${figure(100 * feasibleShare, 3)}% of the ${tempering ? 'draws' : 'states'}`,
    ]);
  }
  const setup = table(rows, { align: 'll' });
  if (logZ === null) return [setup];

  const inUnitsOf = (unit: number): string =>
    tempering
      ? withError(logZ / unit, standardError && standardError / unit).join(' ± ')
      : figure(logZ / unit, 12);
  const values = [
    ['ln Z', inUnitsOf(1)],
    ['log₁₀ Z', inUnitsOf(Math.LN10)],
  ];
  return [setup, table(values, { align: 'll' })];
}
