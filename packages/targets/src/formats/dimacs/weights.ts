// Weighted model counting: a solution weighs the product of its literals' weights.
import { counted } from '@cubewalk/core';
import type { FactorBuilder } from '../../factors/factors.js';
import { commentsOf, type Comment } from '../../reading/comments.js';
import { parseDecimal } from '../../reading/numbers.js';
import type { OpenFile } from '../../reading/open-file.js';
import { Scanner } from '../../reading/scanner.js';
import { quote } from '../../support/wording.js';
import type { Formula } from './formula.js';

/** The lines `w …`. */
export function weightLines(file: OpenFile): Comment[] {
  return [...commentsOf(file, 'w')];
}

/** Reads the comment, from after its first `skipped` words. */
export function scannerOf(file: OpenFile, { bytes, line }: Comment, skipped = 0): Scanner {
  const scanner = new Scanner({ name: file.name, bytes, text: () => '' });
  scanner.line = line;
  for (let k = 0; k < skipped; k++) scanner.skipWord('A word');
  return scanner;
}

/** The logarithm of each literal's weight, where the file gives one. */
class LogWeights {
  private readonly logs = new Map<number, number>();

  set(literal: number, log: number, scanner: Scanner): void {
    if ((this.logs.get(literal) ?? log) !== log)
      throw scanner.error(`Literal ${literal} has another weight on an earlier line.`);
    this.logs.set(literal, log);
  }

  get(literal: number): number | undefined {
    return this.logs.get(literal);
  }
}

/**
 * Adds a factor for each variable with weights. Gives the words for them, if there are any.
 * `isShown` has a 0 for each variable that a projection leaves out.
 */
export function addLiteralWeights(
  file: OpenFile,
  lines: readonly Comment[],
  builder: FactorBuilder,
  { dimension, isWeighted }: Formula,
  isShown?: Uint8Array,
): string | undefined {
  const weights = new LogWeights();
  const singles = file.take('literal weights', /^p\s/i);
  // In a MaxSAT file such a comment is rather about the weights of clauses.
  const lists = isWeighted ? [] : file.take('literal weights', /^weights/i);
  if (singles.length + lists.length + lines.length === 0) return undefined;
  for (const comment of singles) readSingle(scannerOf(file, comment, 2), weights, dimension);
  for (const comment of lists) readList(scannerOf(file, comment, 1), weights, dimension);
  const isCachet = lines.length > 0 && !lines.some((line) => namesLiteral(scannerOf(file, line)));
  const readLine = isCachet ? readCachet : readSingle;
  for (const line of lines) readLine(scannerOf(file, line), weights, dimension);

  let unlisted = 0;
  for (let site = 0; site < dimension; site++) {
    const [ofFalse, ofTrue] = [weights.get(-(site + 1)), weights.get(site + 1)];
    if (ofFalse === undefined && ofTrue === undefined) {
      if (!isCachet || isShown?.[site] === 0) continue;
      builder.addTable([], Float64Array.of(-Math.LN2));
      unlisted++;
      continue;
    }
    const logs = Float64Array.of(
      ofFalse ?? complement(file, site + 1, ofTrue ?? 0),
      ofTrue ?? complement(file, -(site + 1), ofFalse ?? 0),
    );
    if (logs.every((log) => log === -Infinity)) {
      file.warn(
        `Both literals of variable ${site + 1} weigh 0, so no state is feasible.`,
        undefined,
        'zeros',
      );
      builder.addContradiction();
    } else if (logs.some((log) => log !== 0)) builder.addTable([site], logs);
  }
  if (unlisted > 0) {
    file.warn(
      `As in Cachet, both literals of a variable with no "w" line weigh ½, which holds for ` +
        `${counted(unlisted, 'variable')}. For weights of 1, add lines "w VARIABLE -1".`,
    );
  }
  return 'Σ log (weight of the true literals)';
}

/** The weight of a literal that has none, though its negation does. */
function complement(file: OpenFile, given: number, log: number): number {
  const isProbability = log <= 0;
  file.warn(
    `Literal ${given} has a weight w and ${-given} has none, so it was given ` +
      `${isProbability ? '1 − w' : '1'}, as others may have been. Model counters differ on this: ` +
      'write both weights.',
    undefined,
    `complement ${isProbability}`,
  );
  return isProbability ? Math.log(-Math.expm1(log)) : 0;
}

