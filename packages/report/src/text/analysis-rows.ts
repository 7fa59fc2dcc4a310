import type { BoundCheck } from '@cubewalk/analysis/exact';
import { figure } from '@cubewalk/core/internal';
import type { CellResult } from '@cubewalk/inference';

export function scopeRows([{ scope, feasibleShare }]: CellResult[]): string[][] {
  const states =
    scope === 'full'
      ? 'all states'
      : 'the number of +1 spins: distances are exact, and times are lower bounds';
  const feasible = ['Feasible', 'distances are of the feasible states; times are of all'];
  return [['Scope', states], ...(feasibleShare === undefined ? [] : [feasible])];
}

const NO_TIME = {
  ok: '–',
  reducible: '∞',
  periodic: '∞',
  'out-of-range': '>1e300',
  unresolved: '?',
};

export function figureRows(results: CellResult[]): { header: string[]; rows: string[][] } {
  type Column = [title: string, show: (cell: CellResult) => string];
  const time = (value: number | null, { status }: CellResult): string =>
    value === null ? NO_TIME[status] : figure(value);
  const ifAny = (key: keyof CellResult, column: Column): Column[] =>
    results.some((cell) => (cell[key] ?? null) !== null) ? [column] : [];
  const columns: Column[] = [
    ['kernel', (cell) => cell.kernel],
    ['score', (cell) => cell.score ?? '–'],
    ['eta', (cell) => figure(cell.eta)],
    ['relaxation', (cell) => time(cell.relaxationTime, cell)],
    ['absolute', (cell) => time(cell.absoluteRelaxationTime, cell)],
    ['TV', (cell) => figure(cell.totalVariation, 3)],
    ['Wasserstein', (cell) => figure(cell.wasserstein, 3)],
    ...ifAny('acceptanceRate', ['accepted', (cell) => figure(cell.acceptanceRate)]),
    ...ifAny('feasibleShare', ['feasible', (cell) => figure(cell.feasibleShare)]),
    ...ifAny('contraction', ['contraction', (cell) => rate(cell.contraction ?? null)]),
  ];
  return {
    header: columns.map(([title]) => title),
    rows: results.map((cell) => columns.map(([, show]) => show(cell))),
  };
}

/** A rate near 1 is told by how far it is from 1. */
function rate(value: number | null): string {
  if (value === null || value === 1 || Math.abs(1 - value) >= 1e-3) return figure(value, 5);
  return `1 ${value < 1 ? '−' : '+'} ${figure(Math.abs(1 - value), 3)}`;
}

const QUANTITIES = {
  contraction: 'contraction',
  wasserstein: 'Wasserstein',
  rejection: 'rejection δ',
  'acceptance-lipschitz': 'acceptance L',
};

export function boundRows({ bounds = [] }: CellResult): string[][] {
  return bounds.map((check) => {
    const show = check.quantity === 'contraction' ? rate : figure;
    return [
      check.id,
      QUANTITIES[check.quantity],
      show(check.bound),
      show(check.exact),
      verdict(check),
    ];
  });
}

function verdict({ applies, unmet, holds, vacuous }: BoundCheck): string {
  const empty = vacuous ? ', and says nothing' : '';
  if (!applies) return `does not apply${empty}; unmet: ${unmet.join(', ')}`;
  if (holds === false) return 'FAILS, though its hypotheses hold';
  return `${holds ? 'holds' : 'applies, but cannot be checked'}${empty}`;
}
