// Files that bear no mark of their format are told apart by their first lines. The choice is made
// here, once, so that no two formats claim a file.
import type { ModelFile, ReadOptions } from '@cubewalk/core';
import { hasExtension } from '../compression/unpack.js';
import { looksNumeric } from '../reading/numbers.js';
import type { OpenFile } from '../reading/open-file.js';
import { firstLines, Scanner } from '../reading/scanner.js';
import { hasAttributes, opensWithTuple } from './graphs/python.js';
import { namesEnds } from './table/columns.js';
import { squareReading, type SquareReading } from './table/square.js';
import { opensWithVartype } from './vartype.js';

export type Layout = 'json' | 'rudy' | 'edges' | 'wcnf' | 'coo' | 'table';

const LINES_SEEN = 50;
const CLAUSE = /^(h|[\d.]+)(\s+-?[1-9]\d*)+\s+0$/i;
const CLAUSE_OR_TERM = /^\d+\s+[1-9]\d*\s+0$/;
const TAB_SEPARATED = /^[^\t]+\t[^\t]+\t[^\t]+$/;
const EMPTY_CLAUSE = /^(h|\d+)\s+0$/i;

export function layoutOf(file: ModelFile, options?: ReadOptions): Layout | undefined {
  const layout = energyLayout(file);
  if (layout === 'json') return layout;
  const lines = firstLines(file, LINES_SEEN, '#%');
  if (hasAttributes(lines[0] ?? '') && (lines[1] ?? '{').includes('{')) return 'edges';
  const rows = lines.map(wordsOf);
  if (options?.problem) return graphLayout(file, lines, rows) ?? layout;
  // Pairs state no energy. Their reader asks for the problem.
  const arePairs = rows.length > 1 && rows.every((words) => words.length === 2);
  return arePairs && (layout === undefined || layout === 'rudy') ? 'edges' : layout;
}

