import type { Summary } from '@cubewalk/analysis/chains';
import type { TemperingReport } from '@cubewalk/kernels';
import { modelRows } from '../model/show.js';
import { counted, figure, fixed, table, withError } from '../terminal/text.js';
import type { SampleResult } from './sample-model.js';

const MAX_ROWS = 24;
const ROWS_OF_A_LONG_LIST = 10;
const BAR_WIDTH = 20;

export function showSample(result: SampleResult): string[] {
  const setup = table([...modelRows(result), ...runRows(result)], { align: 'll' });
  if (!result.feasibleShare) return [setup];
  const summaries = table(
    [summaryRow('log p', result.logProb), summaryRow('magnetisation', result.magnetization)],
    {
      header: ['', 'mean', '± error', 'bulk ESS', 'tail ESS', 'R-hat'],
      align: 'lrrrrrl',
    },
  );
  return [setup, summaries, marginals(result)];
}

export function runRows(result: SampleResult): string[][] {
  const { score, eta, acceptanceRate, feasibleShare, drawsFile, thin } = result;
  const list = (...parts: (string | false)[]): string => parts.filter(Boolean).join(', ');
  const kernel = list(
    `${result.kernel} (${result.exact ? 'exact' : 'biased'})`,
    score !== null && `${score} score`,
    eta !== null && `eta ${eta}${result.etaTuned ? ' (tuned)' : ''}`,
    Number.isFinite(acceptanceRate) && `${percent(acceptanceRate)} accepted`,
    `${result.path} path`,
  );
  const run = list(
    `${counted(result.chains, 'chain')} of ${counted(result.draws, 'draw')}`,
    thin > 1 && `${thin} steps apart`,
    `${counted(result.warmup, 'step')} of warm-up`,
    `seed ${result.seed}`,
    !result.complete && 'STOPPED EARLY',
  );
  const rows = [
    ['Kernel', kernel],
    ['Run', run],
  ];
  if (result.tempering) rows.push(ladderRow(result.tempering));
  if (feasibleShare !== null && feasibleShare < 1) {
    rows.push([
      'Feasible',
      `${percent(feasibleShare)} of the draws; the estimates use those alone`,
    ]);
  }
  if (drawsFile) rows.push(['Written', drawsFile]);
  return rows;
}

export function ladderRow({ betas, swapRates, roundTrips }: TemperingReport): string[] {
  const rates = swapRates.map((rate) => rate ?? NaN);
  const [low, high] = [Math.min(...rates), Math.max(...rates)].map((rate) => fixed(100 * rate, 0));
  const swaps = rates.some(Number.isNaN) ? '' : `, ${low}% to ${high}% of swaps accepted`;
  return [
    'Ladder',
    `${counted(betas.length, 'rung')}${swaps}, ${counted(roundTrips, 'round trip')}`,
  ];
}

function percent(share: number | null): string {
  return `${figure(100 * (share ?? NaN), 3)}%`;
}

export function summaryRow(
  name: string,
  { mean, mcse, essBulk, essTail, rhat, reason }: Summary,
): string[] {
  return [
    name,
    ...withError(mean, mcse),
    fixed(essBulk, 0),
    fixed(essTail, 0),
    fixed(rhat, 3),
    reason ? `(${reason})` : '',
  ];
}

function marginals({ variables, marginals, standardErrors, vartype }: SampleResult): string {
  const shown = variables.length <= MAX_ROWS ? variables.length : ROWS_OF_A_LONG_LIST;
  const rows = variables
    .slice(0, shown)
    .map((name, i) => [
      name,
      fixed(marginals[i], 4),
      standardErrors[i] === 0 ? 'fixed' : fixed(standardErrors[i], 4),
      '█'.repeat(Math.round(BAR_WIDTH * (marginals[i] ?? 0))).padEnd(BAR_WIDTH, '·'),
    ]);
  const list = table(rows, {
    header: ['variable', vartype === 'binary' ? 'P(1)' : 'P(+1)', '± error'],
    align: 'lrrl',
  });
  if (shown === variables.length) return list;
  const extreme = (values: (number | null)[], pick: (a: number, b: number) => number): string =>
    fixed(
      values.map((value) => value ?? NaN).reduce((a, b) => pick(a, b)),
      4,
    );
  return (
    `${list}\n… and ${variables.length - shown} more, which --json lists. All lie from ` +
    `${extreme(marginals, Math.min)} to ${extreme(marginals, Math.max)}, with errors up to ${extreme(standardErrors, Math.max)}.`
  );
}
