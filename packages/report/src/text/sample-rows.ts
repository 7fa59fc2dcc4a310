import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { SampleResult } from '@cubewalk/inference';
import { fixed, withError } from './numbers.js';

const CHECKS = {
  'exact marginals': 'against the exact marginals',
  probes: 'for missed modes, by a short search and by forcing rare values',
};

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
  if (result.crossCheck) rows.push(['Checked', CHECKS[result.crossCheck]]);
  if (drawsFile) rows.push(['Written', drawsFile]);
  return rows;
}

export function ladderRow({
  betas,
  swapRates,
  roundTrips,
}: NonNullable<SampleResult['tempering']>): string[] {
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

export function summaryRows({
  logProb,
  magnetization,
  observables = {},
}: SampleResult): string[][] {
  return [
    summaryRow('log p', logProb),
    summaryRow('magnetisation', magnetization),
    ...Object.entries(observables).map(([name, summary]) => summaryRow(name, summary)),
  ];
}

function summaryRow(
  name: string,
  { mean, mcse, essBulk, essTail, rhat, reason }: SampleResult['logProb'],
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