function wordsOf(line: string): string[] {
  return line.replace(/\s#.*/, '').trim().split(/\s+/);
}

/** Warns where a plain list of `rows`, such as terms, could be read another way. */
export function doubtList(
  file: OpenFile,
  rows: string,
  format: string,
  mayBeMatrix: boolean,
): void {
  const settled = `if not, --format ${format} settles it.`;
  const [first, ...others] = firstLines(file, LINES_SEEN, '#%').map(wordsOf);
  if (mayBeMatrix) {
    file.warn(
      `The rows were taken as ${rows}, but could be a matrix. If they are, label its rows and columns; ${settled}`,
    );
  } else if (
    String(first) === '0,1,2' &&
    others.length > 0 &&
    others.every((words) => words[2]?.includes('.'))
  ) {
    file.warn(
      `The first row, "0 1 2", may be the header of pandas. If it is, remove it; ${settled}`,
    );
  }
}

/** What a file of just two rows of two numbers, or three of three, is as a graph. */
export function smallSquare(file: ModelFile): SquareReading | undefined {
  return squareReading(firstLines(file, 4, '#%').map(wordsOf));
}

/** Plain edges go to the readers that are quick, and what has cells or a header to the table's. */
function graphLayout(
  file: ModelFile,
  lines: readonly string[],
  rows: readonly string[][],
): Layout | undefined {
  if (rows.length === 0) return undefined;
  if (lines.every(opensWithTuple)) return 'edges';
  const [first, second = []] = rows;
  const square = smallSquare(file);
  if (square === 'matrix') return 'table';
  if (!square && isRudy(rows) && (second.length > 2 || hasTrueCounts(file))) return 'rudy';
  const hasCells = (words: string[], k: number): boolean =>
    words.some((word) => /[,;|"]/.test(word)) ||
    (lines[k].includes('\t') && !words.every(looksNumeric));
  const isHeader =
    namesEnds(rows) || (!first.some(looksNumeric) && rows.length > 1 && second.every(looksNumeric));
  const isEdge = first.length === 2 || (first.length === 3 && looksNumeric(first[2]));
  return isEdge && !isHeader && !rows.some(hasCells) ? 'edges' : 'table';
}

/** Above edges with no weights, `n m` is the header only if it counts them and their vertices. */
function hasTrueCounts(file: ModelFile): boolean {
  const scanner = new Scanner(file, { comments: '#%' });
  scanner.more();
  const [n, m] = [scanner.anyNumber('n'), scanner.anyNumber('m')];
  let [count, lowest, highest] = [0, 1, 0];
  for (scanner.skipLine(); scanner.more(); scanner.skipLine(), count++) {
    for (let k = 0; k < 2 && scanner.moreOnLine(); k++) {
      const vertex = scanner.anyNumber('A vertex');
      lowest = Math.min(lowest, vertex);
      highest = Math.max(highest, vertex);
    }
  }
  return count === m && lowest >= 0 && highest - lowest < n;
}

function energyLayout(file: ModelFile): Layout | undefined {
  const lines = firstLines(file, LINES_SEEN, '#');
  const words = lines.map((line) => line.replace(/^(\S+\s+\S+\s+\S+)\s+#.*/, '$1').split(/\s+/));
  // The vartype line may also stand above comma-separated values.
  if (opensWithVartype(file))
    return /[,;]/.test(lines[0] ?? '') && !isTerm(words[0]) ? 'table' : 'coo';
  if (lines.length === 0) return undefined;
  // Not only the first line: a remark above JSON is best explained by the JSON reader.
  if (lines.slice(0, 3).some((line) => /^\{\s*(["'}]|$)/.test(line))) return 'json';
  // An empty clause, "5 0", looks like the counts of a graph with no edge.
  const mayBeClause = EMPTY_CLAUSE.test(lines[0]) && lines.length > 1;
  if (mayBeClause && isWcnf(file, words)) return 'wcnf';
  if (isRudy(words)) return 'rudy';
  if (isWcnf(file, words)) return 'wcnf';
  // "Run number 3" is a term, unless it is the title of a table.
  const isTitle = !looksNumeric(words[0][0]) && /[,;\t]/.test(lines.slice(1).join(''));
  if (isTerm(words[0]) && !isTitle && !TAB_SEPARATED.test(lines[0])) return 'coo';
  const isRow = (line: string, k: number): boolean =>
    /[,;\t]/.test(line) || words[k].slice(1).some(looksNumeric);
  return lines.some(isRow) ? 'table' : undefined;
}

/** A third number would make the header a term, and two lines of two numbers are a matrix. */
function isRudy(lines: readonly string[][]): boolean {
  const [n, m, stray = '', ...rest] = lines[0];
  const isMatrix = lines.length === 2 && lines.every((words) => words.length === 2);
  return /^\d+ \d+$/.test(`${n} ${m}`) && rest.length === 0 && !looksNumeric(stray) && !isMatrix;
}

/** A label with a fraction or an exponent is rather an entry of a matrix. */
function isTerm(words: readonly string[]): boolean {
  const isLabel = (word: string): boolean =>
    /^-?\d+$/.test(word) || !(looksNumeric(word) || /[,;"]/.test(word));
  return words.length === 3 && isLabel(words[0]) && isLabel(words[1]) && looksNumeric(words[2]);
}

/** "3 1 0" is a clause, a term of weight 0, or a row of a matrix: the first other line decides. */
function isWcnf(file: ModelFile, lines: readonly string[][]): boolean {
  const opening = firstLines(file, 1, 'cC#')[0] ?? '';
  if (hasExtension(file, 'wcnf') && (CLAUSE.test(opening) || EMPTY_CLAUSE.test(opening)))
    return true;
  const isSquare = lines.every(
    (words) => words.length === lines.length && words.every(looksNumeric),
  );
  if (isSquare && !lines.every((words) => CLAUSE.test(words.join(' ')))) return false;
  const scanner = new Scanner(file, { comments: 'cC#' });
  while (scanner.more()) {
    const line = scanner.restOfLine();
    if (/^h\s+0$/i.test(line)) return true;
    if (!CLAUSE_OR_TERM.test(line) && !EMPTY_CLAUSE.test(line)) return CLAUSE.test(line);
  }
  return /^c$/i.test(lines[0][0]) && !isTerm(lines[0]);
}
