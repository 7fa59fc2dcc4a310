// The layout that max-cut and Biq Mac files share: `n m`, then m lines `i j w`, counted from 1.
import {
  counted,
  LIMITS,
  pairwiseTarget,
  type FormatEntry,
  type ModelFile,
  type Pairwise,
  type Spins,
} from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { labelsFromOne } from '../reading/labels.js';
import { Scanner } from '../reading/scanner.js';
import { described } from '../support/wording.js';
import { energyReading, maximizeNote } from './energy.js';
import { layoutOf } from './layouts.js';

const COMMENTS = '#';

export const maxcut: FormatEntry = {
  summary: 'Gset, rudy and Biq Mac graphs: "n m", then "i j w"; log p = the weight of the cut',
  detect: (file) => layoutOf(file) === 'edge-list' && 'maybe',
  read(file, options) {
    let loops = 0;
    const { terms, labels, count } = readEdges(file, (terms, i, j, weight) => {
      if (i === j) return void loops++;
      // An edge is cut where (1 − xᵢxⱼ)/2 is 1.
      terms.addConstant(weight / 2);
      terms.addCoupling(i, j, -weight / 2);
    });
    const form = terms.build();
    const graph = `${counted(labels.length, 'vertex', 'vertices')} and ${counted(count, 'edge')}`;
    const aside = loops > 0 ? ` (${counted(loops, 'loop')}, which no cut crosses)` : '';
    return {
      target: {
        ...pairwiseTarget(form),
        labels,
        objective: { name: 'cut', sense: 'maximize', value: (x) => cutWeight(form, x) },
      },
      description: described(
        `a max-cut graph of ${graph}${aside}`,
        'log p = +cut, so large cuts are likely',
        maximizeNote(options),
      ),
    };
  },
};

export const biqmac: FormatEntry = {
  summary: 'Biq Mac QUBOs: "n m", then "i j q", counted twice off the diagonal; log p = −x′Qx',
  detect: (file) =>
    layoutOf(file) === 'edge-list' && (/\.sparse(\.gz)?$/i.test(file.name) || hasDiagonal(file)),
  read(file, options) {
    const { terms, labels, count } = readEdges(file, (terms, i, j, weight) =>
      terms.addTerm(i, j, i === j ? weight : 2 * weight),
    );
    const summary = `a Biq Mac QUBO of ${counted(count, 'entry', 'entries')}, counted twice off the diagonal`;
    return energyReading({ summary, terms, labels, vartype: 'binary' }, options);
  },
};

function hasDiagonal(file: ModelFile): boolean {
  const scanner = new Scanner(file, { comments: COMMENTS });
  scanner.more();
  for (scanner.skipLine(); scanner.more(); scanner.skipLine()) {
    const i = scanner.anyNumber('A vertex');
    if (scanner.moreOnLine() && scanner.anyNumber('A vertex') === i) return true;
  }
  return false;
}

function readEdges(
  file: ModelFile,
  add: (terms: PairwiseBuilder, i: number, j: number, weight: number) => void,
): { terms: PairwiseBuilder; labels: string[]; count: number } {
  const scanner = new Scanner(file, { comments: COMMENTS });
  scanner.more();
  const headerLine = scanner.line;
  const n = scanner.size('The number of vertices', 1, LIMITS.variables);
  const m = scanner.size('The number of edges', 0, LIMITS.terms);
  if (scanner.moreOnLine()) scanner.skipWord('A stray word');
  scanner.endLine('n m');
  const terms = new PairwiseBuilder(n);
  let count = 0;
  for (; scanner.more(); count++) {
    if (count === m) {
      throw scanner.error(`The header promises ${counted(m, 'edge')}, and this is one more.`);
    }
    const i = scanner.integer('The first vertex', 1, n);
    const j = scanner.integer('The second vertex', 1, n);
    add(terms, i - 1, j - 1, scanner.number('The weight'));
    scanner.endLine('i j w');
  }
  if (count < m) {
    const cause = `The header promises ${counted(m, 'edge')}, but the file has ${count}.`;
    throw scanner.error(`${cause} Is it cut off?`, headerLine);
  }
  return { terms, labels: labelsFromOne(n), count };
}

function cutWeight({ offsets, neighbours, couplings }: Pairwise, x: Spins): number {
  let weight = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < 0) continue;
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      if (x[neighbours[k]] < 0) weight -= 2 * couplings[k];
    }
  }
  return weight;
}
