import { figure } from '@cubewalk/core/internal';
import { type AnalyzeResult, type CellResult } from '@cubewalk/inference';
import { describeCells } from '@cubewalk/inference/internal';
import { boundRows, figureRows, modelRows, scopeRows } from '@cubewalk/report/internal';
import { heading, table } from '../terminal/text.js';

const LEGEND =
  'Relaxation times are in steps; the absolute one also counts oscillation. TV and Wasserstein are\n' +
  "distances from the kernel's stationary law to the target, and below about 1e-12 are rounding.";

export function show(result: AnalyzeResult): string[] {
  const { results } = result;
  const setup = table([...modelRows(result), ...scopeRows(results)], { align: 'll' });
  const { header, rows } = figureRows(results);
  return [setup, table(rows, { header, align: 'll' }), LEGEND, ...results.flatMap(boundsTable)];
}

function boundsTable(cell: CellResult): string[] {
  if (!cell.bounds) return [];
  const name = `Bounds for ${describeCells([cell])}`;
  if (cell.bounds.length === 0) return [`${name}: the paper has none.`];
  const constants =
    cell.beta1 === null ? '' : ` (β₁ = ${figure(cell.beta1)}, β₂ = ${figure(cell.beta2)})`;
  const header = ['', 'on', 'bound', 'exact', 'verdict'];
  return [
    `${heading(name)}${constants}\n${table(boundRows(cell), { header, align: 'llrrl', indent: 2 })}`,
  ];
}
