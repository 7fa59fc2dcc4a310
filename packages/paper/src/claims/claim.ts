import { figure } from '@cubewalk/core/internal';
import type { CellResult } from '@cubewalk/inference';
import type { Experiment, Findings } from '../experiments.js';

/** One of the paper's empirical claims, beside what was computed. */
export interface Claim {
  readonly id: string;
  readonly statement: string;
  /** The figure on which the verdict rests, or `null` where the step sizes give none. */
  readonly measured: number | null;
  /** What that figure is. */
  readonly measure: string;
  /** Whether it passed its test, which for a general claim means in every comparison. */
  readonly holds: boolean;
  readonly verdict: 'holds' | 'holds in part' | 'fails' | 'undecided';
  /** The figure and its meaning, in words. */
  readonly finding: string;
  readonly test: string;
  /** Where it fails, or where a wider reading of it would. */
  readonly exceptions: string[];
}

export function outcome(passed: number, failed: number): Pick<Claim, 'holds' | 'verdict'> {
  if (passed === 0) return { holds: false, verdict: failed > 0 ? 'fails' : 'undecided' };
  return { holds: failed === 0, verdict: failed > 0 ? 'holds in part' : 'holds' };
}

/** An experiment's cells that have all the wanted values. */
export function cellsOf(
  findings: Findings,
  { target }: Experiment,
  wanted: Partial<CellResult> = {},
): CellResult[] {
  const keys = Object.keys(wanted) as (keyof CellResult)[];
  return (findings.get(target) ?? []).filter((cell) =>
    keys.every((key) => cell[key] === wanted[key]),
  );
}

/** NaN where it is not known, and so compares as neither more nor less than another. */
export function timeOf(cell: CellResult | undefined): number {
  const endless = cell?.status === 'reducible' || cell?.status === 'out-of-range';
  return cell?.relaxationTime ?? (endless ? Infinity : NaN);
}

export const biasOf = (cell: CellResult | undefined): number => cell?.totalVariation ?? NaN;

export const finiteOrNull = (value: number): number | null =>
  Number.isFinite(value) ? value : null;

export const rough = (value: number): string => figure(value, value < 100 ? 2 : 3);

/** Such as `0.2 to 0.5, 2`: neighbours in the grid are joined. */
export function etaRanges(etas: readonly number[], grid: readonly number[]): string {
  const places = grid.flatMap((eta, place) => (etas.includes(eta) ? place : []));
  const firsts = places.filter((place) => !places.includes(place - 1));
  const lasts = places.filter((place) => !places.includes(place + 1));
  return firsts
    .map((first, i) => [...new Set([first, lasts[i]])].map((at) => figure(grid[at])).join(' to '))
    .join(', ');
}

export function stepSizesOf(cells: readonly CellResult[]): number[] {
  return [...new Set(cells.flatMap(({ eta }) => eta ?? []))].sort((a, b) => a - b);
}
