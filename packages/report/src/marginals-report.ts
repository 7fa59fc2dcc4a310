import type { MarginalsResult } from '@cubewalk/inference';
import { shortened } from './page/markup.js';
import { facts, origin, page, section, warningBoxes, type ReportOptions } from './page/page.js';
import { drawFigure, figureInPage } from './plot/figure.js';
import { latticeFigure } from './sample/lattice-figure.js';
import { marginalPlots } from './sample/marginal-plots.js';
import { methodRows } from './text/marginals-rows.js';
import { modelRows } from './text/model-rows.js';

/**
 * A page of a model's marginals, and of how they were found. It needs no other file.
 * @example
 * writeFileSync('report.html', await marginalsReport(await marginals(target)));
 */
export async function marginalsReport(
  result: MarginalsResult,
  { command }: ReportOptions = {},
): Promise<string> {
  const { exact, lattice, marginals, seed, warnings } = result;
  const figure =
    !marginals.includes(null) &&
    (await (lattice ? latticeFigure(result, lattice) : drawFigure(marginalPlots(result))));
  const verdict = exact ? 'These numbers are exact.' : 'The diagnostics found no sign of trouble.';
  return page({
    title: `Marginals of ${shortened(result.target, 80)}`,
    lead: warnings.length > 0 ? 'Read the warnings before you use these numbers.' : verdict,
    body: [
      warningBoxes(warnings),
      facts([...modelRows(result), ...methodRows(result), ...origin(command, seed ?? undefined)]),
      figure && section('marginals', 'Marginals', figureInPage(figure)),
    ],
  });
}
