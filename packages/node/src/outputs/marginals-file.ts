import { entryNames } from '@cubewalk/core/internal';
import type { MarginalsResult } from '@cubewalk/inference';
import { csvLine } from '../files/csv.js';
import type { OutputFile } from '../files/output-file.js';

export const MARGINALS_EXTENSIONS = ['.csv', '.mar'];

/** CSV with a row for each marginal, or the UAI competitions' MAR, which has every value's probability. */
export function writeMarginals(file: OutputFile, result: MarginalsResult): void {
  const { variables, values, marginals, probabilities, standardErrors } = result;
  if (file.extension === '.csv') {
    const names = entryNames(
      variables,
      probabilities ? values : values?.map(([, second]) => [second]),
    );
    const rows = names.map((name, k) => csvLine([name, marginals[k], standardErrors[k]]));
    return file.write(csvLine(['variable', 'marginal', 'standardError']) + rows.join(''));
  }
  const laws = probabilities ?? marginals.map((p) => [p === null ? p : 1 - p, p]);
  const words = laws.flatMap((law) => [law.length, ...law.map((p) => p ?? NaN)]);
  file.write(`MAR\n${laws.length} ${words.join(' ')}\n`);
}
