import type { CellResult } from '@cubewalk/inference';
import { csvLine, type Cell } from '../files/csv.js';

const COLUMNS = [
  'kernel',
  'score',
  'eta',
  'scope',
  'status',
  'relaxationTime',
  'absoluteRelaxationTime',
  'totalVariation',
  'wasserstein',
  'acceptanceRate',
  'contraction',
  'beta1',
  'beta2',
  'meanSquaredMagnetization',
  'feasibleShare',
] as const;
const BOUND_COLUMNS = ['applies', 'bound', 'exact', 'holds', 'vacuous'] as const;

/** A row for each result: its figures, five columns for each bound, and then the marginals. */
export function resultLines(
  results: readonly CellResult[],
  variables: readonly string[],
): string[] {
  const columns = COLUMNS.filter((key) => results.some((result) => result[key] !== undefined));
  const ids = [...new Set(results.flatMap(({ bounds = [] }) => bounds.map(({ id }) => id)))];
  const header = [
    ...columns,
    ...ids.flatMap((id) => BOUND_COLUMNS.map((key) => `${id}.${key}`)),
    ...variables.map((name) => `marginal.${name}`),
  ];
  const rowOf = (result: CellResult): Cell[] => [
    ...columns.map((key) => result[key]),
    ...ids.flatMap((id) => {
      const check = result.bounds?.find((bound) => bound.id === id);
      return BOUND_COLUMNS.map((key) => check?.[key]);
    }),
    ...variables.map((_, i) => result.marginals?.[i]),
  ];
  return [header, ...results.map(rowOf)].map(csvLine);
}
