import type { SampleResult } from '@cubewalk/inference';
import { modelRows, runRows, summaryRows } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';
import { marginalsTable } from './marginals-table.js';

export function show(result: SampleResult): string[] {
  const setup = table([...modelRows(result), ...runRows(result)], { align: 'll' });
  if (!result.feasibleShare) return [setup];
  const summaries = table(summaryRows(result), {
    header: ['', 'mean', '± error', 'bulk ESS', 'tail ESS', 'R-hat'],
    align: 'lrrrrrl',
  });
  return [setup, summaries, marginalsTable(result)];
}
