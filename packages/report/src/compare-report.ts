import { figure } from '@cubewalk/core/internal';
import { type CompareResult, type KernelResult } from '@cubewalk/inference';
import { kernelLabel, scoreLabel, seriesLabel, Styles } from './kernels/styles.js';
import { markup, shortened } from './page/markup.js';
import {
  facts,
  list,
  note,
  origin,
  page,
  section,
  table,
  warningBoxes,
  type ReportOptions,
} from './page/page.js';
import { logAxis } from './plot/axes.js';
import { drawFigure, figureInPage } from './plot/figure.js';
import { namedRows } from './plot/named-rows.js';
import type { Plot } from './plot/plot.js';
import { raceRows, rankingRows, winnerRows } from './text/comparison-rows.js';
import { fixed } from './text/numbers.js';

/**
 * A page of the ranking. It needs no other file.
 * @example
 * writeFileSync('report.html', await compareReport(await compare(target)));
 */
export async function compareReport(
  result: CompareResult,
  { command }: ReportOptions = {},
): Promise<string> {
  const { results, absent, seed, warnings } = result;
  const styles = new Styles(results);
  const plots = [
    racePlot(results, styles, 'essPerSecond', 'per second'),
    racePlot(results, styles, 'essPerEvaluation', 'per evaluation'),
  ];
  const caption = [
    'Further right is better. A hollow mark is a kernel that is biased or has not converged, and so cannot win.',
    'An evaluation is one log p, one gradient, or the flip gain of one site.',
  ];
  const { header, rows } = rankingRows(results);
  const winners = winnerRows(result).map(([title, flags]) => [
    title,
    markup`<code>${flags}</code>`,
  ]);
  const doubts = results.flatMap((entry) =>
    entry.doubt === null ? [] : `${seriesLabel(entry)}: ${entry.doubt}`,
  );
  return page({
    title: `Kernels compared on ${shortened(result.target, 80)}`,
    lead: 'Each kernel had equal time. The figures depend on the machine, and vary from run to run.',
    body: [
      warningBoxes(warnings),
      facts([...raceRows({ ...result, absent: [] }), ...winners, ...origin(command, seed)]),
      section(
        'plots',
        'Effective draws',
        plots.some(Boolean)
          ? figureInPage(await drawFigure(plots, [], caption))
          : note('No kernel made enough draws to measure.'),
      ),
      rows.length > 0 &&
        section('ranking', 'Ranking', table(header, rows, 'llrrrrl'), list(doubts)),
      absent.length > 0 &&
        section(
          'absent',
          'Left out',
          list(absent.map(({ kernel, reason }) => `${kernel}: ${reason}`)),
        ),
    ],
  });
}

function racePlot(
  results: readonly KernelResult[],
  styles: Styles,
  measure: 'essPerSecond' | 'essPerEvaluation',
  unit: string,
): Plot | undefined {
  const marks = results.flatMap((entry, y) => {
    const x = entry[measure] ?? NaN;
    if (!(x > 0 && x < Infinity)) return [];
    const { colour, shape } = styles.of(entry);
    const row = {
      x,
      y,
      colour,
      shape,
      tip: tipOf(entry, `${figure(x, 3)} effective draws ${unit}`),
    };
    return { row, counts: entry.exact && entry.converged };
  });
  if (marks.length === 0) return undefined;
  const names = results.map(
    (entry) => kernelLabel(entry) + (entry.score === null ? '' : `, ${scoreLabel(entry.score)}`),
  );
  const x = logAxis(
    `ESS ${unit}`,
    marks.map(({ row }) => row.x),
  );
  return {
    title: `Effective draws ${unit}`,
    x,
    ...namedRows(names, [
      ['guide', marks.map(({ row }) => ({ x: x.domain[0], x2: row.x, y: row.y }))],
      ['point', marks.filter(({ counts }) => counts).map(({ row }) => row)],
      ['ring', marks.filter(({ counts }) => !counts).map(({ row }) => row)],
    ]),
  };
}

function tipOf(entry: KernelResult, value: string): string {
  const { eta, rhat, exact, converged } = entry;
  const doubts = [!exact && ', biased', !converged && ', not converged'].filter(Boolean).join('');
  const step = eta === null ? '' : `, η = ${figure(eta)}`;
  return `${shortened(seriesLabel(entry), 80)}${step}\n${value}\nR-hat ${fixed(rhat, 3)}${doubts}`;
}