/** Cachet's `w` lines name variables. A sign or a closing 0 shows that a file's name literals. */
function namesLiteral(scanner: Scanner): boolean {
  if (scanner.sees('-')) return true;
  for (const what of ['The variable', 'The weight']) scanner.skipWord(what);
  return scanner.sees('0');
}

/** `literal weight 0` */
function readSingle(scanner: Scanner, weights: LogWeights, dimension: number): void {
  const literal = scanner.integer('The literal', -dimension, dimension);
  if (literal === 0) throw scanner.error('The literal of a weight cannot be 0.');
  weights.set(literal, logOf(scanner.word('The weight'), scanner), scanner);
  endWeight(scanner);
}

/** Cachet's `variable probability`, where −1 gives both literals the weight 1. */
function readCachet(scanner: Scanner, weights: LogWeights, dimension: number): void {
  const variable = scanner.integer('The variable', 1, dimension);
  const word = scanner.word('The weight');
  const isNeutral = parseDecimal(word) === -1;
  const log = isNeutral ? 0 : logOf(word, scanner);
  if (log > 0) {
    throw scanner.error(
      `A "w" line of a variable holds a probability or -1, not ${quote(word)}. For other weights, ` +
        'write "c p weight LITERAL WEIGHT 0".',
    );
  }
  weights.set(variable, log, scanner);
  weights.set(-variable, isNeutral ? 0 : Math.log(-Math.expm1(log)), scanner);
  scanner.endLine('w variable weight');
}

/** miniC2D's weights of 1, −1, 2, −2, … */
function readList(scanner: Scanner, weights: LogWeights, dimension: number): void {
  for (let variable = 1; variable <= dimension; variable++) {
    for (const literal of [variable, -variable]) {
      const word = scanner.word(`In "c weights", the weight of literal ${literal}`);
      weights.set(literal, logOf(word, scanner), scanner);
    }
  }
  endWeight(scanner);
}

function endWeight(scanner: Scanner): void {
  const rest = scanner.restOfLine();
  if (rest !== '' && rest !== '0') {
    throw scanner.error(
      `${quote(rest)} is too much: each literal has one real weight, and only a 0 may follow.`,
    );
  }
}

/** Arjun's `c MUST MULTIPLY BY`, for what it has simplified away. Gives the words for it. */
export function addMultiplier(file: OpenFile, builder: FactorBuilder): string | undefined {
  let log = 0;
  for (const comment of file.take('a multiplier')) {
    const scanner = scannerOf(file, comment, 3);
    const [base, power = '1'] = scanner.word('The multiplier').split(/\*\*|\^/);
    log += logOf(base, scanner) * parseDecimal(power);
    endWeight(scanner);
    if (!Number.isFinite(log)) throw scanner.error('The multiplier must be a number above 0.');
  }
  if (log === 0) return undefined;
  builder.addTable([], Float64Array.of(log));
  return 'log (the multiplier)';
}

/** Of a decimal or a fraction, which may lie beyond the range of a double. */
function logOf(word: string, scanner: Scanner): number {
  const [above, below = 0, ...more] = word.split('/').map(logOfDecimal);
  if (above < Infinity && Number.isFinite(below) && more.length === 0) return above - below;
  throw scanner.error(`A weight must be a number of at least 0, but is ${quote(word)}.`);
}

function logOfDecimal(word: string): number {
  const value = parseDecimal(word);
  if (!(value >= 0) || (value > 1e-300 && value < Infinity)) return Math.log(value);
  const [, whole, fraction = '', exponent = '0'] =
    /^\+?(\d*)(?:\.(\d*))?(?:e(.*))?$/i.exec(word) ?? [];
  if (whole === undefined) return /[1-9]/.test(word) ? NaN : -Infinity;
  const digits = (whole + fraction).replace(/^0+/, '');
  const power = Number(exponent) - fraction.length + digits.length;
  return Math.log(Number(`0.${digits}`)) + Math.LN10 * power;
}
