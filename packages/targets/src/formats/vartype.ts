import { InputError, type ModelFile, type ReadOptions, type Vartype } from '@cubewalk/core';
import { ADD_PROBLEM } from '../graphs/problems.js';
import { firstLines, Scanner } from '../reading/scanner.js';
import { quote } from '../support/wording.js';

/** dimod's comment, such as `# vartype=SPIN`. A spreadsheet may have padded it with separators. */
const VARTYPE_LINE = /^#.*?\bvartype\s*[:=]\s*(?:vartype\.)?([^\s,;]*)/i;

export function opensWithVartype(file: ModelFile): boolean {
  return firstLines(file, 20).some((line) => VARTYPE_LINE.test(line));
}

export function parseVartype(word: unknown): Vartype | undefined {
  const name = typeof word === 'string' ? word.toLowerCase() : undefined;
  return name === 'spin' || name === 'binary' ? name : undefined;
}

/** What the file's vartype lines say, wherever they stand, if that is among `allowed`. */
export function declaredVartype(
  file: ModelFile,
  allowed: readonly Vartype[] = ['spin', 'binary'],
): Vartype | undefined {
  if (!file.bytes.includes('#'.charCodeAt(0))) return undefined;
  let declared: Vartype | undefined;
  for (const scanner = new Scanner(file); scanner.more(); scanner.skipLine()) {
    const word = scanner.sees('#') ? VARTYPE_LINE.exec(scanner.restOfLine())?.[1] : undefined;
    if (word === undefined) continue;
    const expected = declared ? [declared] : allowed;
    declared = expected.find((vartype) => vartype === parseVartype(word));
    if (!declared) {
      const names = expected.map((name) => name.toUpperCase()).join(' or ');
      throw scanner.error(`The vartype of this file must be ${names}, but is ${quote(word)}.`);
    }
  }
  return declared;
}

/** For a format that need not say which values its variables take. */
export function requiredVartype(file: ModelFile, options: ReadOptions, readAs: string): Vartype {
  return declaredVartype(file) ?? givenVartype(options, readAs);
}

export function givenVartype({ vartype }: ReadOptions, readAs: string): Vartype {
  if (vartype) return vartype;
  throw new InputError(
    `This reads as ${readAs}, but does not say whether the variables are ±1 or 0/1. ` +
      'Add --vartype spin or --vartype binary, or name another --format. ' +
      `If it is a graph and no energy, ${ADD_PROBLEM}.`,
  );
}
