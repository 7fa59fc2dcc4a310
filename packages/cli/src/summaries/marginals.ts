import { figure } from '@cubewalk/core/internal';
import type { MarginalsResult } from '@cubewalk/inference';
import { modelRows } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';
import { marginalsTable } from './marginals-table.js';

const MAX_ROWS = 120;

export function show(result: MarginalsResult): string[] {
  const { method, exact, reason, logZ, seed } = result;
  const rows = [
    ...modelRows(result),
    ['Method', `${method} (${exact ? 'exact' : `seed ${seed}`})`],
    ['Why', reason],
  ];
  if (logZ !== null) rows.push(['ln Z', figure(logZ, 12)]);
  return [table(rows, { align: 'll' }), marginalsTable(result, exact, MAX_ROWS)];
}
