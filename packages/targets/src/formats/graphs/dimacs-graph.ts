// The graphs of the DIMACS clique and colouring challenges: `p edge n m`, then lines `e i j`.
import { counted, LIMITS } from '@cubewalk/core';
import { Entries, pairsOf } from '../../graphs/graph.js';
import { graphReading } from '../../graphs/problems.js';
import { labelsFromOne } from '../../reading/labels.js';
import { defineFormat, type OpenFile } from '../../reading/open-file.js';
import { firstLines, Scanner } from '../../reading/scanner.js';
import { quote } from '../../support/wording.js';

const COMMENTS = 'cC#%';
const HEADER = /^p\s+(edges?|col)\s+\d+\s+\S/i;

export const dimacsGraph = defineFormat({
  summary: 'DIMACS graphs: "p edge n m", then "e i j", perhaps with a weight; needs --problem',
  comments: COMMENTS,
  readsGraphs: true,
  detect: (file) => HEADER.test(firstLines(file, 1, COMMENTS)[0] ?? ''),
  read(file, options) {
    const scanner = new Scanner(file, { comments: COMMENTS });
    scanner.more();
    const { line } = scanner;
    if (!HEADER.test(firstLines(file, 1, COMMENTS)[0] ?? ''))
      throw scanner.error(`"p edge n m" must come first, not ${quote(scanner.restOfLine())}.`);
    for (const word of ['p', 'edge']) scanner.skipWord(word);
    const n = scanner.size('The number of vertices', 1, LIMITS.variables);
    const m = scanner.size('The number of edges', 0, LIMITS.terms);
    scanner.endLine('p edge n m');

    const entries = new Entries(n);
    const { count, isWeighted } = readEdges(file, scanner, entries);
    let pairs = 0;
    if (count !== m) pairsOf(entries)(() => pairs++);
    // A file may list both directions and count one, or the other way round.
    if (count !== m && (pairs !== m || count < m)) {
      const cause = `The header promises ${counted(m, 'edge')}, but the file has ${count}`;
      if (m !== 2 * count)
        throw scanner.error(`${cause}.${count < m ? ' Is it cut off?' : ''}`, line);
      file.warn(`${cause}. It was taken to count both directions, and not to be cut off.`, line);
    }
    const summary = `a DIMACS graph of ${counted(count, 'edge line')}`;
    const kind = isWeighted ? 'list' : 'set';
    return graphReading({ summary, kind, entries, labels: labelsFromOne(n) }, file, options);
  },
});

function readEdges(
  file: OpenFile,
  scanner: Scanner,
  entries: Entries,
): { count: number; isWeighted?: boolean } {
  let count = 0;
  let isWeighted: boolean | undefined;
  while (scanner.more()) {
    if (scanner.takes('n')) {
      const cause = 'The weights of vertices, in the lines "n i w", were not used.';
      scanner.integer('The vertex', 1, entries.size);
      if (scanner.number('The weight') !== 1) file.warn(cause, scanner.line);
      scanner.endLine('n i w');
      continue;
    }
    if (!scanner.takes('e') && !scanner.takes('E'))
      throw scanner.error(`${quote(scanner.restOfLine())} is no line of the form "e i j".`);
    const i = scanner.integer('The first vertex', 1, entries.size);
    const j = scanner.integer('The second vertex', 1, entries.size);
    isWeighted ??= scanner.moreOnLine() && !scanner.sees('#');
    entries.addTerm(i - 1, j - 1, isWeighted ? scanner.number('The weight') : 1);
    scanner.endLine(isWeighted ? 'e i j w' : 'e i j');
    count++;
  }
  return { count, isWeighted };
}
