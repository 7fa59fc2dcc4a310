import { figure, specText } from '@cubewalk/core/internal';
import type { CellName, CellResult, Choice, SkippedCell } from './types.js';

const MAX_NAMED = 4;

export function nameOf({ kernel, score, eta }: Choice): CellName {
  return { kernel: specText(kernel), score: score && specText(score), eta };
}

/** Such as `dups with the stein score at eta 0.5, 1`, for cells that differ only in eta. */
export function describeCells(cells: readonly CellName[]): string {
  const [{ kernel, score }] = cells;
  const etas = cells.map(({ eta }) => (eta === null ? 'none' : figure(eta)));
  const steps = cells.every(({ eta }) => eta === null) ? '' : ` at eta ${shortList(etas, ', ')}`;
  return `${kernel}${score === null ? '' : ` with the ${score} score`}${steps}`;
}

function shortList(items: string[], separator: string): string {
  if (items.length <= MAX_NAMED) return items.join(separator);
  return `${items.slice(0, MAX_NAMED - 1).join(separator)} and ${items.length - MAX_NAMED + 1} more`;
}

function groups<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const byKey = new Map<string, T[]>();
  for (const item of items) byKey.set(keyOf(item), [...(byKey.get(keyOf(item)) ?? []), item]);
  return [...byKey.values()];
}

const curveOf = ({ kernel, score }: CellName): string => JSON.stringify([kernel, score]);

export function skipNotes(skipped: readonly SkippedCell[]): string[] {
  return groups(skipped, curveOf).map(
    (cells) => `Left out ${describeCells(cells)}: ${cells[0].reason}`,
  );
}

/** Each warning once, with the cells that it is about. */
export function cellWarnings(results: readonly CellResult[]): string[] {
  const raised = results.flatMap((cell) => cell.warnings.map((warning) => ({ ...cell, warning })));
  return groups(raised, ({ warning }) => warning).map((cells) => {
    const places = groups(cells, curveOf).map(describeCells);
    return `${shortList(places, '; ')}: ${cells[0].warning}`;
  });
}
