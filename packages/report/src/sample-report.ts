import { type SampleResult, type Traces } from '@cubewalk/inference';
import { latticeFigure } from './sample/lattice-figure.js';
import { modelRows } from './text/model-rows.js';
import { shortened, type Part } from './page/markup.js';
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
import { drawFigure, figureInPage, type Key } from './plot/figure.js';
import type { Plot } from './plot/plot.js';
import {
  autocorrelationPlot,
  chainsToShow,
  MAX_DRAWN,
  rankPlot,
  STRETCHES,
  tracePlot,
  type Quantity,
  type ShownChain,
} from './sample/chain-plots.js';
import { marginalPlots } from './sample/marginal-plots.js';
import { runRows, summaryRows } from './text/sample-rows.js';

/**
 * A page of a run's marginals and, where the result has its `traces`, of its chains and its lattice.
 * It needs no other file.
 * @example
 * writeFileSync('report.html', await sampleReport(await sample(target, { traces: true })));
 */
export async function sampleReport(
  result: SampleResult,
  { command }: ReportOptions = {},
): Promise<string> {
  const { seed, feasibleShare, warnings } = result;
  const summaries = summaryRows(result);
  const header = ['', 'mean', '± error', 'bulk ESS', 'tail ESS', 'R-hat', ''];
  return page({
    title: `Draws from ${shortened(result.target, 80)}`,
    lead:
      warnings.length > 0
        ? 'Read the warnings before you use these estimates.'
        : 'The diagnostics found no sign of trouble.',
    body: [
      warningBoxes(warnings),
      facts([
        ...modelRows(result),
        ...runRows({ ...result, drawsFile: null }),
        ...origin(command, seed),
      ]),
      Boolean(feasibleShare) && [
        table(header, summaries, 'lrrrrrl'),
        section('marginals', 'Marginals', await marginals(result)),
      ],
      await chainSections(result),
    ],
  });
}

async function marginals(result: SampleResult): Promise<Part> {
  const { lattice, chains = [] } = result.traces ?? {};
  if (!lattice) return figureInPage(await drawFigure(marginalPlots(result)));
  return figureInPage(await latticeFigure(result, lattice, chains[0].lastState));
}

function quantitiesOf(result: SampleResult, { chains }: Traces): Quantity[] {
  const quantity = (name: string, key: 'logProb' | 'magnetization'): Quantity[] => {
    const traces = chains.flatMap((chain) => chain[key] ?? []);
    const feasible = traces.map((trace, i) =>
      result.feasibleShare === 1 ? trace : trace.filter((_, draw) => chains[i].feasible[draw]),
    );
    return traces.length > 0
      ? [{ name, traces, feasible, effectiveSize: result[key].essBulk }]
      : [];
  };
  return [...quantity('log p', 'logProb'), ...quantity('magnetisation', 'magnetization')];
}

async function chainSections(result: SampleResult): Promise<Part> {
  if (result.draws === 0) return note('There are no draws to plot.');
  if (!result.traces) return note('For plots of the chains, sample with the option traces.');
  const quantities = quantitiesOf(result, result.traces);
  const chains = chainsToShow(quantities[quantities.length - 1]);
  const legend: Key[] = chains.map(({ index, colour }) => ({ label: `chain ${index}`, colour }));
  const partly = result.feasibleShare !== 1;
  async function figureOf(
    plotOf: (quantity: Quantity, chains: ShownChain[]) => Plot | undefined,
    ...caption: (string | false)[]
  ): Promise<Part> {
    const plots = quantities.map((quantity) => plotOf(quantity, chains));
    if (!plots.some(Boolean)) return note('The chains have too few usable draws, or never change.');
    return figureInPage(await drawFigure(plots, [legend], caption));
  }
  const traces = await figureOf(
    tracePlot,
    'Well-mixed chains lie on top of each other, with no trend.',
    result.draws > MAX_DRAWN &&
      `Each chain is cut into ${STRETCHES} stretches: the line is their mean, and the band their range.`,
    chains.length < result.chains &&
      `Of the ${result.chains} chains, ${chains.length} are drawn, which span the range of mean magnetisation.`,
    partly && 'Infeasible draws are drawn here, with their penalty, and left out below.',
  );
  const ranks = await figureOf(
    rankPlot,
    'All draws are ranked together. Chains that agree each hold an even share of every rank, and lie near 1.',
  );
  const lags = await figureOf(
    autocorrelationPlot,
    'The sooner it falls to 0, the more each draw is worth. A chain that never changes has none.',
  );
  return [
    section('traces', 'Traces', traces),
    section('ranks', 'Ranks', ranks),
    section('autocorrelation', 'Autocorrelation', lags),
  ];
}
