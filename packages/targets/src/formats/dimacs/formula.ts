// The header, the clauses and the XOR lines of a DIMACS formula.
import { counted, LIMITS } from '@cubewalk/core';
import type { FactorBuilder } from '../../factors/factors.js';
import { located } from '../../reading/errors.js';
import { exactInteger } from '../../reading/numbers.js';
import type { OpenFile } from '../../reading/open-file.js';
import { Scanner } from '../../reading/scanner.js';
import { quote } from '../../support/wording.js';

export const COMMENTS = 'cC#';

export interface Formula {
  readonly dimension: number;
  readonly clauses: number;
  readonly xors: number;
  /** Its clauses have weights. */
  readonly isWeighted: boolean;
}

/** A weight as it was written, since a double cannot tell large integers apart. */
interface Weight {
  readonly value: number;
  readonly word: string;
}

interface Header {
  readonly isWeighted: boolean;
  /** A clause of this weight or more is hard. */
  readonly top?: Weight;
  /** Absent from the new wcnf. */
  readonly counts?: { readonly variables: number; readonly clauses: number; readonly line: number };
}

/** The lines `w …` are passed over: they hold the weights of literals. */
export function readFormula(
  file: OpenFile,
  builder: FactorBuilder,
  hasWeightLines: boolean,
): Formula {
  const scanner = new Scanner(file, { stream: true, comments: `${COMMENTS}w` });
  const header = readHeader(scanner, hasWeightLines);
  const { counts, isWeighted } = header;
  let dimension = counts?.variables ?? 0;
  let [clauses, xors, softSum] = [0, 0, 0];
  while (scanner.more() && !scanner.sees('%')) {
    const isXor = scanner.takes('x');
    if (!isXor && clauses === counts?.clauses) {
      // Some writers close the file with one more 0.
      if (scanner.word('A clause') === '0' && !scanner.moreOnLine() && isLast(scanner)) break;
      throw scanner.error(
        `The header promises ${counted(clauses, 'clause')}, and this is one more.`,
      );
    }
    const weight = isWeighted && !isXor ? readWeight(file, scanner, header.top) : Infinity;
    const literals = readLiterals(scanner, counts?.variables);
    for (const literal of literals) dimension = Math.max(dimension, Math.abs(literal));
    if (isXor) xors++;
    else clauses++;
    if (weight < Infinity) softSum += weight;
    if (literals.length === 0 && weight === Infinity)
      file.warn('This hard clause is empty, so no state is feasible.', scanner.line);
    located(file.name, scanner.line, () => {
      if (isXor) builder.addXor(literals);
      else if (literals.length === 0 && weight === Infinity) builder.addContradiction();
      else builder.addClause(literals, weight);
    });
  }
  skipSatlibEnding(scanner);
  // Writers differ on whether an XOR counts as a clause.
  if (counts && counts.clauses !== clauses && counts.clauses !== clauses + xors) {
    const cause = `The header promises ${counted(counts.clauses, 'clause')}, but the file has ${clauses + xors}.`;
    throw scanner.error(
      cause + (clauses + xors < counts.clauses ? ' Is it cut off?' : ''),
      counts.line,
    );
  }
  if (dimension === 0) throw scanner.error('The formula has no variables.');
  if (softSum >= 2 ** 53) {
    const cause = 'The soft weights add up to 2⁵³ or more, so costs are rounded.';
    file.warn(`${cause} States of nearly equal cost cannot be told apart.`, undefined, 'rounding');
  }
  return { dimension, clauses, xors, isWeighted };
}

/** Leaves the scanner's line as it was, for an error. */
function isLast(scanner: Scanner): boolean {
  const { line } = scanner;
  const isAtEnd = !scanner.more() || scanner.sees('%');
  if (!isAtEnd) scanner.line = line;
  return isAtEnd;
}

function readHeader(scanner: Scanner, hasWeightLines: boolean): Header {
  scanner.more();
  if (!scanner.sees('p') && !scanner.sees('P')) return { isWeighted: true };
  const { line } = scanner;
  const kind = `${scanner.word('p')} ${scanner.word('The word cnf or wcnf')}`;
  if (!/^p w?cnf$/i.test(kind)) {
    throw scanner.error(`The header must begin "p cnf" or "p wcnf", not ${quote(kind)}.`);
  }
  const isWcnf = /w/i.test(kind);
  const variables = scanner.size('The number of variables', 1, LIMITS.variables);
  const clauses = scanner.size('The number of clauses', 0, LIMITS.terms);
  if (scanner.line !== line) throw scanner.error('The header lacks one of its two counts.', line);
  const top = isWcnf && scanner.moreOnLine() ? weightOf(scanner, 'The top weight') : undefined;
  if (top && top.value <= 0)
    throw scanner.error(`The top weight must be above 0, but is ${top.value}.`);
  scanner.endLine(isWcnf ? 'p wcnf n m top' : 'p cnf n m');
  // The model counting competition of 2020 wrote "p wcnf" for weights on literals.
  const isWeighted = isWcnf && (top !== undefined || !hasWeightLines);
  return { isWeighted, top, counts: { variables, clauses, line } };
}

function readLiterals(scanner: Scanner, variables?: number): number[] {
  const highest = variables ?? LIMITS.variables;
  const literals: number[] = [];
  for (;;) {
    // With no count to check, a clause that ran on into the next line would go unnoticed.
    if (!(variables ? scanner.more() : scanner.moreOnLine()))
      throw scanner.error('The clause lacks its closing 0.');
    const literal = scanner.integer('A literal', -highest, highest);
    if (literal === 0) break;
    if (literals.push(literal) > LIMITS.variables) throw scanner.error('A clause has no end.');
  }
  if (!variables) scanner.endLine('weight literals… 0');
  return literals;
}

/** Only a large weight keeps its word. */
function weightOf(scanner: Scanner, what: string): Weight {
  const value = scanner.finiteNumber(what);
  return { value, word: value < 2 ** 53 ? '' : scanner.lastWord() };
}

function readWeight(file: OpenFile, scanner: Scanner, top?: Weight): number {
  if (scanner.sees('h') || scanner.sees('H')) {
    const word = scanner.word('h');
    if (word.length === 1) return Infinity;
    throw scanner.error(`A clause begins with its weight or with h, not with ${quote(word)}.`);
  }
  const weight = weightOf(scanner, 'The weight of a clause');
  if (weight.value < 0) {
    throw scanner.error(
      `The weight ${weight.value} is negative. If it is a literal, add the "p cnf" line.`,
    );
  }
  if (top && reaches(weight, top)) return Infinity;
  file.checkRounding(weight.word, weight.value, scanner.line);
  return weight.value;
}

function reaches(weight: Weight, top: Weight): boolean {
  if (weight.value !== top.value || weight.word === top.word) return weight.value >= top.value;
  return exactInteger(weight.word, weight.value) >= exactInteger(top.word, top.value);
}

function skipSatlibEnding(scanner: Scanner): void {
  for (const expected of ['%', '0', undefined]) {
    if (!scanner.more()) return;
    const line = scanner.restOfLine();
    if (line !== expected)
      throw scanner.error(`${quote(line)} follows the % that ends the formula.`);
  }
}
