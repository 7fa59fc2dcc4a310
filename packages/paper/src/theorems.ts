import { dulaGenerator, dupsGenerator, transitionMatrix } from '@cubewalk/analysis';
import type { Registry } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import { describeCells } from '@cubewalk/inference/internal';
import { ROUNDING } from '@cubewalk/report/internal';
import { SCORES, THEOREM_TARGETS, type Findings } from './experiments.js';

/** One of the paper's theorems, tried wherever its hypotheses hold. That is a test, and no proof. */
export interface Theorem {
  readonly id: string;
  readonly statement: string;
  /** The cases that meet its hypotheses, and in which it could be checked. */
  readonly cases: number;
  /** Those in which its bound is too weak to say anything. */
  readonly vacuous: number;
  readonly failures: number;
  /** `null` where no case put it to the test. */
  readonly holds: boolean | null;
  readonly counterexample: string | null;
}

const STATEMENTS = {
  'theorem-1': 'Gibbs contracts on a weakly coupled target.',
  'dula-contraction': 'DULA contracts where the score is smooth.',
  'dula-error': "A bound on DULA's bias where the score is smooth.",
  'theorem-2': 'As η falls to 0, DULA becomes a jump process.',
  'theorem-3': "DULA with the Gibbs score contracts, with β₂ read as the Glauber score's.",
  'theorem-4': 'Its bias vanishes with η, with β₂ read likewise.',
  'dups-contraction': 'DUPS contracts where the score is smooth.',
  'dups-error': "A bound on DUPS's bias where the score is smooth.",
  'theorem-5': 'As η falls to 0, DUPS becomes a jump process.',
  'theorem-6': 'DUPS contracts at the rate 1 − ½e^(−1/η).',
  'theorem-7': 'The bias of DUPS with the Glauber score vanishes with η.',
  'theorem-8': 'An adjusted kernel converges to the target.',
  'theorem-9': 'An adjusted kernel contracts if it rejects seldom and evenly.',
  'proposition-1': "DMAPS's acceptance is Lipschitz, with the constant corrected.",
  'proposition-2': "A bound on DMAPS's rejections, as corrected.",
  'theorem-10': 'DMAPS contracts, with the corrected constants.',
};

interface Case {
  readonly id: string;
  readonly holds: boolean;
  readonly vacuous: boolean;
  /** By how much it fails. The largest is shown. */
  readonly excess: number;
  readonly description: string;
}

export function judgeTheorems(findings: Findings, registry: Registry): Theorem[] {
  const all = [...boundCases(findings), ...convergenceCases(findings), ...limitCases(registry)];
  return Object.entries(STATEMENTS).map(([id, statement]) => {
    const cases = all.filter((one) => one.id === id);
    const failed = cases.filter(({ holds }) => !holds).sort((a, b) => b.excess - a.excess);
    const vacuous = cases.filter((one) => one.vacuous).length;
    return {
      id,
      statement,
      cases: cases.length,
      vacuous,
      failures: failed.length,
      holds: failed.length > 0 ? false : cases.length > vacuous || null,
      counterexample: failed[0]?.description ?? null,
    };
  });
}

function boundCases(findings: Findings): Case[] {
  return [...findings].flatMap(([target, cells]) =>
    cells.flatMap((cell) =>
      (cell.bounds ?? []).flatMap(({ id, applies, holds, vacuous, bound, exact }) => {
        if (!applies || holds === null) return [];
        const figures = `the bound is ${figure(bound, 5)} and the exact value ${figure(exact, 5)}`;
        const description = `On ${target}, for ${describeCells([cell])}, ${figures}.`;
        return { id, holds, vacuous, excess: Number(exact) - Number(bound), description };
      }),
    ),
  );
}

/** The target is stationary, and every other eigenvalue lies inside the unit circle. */
function convergenceCases(findings: Findings): Case[] {
  return [...findings].flatMap(([target, cells]) =>
    cells
      .filter(({ acceptanceRate, status }) => acceptanceRate !== null && status === 'ok')
      .map((cell) => ({
        id: 'theorem-8',
        holds: Number(cell.totalVariation) < ROUNDING,
        vacuous: false,
        excess: Number(cell.totalVariation),
        description: `On ${target}, ${describeCells([cell])} settles ${figure(cell.totalVariation)} from the target.`,
      })),
  );
}

const LIMITS = [
  { id: 'theorem-2', kernel: 'dula', generatorOf: dulaGenerator },
  { id: 'theorem-5', kernel: 'dups', generatorOf: dupsGenerator },
];
/** The remainder is of order e^(−2/η), which is 2e-9 here. */
const LIMIT_ETA = 0.1;
const LIMIT_TOLERANCE = 1e-6;

/** Off the diagonal, P e^(2/η) tends to the generator. */
function limitCases(registry: Registry): Case[] {
  const settings = THEOREM_TARGETS.flatMap((target) => SCORES.map((score) => ({ target, score })));
  return LIMITS.flatMap(({ id, kernel: name, generatorOf }) =>
    settings.map(({ target, score }) => {
      const model = registry.createTarget(target);
      const choice = { kernel: name, score, eta: LIMIT_ETA };
      const step = transitionMatrix(model, registry.createKernel(choice, model));
      const generator = generatorOf(model, registry.createScore(score, model));
      const errors = step
        .mul(Math.exp(2 / LIMIT_ETA))
        .sub(generator)
        .abs();
      for (let state = 0; state < errors.rows; state++) errors.set(state, state, 0);
      const excess = errors.max();
      const description = `On ${target}, for ${describeCells([choice])}, a rate is off by ${figure(excess)}.`;
      return { id, holds: excess < LIMIT_TOLERANCE, vacuous: false, excess, description };
    }),
  );
}

/** `theorem-6` as `Theorem 6`. The bounds without a number stand in the text of §3. */
export function theoremName(id: string): string {
  const [first, second] = id.split('-');
  return /^\d+$/.test(second)
    ? `${first[0].toUpperCase()}${first.slice(1)} ${second}`
    : `§3, ${first.toUpperCase()} ${second}`;
}

/** Such as `holds in all 12 cases`. */
export function theoremVerdict({ cases, vacuous, failures, holds }: Theorem): string {
  if (holds === null) return cases > 0 ? `vacuous in all ${cases} cases` : 'never applies';
  if (!holds) return `fails in ${failures} of ${cases} cases`;
  return `holds in all ${cases} cases${vacuous > 0 ? ` (${vacuous} vacuous)` : ''}`;
}
