import { counted, LIMITS } from '@cubewalk/core';
import { Entries } from '../../graphs/graph.js';
import { graphReading } from '../../graphs/problems.js';
import { labelsFromOne } from '../../reading/labels.js';
import { defineFormat } from '../../reading/open-file.js';
import { firstLines, Scanner } from '../../reading/scanner.js';
import { quote } from '../../support/wording.js';

const COMMENTS = '%#';
/** Some collections of networks write one percent sign. */
const MARK = /^%%?MatrixMarket\b/i;
const BANNER =
  /^\S+\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric|hermitian)$/i;

export const mtx = defineFormat({
  summary: 'MatrixMarket: a sparse or dense square matrix; needs --problem',
  comments: COMMENTS,
  readsGraphs: true,
  detect: (file) => MARK.test(firstLines(file, 1, '#')[0] ?? ''),
  read(file, options) {
    const top = new Scanner(file, { comments: '#' });
    top.more();
    const banner = top.restOfLine();
    const [, layout, field, symmetry] = BANNER.exec(banner.toLowerCase()) ?? [];
    if (!MARK.test(banner) || !layout || (layout === 'array' && field === 'pattern')) {
      throw top.error(
        `The banner has ${quote(banner.replace(MARK, '').trim())}, but a model needs a matrix ` +
          'that is real, integer or pattern, and general or symmetric.',
      );
    }

    const scanner = new Scanner(file, { comments: COMMENTS });
    scanner.more();
    const { line } = scanner;
    const n = scanner.size('The number of rows', 1, LIMITS.variables);
    const columns = scanner.size('The number of columns', 1, LIMITS.variables);
    if (columns !== n) throw scanner.error(`The matrix must be square, but is ${n}×${columns}.`);
    const isTriangle = symmetry !== 'general';
    const isDense = layout === 'array';
    const promised = isDense
      ? (n * (isTriangle ? n + 1 : 2 * n)) / 2
      : scanner.size('The number of entries', 0, LIMITS.terms);
    if (promised > LIMITS.terms)
      throw scanner.error(`The matrix has more than ${LIMITS.terms} entries, which is the limit.`);
    scanner.endLine(isDense ? 'rows columns' : 'rows columns entries');

    const entries = new Entries(n);
    const form = isDense ? 'value' : field === 'pattern' ? 'i j' : 'i j value';
    const contents = counted(promised, 'entry', 'entries');
    let [count, i, j] = [0, 0, 0];
    for (; scanner.more(); count++) {
      if (count === promised)
        throw scanner.error(`The header promises ${contents}, and this is one more.`);
      if (!isDense) {
        i = scanner.integer('The row', 1, n) - 1;
        j = scanner.integer('The column', 1, n) - 1;
      }
      entries.addTerm(i, j, field === 'pattern' ? 1 : scanner.number('The value'));
      scanner.endLine(form);
      // An array runs down its columns, and a symmetric one from the diagonal.
      if (isDense && ++i === n) [i, j] = [isTriangle ? j + 1 : 0, j + 1];
    }
    if (count < promised) {
      const cause = `The header promises ${contents}, but the file has ${count}.`;
      throw scanner.error(`${cause} Is it cut off?`, line);
    }
    const summary = `a ${symmetry} ${n}×${n} MatrixMarket matrix of ${contents}`;
    const kind = field === 'pattern' ? 'set' : 'matrix';
    return graphReading({ summary, kind, entries, labels: labelsFromOne(n) }, file, options);
  },
});
