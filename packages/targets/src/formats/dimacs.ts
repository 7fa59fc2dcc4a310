import { counted, LIMITS, type FormatEntry, type ModelFile, type Objective } from '@cubewalk/core';
import { entryOf, factorCount, FactorBuilder, type Factors } from '../factors/factors.js';
import { factorTarget } from '../factors/target.js';
import { located } from '../reading/errors.js';
import { labelsFromOne } from '../reading/labels.js';
import { firstLines, Scanner } from '../reading/scanner.js';
import { described, quote } from '../support/wording.js';
import { maximizeNote } from './energy.js';
import { layoutOf } from './layouts.js';

const COMMENTS = 'cC#';

interface Header {
  readonly weighted: boolean;
  /** A clause of this weight or more is hard. */
  readonly top: number;
  /** Absent from the new wcnf. */
  readonly counts?: { readonly variables: number; readonly clauses: number; readonly line: number };
}

export const dimacs: FormatEntry = {
  summary: 'DIMACS cnf, and old and new wcnf; log p = −(weight of the violated clauses)',
  detect: (file) =>
    /^p\s+w?cnf\b/i.test(firstLines(file, 1, COMMENTS)[0] ?? '') ||
    (layoutOf(file) === 'wcnf' && 'maybe'),
  read(file, options) {
    const scanner = new Scanner(file, { stream: true, comments: COMMENTS });
    const header = readHeader(scanner);
    const { factors, count } = readClauses(scanner, header, file);
    const objective = costOf(factors, scanner);
    const target = factorTarget(factors, options);
    const formula = `formula of ${counted(count, 'clause')}, on 0/1 variables`;
    return {
      target: {
        ...target,
        name: file.name,
        vartype: 'binary',
        labels: labelsFromOne(factors.dimension),
        objective,
      },
      description: described(
        header.weighted
          ? `a weighted DIMACS ${formula}; log p = −(weight of the violated soft clauses)`
          : `a DIMACS ${formula}; log p = 0 on every solution`,
        target.source.penalty,
        maximizeNote(options),
      ),
    };
  },
};

function readHeader(scanner: Scanner): Header {
  scanner.more();
  if (!scanner.sees('p') && !scanner.sees('P')) return { weighted: true, top: Infinity };
  const { line } = scanner;
  const kind = `${scanner.word('p')} ${scanner.word('The word cnf or wcnf')}`;
  if (!/^p w?cnf$/i.test(kind)) {
    throw scanner.error(`The header must begin "p cnf" or "p wcnf", not ${quote(kind)}.`);
  }
  const weighted = /w/i.test(kind);
  const variables = scanner.size('The number of variables', 1, LIMITS.variables);
  const clauses = scanner.size('The number of clauses', 0, LIMITS.terms);
  if (scanner.line !== line) throw scanner.error('The header lacks one of its two counts.', line);
  const top = weighted && scanner.moreOnLine() ? scanner.number('The top weight') : Infinity;
  if (top <= 0) throw scanner.error(`The top weight must be above 0, but is ${top}.`);
  scanner.endLine(weighted ? 'p wcnf n m top' : 'p cnf n m');
  return { weighted, top, counts: { variables, clauses, line } };
}

function readClauses(
  scanner: Scanner,
  header: Header,
  file: ModelFile,
): { factors: Factors; count: number } {
  const { counts } = header;
  const highest = counts?.variables ?? LIMITS.variables;
  const builder = new FactorBuilder();
  let dimension = counts?.variables ?? 0;
  let count = 0;
  for (; scanner.more() && !scanner.sees('%'); count++) {
    if (count === counts?.clauses) {
      throw scanner.error(`The header promises ${counted(count, 'clause')}, and this is one more.`);
    }
    const weight = header.weighted ? readWeight(scanner, header.top) : Infinity;
    const literals: number[] = [];
    for (;;) {
      // With no count to check, a clause that ran on into the next line would go unnoticed.
      if (!(counts ? scanner.more() : scanner.moreOnLine()))
        throw scanner.error('The clause lacks its closing 0.');
      const literal = scanner.integer('A literal', -highest, highest);
      if (literal === 0) break;
      if (literals.push(literal) > LIMITS.variables) throw scanner.error('A clause has no end.');
      dimension = Math.max(dimension, Math.abs(literal));
    }
    if (!counts) scanner.endLine('weight literals… 0');
    located(file.name, scanner.line, () => builder.addClause(literals, weight));
  }
  skipSatlibEnding(scanner);
  if (counts && count < counts.clauses) {
    const cause = `The header promises ${counted(counts.clauses, 'clause')}, but the file has ${count}.`;
    throw scanner.error(`${cause} Is it cut off?`, counts.line);
  }
  if (dimension === 0) throw scanner.error('The formula has no variables.');
  return { factors: builder.build(dimension), count };
}

function readWeight(scanner: Scanner, top: number): number {
  if (scanner.sees('h') || scanner.sees('H')) {
    const word = scanner.word('h');
    if (word.length === 1) return Infinity;
    throw scanner.error(`A clause begins with its weight or with h, not with ${quote(word)}.`);
  }
  const weight = scanner.number('The weight of a clause');
  if (weight >= 0) return weight >= top ? Infinity : weight;
  throw scanner.error(
    `The weight ${weight} is negative. If it is a literal, add the "p cnf" line.`,
  );
}

function skipSatlibEnding(scanner: Scanner): void {
  for (const expected of ['%', '0', undefined]) {
    if (!scanner.more()) return;
    const line = scanner.restOfLine();
    if (line !== expected)
      throw scanner.error(`${quote(line)} follows the % that ends the formula.`);
  }
}

/** A broken hard clause costs more than all soft ones together, as in the old wcnf. */
function costOf(factors: Factors, scanner: Scanner): Objective {
  const { values } = factors;
  const top = values.reduce((sum, value) => (value > -Infinity ? sum - value : sum), 1);
  if (top > 1e300) throw scanner.error('The weights add up to more than a number can hold.');
  return {
    name: 'cost',
    sense: 'minimize',
    value(x) {
      let cost = 0;
      for (let f = 0; f < factorCount(factors); f++)
        cost += Math.min(-values[entryOf(factors, f, x)], top);
      return cost;
    },
  };
}
