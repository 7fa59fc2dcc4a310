import type { ScanResult } from '@cubewalk/inference';
import { csvLine } from '../files/csv.js';

/** CSV with a row for each temperature, and two columns for each observable. */
export function* scanLines({ results }: ScanResult): Generator<string> {
  const names = Object.keys(results[0].observables);
  yield csvLine(['temperature', ...names.flatMap((name) => [name, `${name}Error`]), 'warnings']);
  for (const { temperature, observables, warnings } of results) {
    const cells = names.flatMap((name) => [
      observables[name].mean,
      observables[name].standardError,
    ]);
    yield csvLine([temperature, ...cells, warnings.join(' ')]);
  }
}
