import type { MarginalsResult } from '@cubewalk/inference';
import { methodRows, modelRows } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';
import { marginalsTable } from './marginals-table.js';

const MAX_ROWS = 120;

export function show(result: MarginalsResult): string[] {
  return [
    table([...modelRows(result), ...methodRows(result)], { align: 'll' }),
    marginalsTable(result, result.exact, MAX_ROWS),
  ];
}
