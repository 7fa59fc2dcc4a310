import { figure } from '@cubewalk/core/internal';
import type { ScanResult } from '@cubewalk/inference';
import { shortened } from './page/markup.js';
import {
  facts,
  origin,
  page,
  section,
  table,
  warningBoxes,
  type ReportOptions,
} from './page/page.js';
import { linearAxis } from './plot/axes.js';
import { drawFigure, figureAsFile, figureInPage } from './plot/figure.js';
import { COLOURS, spareColour } from './plot/palette.js';
import type { Plot } from './plot/plot.js';
import { estimateText, observableTitle, scanRows, scanTable } from './text/scan-rows.js';

/**
 * A page of a scan's curves, with their error bars. It needs no other file.
 * @example
 * writeFileSync('report.html', await scanReport(await scan(target, { temperature: [1, 2, 3] })));
 */
export async function scanReport(
  result: ScanResult,
  { command }: ReportOptions = {},
): Promise<string> {
  const { exact, results, seed, warnings } = result;
  const plots = Object.keys(results[0].observables).map((name) => curvePlot([result], name));
  const caption = [
    'The energy, the specific heat and the susceptibility are per variable.',
    !exact && 'A bar reaches two standard errors each way.',
    warnings.length > 0 && 'A hollow mark is a temperature with a warning.',
  ];
  const { header, rows } = scanTable(result);
  const verdict = exact ? 'These numbers are exact.' : 'The diagnostics found no sign of trouble.';
  return page({
    title: `Temperature scan of ${shortened(result.target, 80)}`,
    lead: warnings.length > 0 ? 'Read the warnings before you use these numbers.' : verdict,
    body: [
      warningBoxes(warnings),
      facts([...scanRows(result), ...origin(command, seed ?? undefined)]),
      section('curves', 'Curves', figureInPage(await drawFigure(plots, [], caption))),
      section('values', 'Values', table(header, rows)),
    ],
  });
}

export interface ScanFigureOptions extends ReportOptions {
  /** @default 'Temperature scan' */
  readonly title?: string;
  /**
   * The names of those to plot.
   * @default all
   * @example ['binder', 'specificHeat']
   */
  readonly observables?: readonly string[];
}

/**
 * An SVG file with the curves of several scans in the same plots, each under its label.
 * @example
 * writeFileSync('sizes.svg', await scanFigure({ '8 × 8': small, '16 × 16': large }));
 */
export async function scanFigure(
  scans: Readonly<Record<string, ScanResult>>,
  { title = 'Temperature scan', command = 'scanFigure', observables }: ScanFigureOptions = {},
): Promise<string> {
  const all = Object.values(scans);
  const names = observables ?? all.flatMap(({ results }) => Object.keys(results[0].observables));
  const plots = [...new Set(names)].map((name) => curvePlot(all, name));
  const keys = Object.keys(scans).map((label, k) => ({ label, colour: colourOf(k), dash: [] }));
  return figureAsFile(await drawFigure(plots, [keys]), title, command);
}

const colourOf = (series: number): string => Object.values(COLOURS)[series] ?? spareColour(series);

function curvePlot(scans: readonly ScanResult[], name: string): Plot | undefined {
  const title = shortened(observableTitle(name), 40);
  const marks = scans.flatMap(({ results }, series) =>
    results
      .toSorted((a, b) => a.temperature - b.temperature)
      .flatMap(({ temperature: x, observables, warnings }) => {
        const estimate = observables[name];
        if (typeof estimate?.mean !== 'number') return [];
        const [y, reach] = [estimate.mean, 2 * (estimate.standardError ?? 0)];
        const colour = colourOf(series);
        const tip = `T = ${figure(x, 7)}\n${title} ${estimateText(estimate)}`;
        return {
          corner: { x, y, colour, series },
          bar: { x, y: y - reach, y2: y + reach, colour },
          point: { x, y, colour, tip },
          isSound: warnings.length === 0,
        };
      }),
  );
  if (marks.length === 0) return undefined;
  const [corners, bars] = [marks.map(({ corner }) => corner), marks.map(({ bar }) => bar)];
  const temperatures = corners.map(({ x }) => x);
  const ends = bars.flatMap(({ y, y2 }) => [y, y2]);
  return {
    title,
    x: linearAxis('temperature', temperatures),
    y: linearAxis(null, ends),
    layers: [
      ['line', corners],
      ['rule', bars],
      ['dot', marks.filter(({ isSound }) => isSound).map(({ point }) => point)],
      ['ring', marks.filter(({ isSound }) => !isSound).map(({ point }) => point)],
    ],
  };
}
