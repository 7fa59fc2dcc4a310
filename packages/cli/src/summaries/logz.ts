import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { LogZResult } from '@cubewalk/inference';
import { ladderRow, modelRows, withError } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

export function show(result: LogZResult): string[] {
  const { logZ, standardError, tempering, feasibleShare, runs, rounds, seed, complete } = result;
  const rows = modelRows(result);
  const isEstimate = runs !== null;
  if (isEstimate) {
    const method = tempering ? 'stepping stones' : 'annealed importance sampling';
    const work = `${counted(runs, 'run')} of ${counted(rounds ?? 0, tempering ? 'sweep' : 'step')}`;
    const end = complete ? '' : ', STOPPED EARLY';
    rows.push(['Method', `${method}, ${work}, seed ${seed}${end}`]);
    if (tempering) rows.push(ladderRow(tempering));
  } else rows.push(['Method', `${result.method} (exact)`]);
  if (feasibleShare !== null) {
    rows.push([
      'Feasible',
      `${figure(100 * feasibleShare, 3)}% of the ${isEstimate ? 'draws' : 'states'}`,
    ]);
  }
  const setup = table(rows, { align: 'll' });
  if (logZ === null) return [setup];

  const inUnitsOf = (unit: number): string =>
    isEstimate
      ? withError(logZ / unit, standardError && standardError / unit).join(' ± ')
      : figure(logZ / unit, 12);
  const values = [
    ['ln Z', inUnitsOf(1)],
    ['log₁₀ Z', inUnitsOf(Math.LN10)],
  ];
  return [setup, table(values, { align: 'll' })];
}
