import type { ScanResult } from '@cubewalk/inference';
import { scanRows, scanTable } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

export function show(result: ScanResult): string[] {
  const { header, rows } = scanTable(result);
  return [table(scanRows(result), { align: 'll' }), table(rows, { header })];
}
