import type { AnalyzeResult } from '@cubewalk/inference';
import { skipNotes } from '@cubewalk/inference/internal';
import { boundRows, figureRows, scopeRows } from './text/analysis-rows.js';
import { modelRows } from './text/model-rows.js';
import { HOW_TO_READ, Panels } from './kernels/panels.js';
import { markup, shortened, type Part } from './page/markup.js';
import {
  facts,
  note,
  origin,
  page,
  section,
  table,
  warningBoxes,
  type ReportOptions,
} from './page/page.js';
import { figureInPage } from './plot/figure.js';

const MAX_ROWS = 1000;
const MAX_OPEN_ROWS = 30;

/**
 * A page of bias against relaxation time, with all figures. It needs no other file.
 * @example
 * writeFileSync('report.html', await analyzeReport(await analyze(target)));
 */
export async function analyzeReport(
  result: AnalyzeResult,
  { command }: ReportOptions = {},
): Promise<string> {
  const { results, skipped, warnings } = result;
  const stepSizes = new Set(results.flatMap(({ eta }) => eta ?? []));
  const { header, rows } = figureRows(results);
  const bounds = results.flatMap((cell, i) =>
    boundRows(cell).map((row) => [...rows[i].slice(0, 3), ...row]),
  );
  const boundsHeader = [...header.slice(0, 3), 'statement', 'on', 'bound', 'exact', 'verdict'];
  return page({
    title: `Exact analysis of ${shortened(result.target, 80)}`,
    lead: 'How fast each kernel mixes, and how far from the target it settles, computed from its transition matrix.',
    body: [
      facts([...modelRows(result), ...scopeRows(results), ...origin(command)]),
      warningBoxes(warnings.slice(0, MAX_OPEN_ROWS)),
      section(
        'plots',
        'Bias and speed',
        figureInPage(await new Panels(results).figure()),
        stepSizes.size === 1 &&
          note(
            markup`One step size gives points. For curves, add <code>--eta none,0.2:3:12</code>.`,
          ),
        note(HOW_TO_READ),
        skipNotes(skipped).map(note),
      ),
      section('figures', 'Figures', longTable(header, rows, 'll')),
      bounds.length > 0 &&
        section('bounds', "The paper's bounds", longTable(boundsHeader, bounds, 'llrllrrl')),
    ],
  });
}

function longTable(header: string[], rows: string[][], align: string): Part {
  const shown = table(header, rows.slice(0, MAX_ROWS), align);
  if (rows.length <= MAX_OPEN_ROWS) return shown;
  const title =
    rows.length > MAX_ROWS
      ? `The first ${MAX_ROWS} of ${rows.length} rows; --out writes them all`
      : `All ${rows.length} rows`;
  return markup`<details><summary>${title}</summary>${shown}</details>`;
}
