// The claims about every model. Each is a set of comparisons, and holds if none of them is lost.
import type { CellResult } from '@cubewalk/inference';
import { fastest, kernelLabel, ROUNDING, scoreLabel, seriesLabel } from '@cubewalk/report/internal';
import { FIGURED, SCORES, type Experiment, type Findings } from '../experiments.js';
import {
  biasOf,
  cellsOf,
  etaRanges,
  outcome,
  rough,
  stepSizesOf,
  timeOf,
  type Claim,
} from './claim.js';

interface Comparison {
  readonly experiment: Experiment;
  /** Who wins if the claim does not, such as `DULA is faster with the Stein score`. */
  readonly otherwise: string;
  readonly eta: number | null;
  /** Above 1 in favour of the claim, and NaN where a figure is missing. */
  readonly ratio: number;
}

/** Two figures within this factor of each other are level. */
const LEVEL = 1.01;
const SMALL_ETA = 0.3;

function tally(
  findings: Findings,
  comparisons: Comparison[],
): Omit<Claim, 'id' | 'statement' | 'test'> {
  const won = comparisons.filter(({ ratio }) => ratio > LEVEL).length;
  const lost = comparisons.filter(({ ratio }) => ratio < 1 / LEVEL);
  const level = comparisons.length - won - lost.length;
  const exceptions = FIGURED.flatMap((experiment) => {
    const here = lost.filter((comparison) => comparison.experiment === experiment);
    const grid = stepSizesOf(cellsOf(findings, experiment, { kernel: 'dmaps' }));
    return [...new Set(here.map(({ otherwise }) => otherwise))].map((otherwise) => {
      const group = here.filter((comparison) => comparison.otherwise === otherwise);
      const etas = etaRanges(
        group.flatMap(({ eta }) => eta ?? []),
        grid,
      );
      const factor = rough(1 / Math.min(...group.map(({ ratio }) => ratio)));
      const by = `by a factor of ${group.length > 1 ? 'up to ' : ''}${factor}`;
      return `${experiment.title}: ${otherwise}${etas && ` at η = ${etas}`}, ${by}.`;
    });
  });
  return {
    measured: won + lost.length > 0 ? won / (won + lost.length) : null,
    measure: 'the share of the decided comparisons that bear it out',
    ...outcome(won, lost.length),
    finding: `Of ${comparisons.length} comparisons: ${won} for, ${lost.length} against, ${level} level or unknown.`,
    exceptions,
  };
}

/** Each cell of a kernel that has the grid's step sizes, over all the models of the figures. */
function eachCell(
  findings: Findings,
  wanted: Partial<CellResult>,
  compare: (cell: CellResult, peers: CellResult[]) => Omit<Comparison, 'experiment' | 'eta'>[],
): Comparison[] {
  return FIGURED.flatMap((experiment) =>
    cellsOf(findings, experiment, wanted).flatMap((cell) => {
      const { eta } = cell;
      const peers = cellsOf(findings, experiment, { eta });
      // Off the grid there are only the few cells for a factor.
      if (!peers.some(({ kernel }) => kernel === 'dmaps')) return [];
      return compare(cell, peers).map((comparison) => ({ experiment, eta, ...comparison }));
    }),
  );
}

function race(
  cell: CellResult,
  rival: CellResult,
  time = timeOf,
): Pick<Comparison, 'otherwise' | 'ratio'> {
  const otherwise = `with the ${scoreLabel(String(cell.score))} score, ${kernelLabel(rival)} is faster`;
  return { otherwise, ratio: time(rival) / time(cell) };
}

export function gibbsScoreMostAccurate(findings: Findings): Claim {
  const comparisons = eachCell(findings, { kernel: 'dula', score: 'gibbs' }, (cell, peers) => {
    if (Number(cell.eta) > SMALL_ETA) return [];
    const bias = (of: CellResult): number => Math.max(biasOf(of), ROUNDING);
    const [rival] = peers
      .filter((peer) => peer !== cell && !peer.exact)
      .sort((a, b) => bias(a) - bias(b));
    return [{ otherwise: `${seriesLabel(rival)}, is closer`, ratio: bias(rival) / bias(cell) }];
  });
  return {
    id: 'dula-gibbs-most-accurate',
    statement: 'At small η, DULA with the Gibbs score is the most accurate unadjusted kernel.',
    ...tally(findings, comparisons),
    test: `Its total variation against the least of the other five, on each model at each η up to ${SMALL_ETA}.`,
  };
}

export function dupsFasterThanDula(findings: Findings): Claim {
  const races = (time: typeof timeOf): Comparison[] =>
    eachCell(findings, { kernel: 'dups' }, (cell, peers) =>
      peers
        .filter(({ kernel, score }) => kernel === 'dula' && score === cell.score)
        .map((rival) => race(cell, rival, time)),
    );
  const result = tally(findings, races(timeOf));
  // The paper's relaxation time is blind to a chain that swings between two states.
  const swinging = tally(
    findings,
    races((cell) => cell?.absoluteRelaxationTime ?? NaN),
  )
    .exceptions.filter((exception) => !result.exceptions.includes(exception))
    .map((exception) => `If oscillation counts, on ${exception}`);
  return {
    id: 'dups-faster-than-dula',
    statement: 'DUPS mixes faster than DULA.',
    ...result,
    test: 'Their relaxation times on each model, with the same score and η. Bias is not counted.',
    exceptions: [...result.exceptions, ...swinging],
  };
}

export function dmapsFastest(findings: Findings): Claim {
  const sameEta = eachCell(findings, { kernel: 'dmaps' }, (cell, peers) =>
    peers
      .filter(
        ({ kernel, score }) => kernel === 'gibbs' || (kernel === 'dmala' && score === cell.score),
      )
      .map((rival) => race(cell, rival)),
  );
  const atBest = FIGURED.flatMap((experiment) =>
    SCORES.flatMap((score) => {
      const best = fastest(cellsOf(findings, experiment, { kernel: 'dmaps', score }));
      const [plain] = cellsOf(findings, experiment, { kernel: 'gibbs', eta: null });
      if (!best) return [];
      const { otherwise, ratio } = race(best, plain);
      return { experiment, eta: null, otherwise: `${otherwise} at every η`, ratio };
    }),
  );
  return {
    id: 'dmaps-fastest',
    statement: 'DMAPS mixes faster than DMALA and Gibbs, with every score.',
    ...tally(findings, [...sameEta, ...atBest]),
    test: 'On each model and with each score: against DMALA and damped Gibbs at the same η, and at its best η against plain Gibbs.',
  };
}
