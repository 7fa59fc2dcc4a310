import { counted, InputError } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { Labels } from '../reading/labels.js';
import { defineFormat } from '../reading/open-file.js';
import { Scanner } from '../reading/scanner.js';
import { energyReading } from './energy.js';
import { doubtList, layoutOf, smallSquare } from './layouts.js';
import { isQbsolv } from './qbsolv.js';
import { opensWithVartype, requiredVartype } from './vartype.js';

export const coo = defineFormat({
  summary: 'dimod: "# vartype=SPIN" or BINARY, then "i j v", linear if i = j; log p = −energy',
  comments: '#',
  detect: (file, options) =>
    layoutOf(file, options) === 'coo' && ((opensWithVartype(file) && !isQbsolv(file)) || 'maybe'),
  read(file, options) {
    const vartype = requiredVartype(file, options, 'a list of terms (coo)');
    const scanner = new Scanner(file, { comments: '#' });
    const labels = new Labels();
    const terms = new PairwiseBuilder();
    let count = 0;
    for (; scanner.more(); count++) {
      const i = labels.siteOf(scanner.label('The first variable'));
      const j = labels.siteOf(scanner.label('The second variable'));
      terms.addTerm(i, j, scanner.number('The weight'));
      scanner.endLine('i j v');
    }
    if (count === 0) throw new InputError('The file has no terms, so no variables.');
    if (options.format === undefined && !opensWithVartype(file))
      doubtList(file, 'terms', 'coo', smallSquare(file) !== undefined);
    const summary = `a COO list of ${counted(count, 'term')}`;
    return energyReading({ summary, terms, vartype, labels: labels.finish() }, file, options);
  },
});
