import { counted, LIMITS, type ModelFile } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { defineFormat } from '../reading/open-file.js';
import { firstLines, Scanner } from '../reading/scanner.js';
import { quote } from '../support/wording.js';
import { energyReading } from './energy.js';
import { declaredVartype } from './vartype.js';

const COMMENTS = 'cC#';
const HEADER = 'p qubo TOPOLOGY MAXNODES DIAGONALS COUPLERS';

export function isQbsolv(file: ModelFile): boolean {
  return /^p\s+qubo\b/i.test(firstLines(file, 1, COMMENTS)[0] ?? '');
}

export const qbsolv = defineFormat({
  summary: 'qbsolv: "p qubo …", then "i j v" on 0/1 variables; log p = −energy',
  comments: COMMENTS,
  detect: isQbsolv,
  read(file, options) {
    declaredVartype(file, ['binary']);
    const scanner = new Scanner(file, { comments: COMMENTS });
    scanner.more();
    const headerLine = scanner.line;
    if (!isQbsolv(file)) {
      throw scanner.error(
        `The header "${HEADER}" must come first, not ${quote(scanner.restOfLine())}.`,
      );
    }
    for (const word of ['p', 'qubo', 'The topology']) scanner.skipWord(word);
    const dimension = scanner.size('The number of nodes', 1, LIMITS.variables);
    const diagonals = scanner.size('The number of diagonal entries', 0, LIMITS.terms);
    const couplers = scanner.size('The number of couplers', 0, LIMITS.terms);
    scanner.endLine(HEADER);

    const terms = new PairwiseBuilder(dimension);
    const found = { diagonals: 0, couplers: 0 };
    while (scanner.more()) {
      const i = scanner.integer('The first node', 0, dimension - 1);
      const j = scanner.integer('The second node', 0, dimension - 1);
      terms.addTerm(i, j, scanner.number('The weight'));
      scanner.endLine('i j v');
      if (i === j) found.diagonals++;
      else found.couplers++;
    }
    const contents = `${counted(diagonals, 'diagonal entry', 'diagonal entries')} and ${counted(couplers, 'coupler')}`;
    if (found.diagonals !== diagonals || found.couplers !== couplers) {
      throw scanner.error(
        `The header promises ${contents}, but the file has ${found.diagonals} and ${found.couplers}.`,
        headerLine,
      );
    }
    return energyReading(
      { summary: `a qbsolv QUBO of ${contents}`, terms, vartype: 'binary' },
      file,
      options,
    );
  },
});
