import { entryNames } from '@cubewalk/core/internal';
import type { SampleResult } from '@cubewalk/inference';

type Named = Pick<SampleResult, 'vartype' | 'variables' | 'values'>;

/** What each of a result's marginals is of: a variable, or `variable=value`. */
export function marginalNames({ vartype, variables, values }: Named): string[] {
  return entryNames(
    variables,
    vartype === 'categorical' ? values : values?.map(([, second]) => [second]),
  );
}

export function chanceName({ vartype, values }: Named): string {
  return values ? 'P' : vartype === 'binary' ? 'P(1)' : 'P(+1)';
}

/** A variable's value in a state, by its name where it has one. */
export function valueText(
  { values }: Pick<Named, 'values'>,
  variable: number,
  value: number,
): string {
  return values?.[variable][Math.max(0, value)] ?? String(value);
}
