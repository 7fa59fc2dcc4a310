import type { SampleResult } from '@cubewalk/inference';
import { chanceName, fixed, marginalNames } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

type Estimates = Pick<
  SampleResult,
  'vartype' | 'variables' | 'values' | 'marginals' | 'standardErrors'
>;

const MAX_ROWS = 24;
const ROWS_OF_A_LONG_LIST = 10;
const BAR_WIDTH = 20;

export function marginalsTable(result: Estimates, isExact = false, longest = MAX_ROWS): string {
  const { marginals, standardErrors } = result;
  const variables = marginalNames(result);
  const shown = variables.length <= longest ? variables.length : ROWS_OF_A_LONG_LIST;
  function errorText(i: number): string {
    if (standardErrors[i] !== 0) return fixed(standardErrors[i], 4);
    return Number.isInteger(marginals[i]) ? 'fixed' : 'exact';
  }
  const rows = variables
    .slice(0, shown)
    .map((name, i) => [
      name,
      fixed(marginals[i], isExact ? 6 : 4),
      ...(isExact ? [] : [errorText(i)]),
      '█'.repeat(Math.round(BAR_WIDTH * (marginals[i] ?? 0))).padEnd(BAR_WIDTH, '·'),
    ]);
  const list = table(rows, {
    header: ['variable', chanceName(result), ...(isExact ? [] : ['± error'])],
    align: isExact ? 'lrl' : 'lrrl',
  });
  if (shown === variables.length) return list;
  const extreme = (values: (number | null)[], pick: (a: number, b: number) => number): string =>
    fixed(
      values.map((value) => value ?? NaN).reduce((a, b) => pick(a, b)),
      4,
    );
  return (
    `${list}\n… and ${variables.length - shown} more, which --json lists. All lie from ` +
    `${extreme(marginals, Math.min)} to ${extreme(marginals, Math.max)}${isExact ? '' : `, with errors up to ${extreme(standardErrors, Math.max)}`}.`
  );
}
