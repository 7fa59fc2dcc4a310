import { counted } from '@cubewalk/core';
import { modelRows } from '@cubewalk/report/internal';
import type { GenerateResult } from '../requests.js';
import { table } from '../terminal/text.js';
import { marginalsTable } from './marginals-table.js';

export function show(result: GenerateResult): string[] {
  const { draws, steps, seed, complete } = result;
  const work = `${counted(draws, 'draw')} of ${counted(steps, 'step')}, seed ${seed}`;
  const rows = [...modelRows(result), ['Generated', complete ? work : `${work}, STOPPED EARLY`]];
  return [table(rows, { align: 'll' }), marginalsTable(result)];
}
