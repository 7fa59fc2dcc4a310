import type { CompareResult } from '@cubewalk/inference';
import { raceRows, rankingRows, winnerRows } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

export function show(result: CompareResult): string[] {
  const { header, rows } = rankingRows(result.results);
  const winners = winnerRows(result);
  const paragraphs = [
    table(raceRows(result), { align: 'll' }),
    table(rows, { header, align: 'llrrrrl' }),
  ];
  return winners.length > 0 ? [...paragraphs, table(winners, { align: 'll' })] : paragraphs;
}
