// The layout that max-cut and Biq Mac files share: `n m`, then m lines `i j w`, counted from 1.
import { counted, LIMITS, type ModelFile, type Reading, type ReadOptions } from '@cubewalk/core';
import { hasExtension } from '../../compression/unpack.js';
import { Entries, type TermSink } from '../../graphs/graph.js';
import { CutBuilder, graphReading, graphSize } from '../../graphs/problems.js';
import { PairwiseBuilder } from '../../pairwise/builder.js';
import type { PlainTerms } from '../../reading/bulk/plain-terms.js';
import { labelsFromOne } from '../../reading/labels.js';
import { defineFormat, type OpenFile } from '../../reading/open-file.js';
import { firstLines, Scanner } from '../../reading/scanner.js';
import { described, maximizeNote } from '../../support/wording.js';
import { energyReading } from '../energy.js';
import { layoutOf } from '../layouts.js';

const COMMENTS = '#%';
/** Zimpl can also write DIMACS's comments, and a p before the counts. */
const QUBO_COMMENTS = '#c';
const ZIMPL_MARK = /^[#c] Vars Non-zeros$/;
const ZIMPL_LINES_SEEN = 1000;

export const maxcut = defineFormat({
  summary: 'Gset, rudy and Biq Mac graphs: "n m", then "i j w"; log p = the weight of the cut',
  comments: COMMENTS,
  readsGraphs: true,
  detect: (file, options) => layoutOf(file, options) === 'rudy' && 'maybe',
  read: (file, options) => (options.problem ? readAsGraph : readAsCut)(file, options),
});

function readAsCut(file: OpenFile, options: ReadOptions): Reading {
  const scanner = new Scanner(file, { comments: COMMENTS });
  const header = readHeader(scanner);
  const cut = new CutBuilder(header.n);
  let joining = 0;
  readEdges(scanner, header, {
    addTerm(i, j, weight) {
      if (i !== j && weight !== 0) joining++;
      cut.addTerm(i, j, weight);
    },
  });
  const { target, description } = cut.build((pairs) => {
    if (pairs > 0 && joining === 2 * pairs) {
      file.warn(
        'There are two lines for each pair, and their weights add up. If they are the two ' +
          'directions of one edge, add --problem maxcut.',
      );
    }
    return `a max-cut graph of ${graphSize(header.n, header.m)}`;
  });
  return {
    target: { ...target, labels: labelsFromOne(header.n) },
    description: described(description, maximizeNote(options)),
  };
}

/** Here the weights may be left out, and the vertices be counted from 0. */
function readAsGraph(file: OpenFile, options: ReadOptions): Reading {
  const scanner = new Scanner(file, { comments: COMMENTS });
  const header = readHeader(scanner);
  const { n, m, line } = header;
  const isWeighted =
    firstLines(file, 2, COMMENTS)[1]?.split('#')[0].trim().split(/\s+/).length !== 2;
  const first = findEdge(file, (i, j) => i === 0 || j === 0) === undefined ? 1 : 0;
  const entries = new Entries(n);
  readEdges(scanner, header, entries, { first, isWeighted });
  if (!isWeighted && m <= n && options.format === undefined) {
    file.warn(
      `"${n} ${m}" was taken as the numbers of vertices and edges. If it is an edge, add --format edgelist.`,
      line,
    );
  }
  const labels = Array.from({ length: n }, (_, i) => String(first + i));
  const summary = `a list of ${counted(m, 'edge')} below its counts, with vertices from ${first}`;
  return graphReading({ summary, kind: 'list', entries, labels }, file, options);
}

export const biqmac = defineFormat({
  summary: 'Biq Mac and Zimpl QUBOs: "n m", then "i j q", twice off the diagonal; log p = −x′Qx',
  comments: QUBO_COMMENTS,
  detect: (file, options) =>
    isZimpl(file) ||
    (layoutOf(file) === 'rudy' &&
      (isNamedAsQubo(file) || (!options?.problem && firstLoop(file) !== undefined))),
  read(file, options) {
    if (options.format === undefined && !isNamedAsQubo(file) && !isZimpl(file)) {
      file.warn(
        'This entry is on the diagonal, so the file was taken as a Biq Mac QUBO. If it is a graph ' +
          'with a self-loop, add --problem maxcut; if not, --format biqmac settles it.',
        firstLoop(file),
      );
    }
    const scanner = new Scanner(file, { comments: QUBO_COMMENTS });
    if (scanner.more()) scanner.takes('p');
    const header = readHeader(scanner);
    const terms = new PairwiseBuilder(header.n);
    readEdges(scanner, header, {
      addTerm: (i, j, weight) => terms.addTerm(i, j, i === j ? weight : 2 * weight),
    });
    const summary = `a Biq Mac QUBO of ${counted(header.m, 'entry', 'entries')}, counted twice off the diagonal`;
    const labels = labelsFromOne(header.n);
    return energyReading({ summary, terms, labels, vartype: 'binary' }, file, options);
  },
});

function isNamedAsQubo(file: ModelFile): boolean {
  return hasExtension(file, 'sparse') || hasExtension(file, 'qs');
}

function isZimpl(file: ModelFile): boolean {
  const scanner = new Scanner(file);
  for (let seen = 0; seen < ZIMPL_LINES_SEEN && scanner.more(); seen++) {
    if (![...QUBO_COMMENTS].some((mark) => scanner.sees(mark))) return false;
    if (ZIMPL_MARK.test(scanner.restOfLine().replace(/\s+/g, ' '))) return true;
  }
  return false;
}

function firstLoop(file: ModelFile): number | undefined {
  return findEdge(file, (i, j) => i === j);
}

/** The line of the first edge that fits. */
function findEdge(file: ModelFile, fits: (i: number, j: number) => boolean): number | undefined {
  const scanner = new Scanner(file, { comments: COMMENTS });
  const terms = scanner.plainTerms(0, Infinity);
  scanner.more();
  for (scanner.skipLine(); scanner.more(); scanner.skipLine()) {
    const { line } = scanner;
    if (scanner.takeTerms(terms)) {
      for (let k = 0; k < terms.count; k++)
        if (fits(terms.numbers[3 * k], terms.numbers[3 * k + 1])) return line + k;
      continue;
    }
    const i = scanner.anyNumber('A vertex');
    if (scanner.moreOnLine() && fits(i, scanner.anyNumber('A vertex'))) return scanner.line;
  }
  return undefined;
}

interface Header {
  readonly n: number;
  readonly m: number;
  readonly line: number;
}

function readHeader(scanner: Scanner): Header {
  scanner.more();
  const { line } = scanner;
  const n = scanner.size('The number of vertices', 1, LIMITS.variables);
  const m = scanner.size('The number of edges', 0, LIMITS.terms);
  if (scanner.moreOnLine()) scanner.skipWord('A stray word');
  scanner.endLine('n m');
  return { n, m, line };
}

function readEdges(
  scanner: Scanner,
  { n, m, line }: Header,
  sink: TermSink,
  { first = 1, isWeighted = true } = {},
): void {
  const last = first + n - 1;
  const terms = scanner.plainTerms(first, last);
  let count = 0;
  while (scanner.more()) {
    if (isWeighted && scanner.takeTerms(terms, m - count)) {
      addTerms(sink, terms, first);
      count += terms.count;
      continue;
    }
    if (count++ === m) {
      throw scanner.error(`The header promises ${counted(m, 'edge')}, and this is one more.`);
    }
    const i = scanner.integer('The first vertex', first, last);
    const j = scanner.integer('The second vertex', first, last);
    sink.addTerm(i - first, j - first, isWeighted ? scanner.number('The weight') : 1);
    scanner.endLine(isWeighted ? 'i j w' : 'i j');
  }
  if (count < m) {
    const cause = `The header promises ${counted(m, 'edge')}, but the file has ${count}.`;
    throw scanner.error(`${cause} Is it cut off?`, line);
  }
}

function addTerms(sink: TermSink, { numbers, count }: PlainTerms, first: number): void {
  for (let k = 0; k < 3 * count; k += 3)
    sink.addTerm((numbers[k] - first) | 0, (numbers[k + 1] - first) | 0, numbers[k + 2]);
}
