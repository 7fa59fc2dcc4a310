// One state with its variables' names, as `optimize --out` writes it and `sample --init` reads it.
import { InputError, unknownName } from '@cubewalk/core';
import { csvLine } from '../files/csv.js';
import type { OutputFile } from '../files/output-file.js';

export interface LabelledState {
  readonly variables: readonly string[];
  readonly values?: readonly (readonly string[])[];
  readonly state: readonly number[];
}

/** Text is a value's name, and a number is in the model's own terms. */
type Value = string | number;
type Pair = [name: string, value: Value];

const HEADER = /^\s*"?variable"?\s*[,;\t]\s*"?value"?[ \t]*(\n|$)/i;
const ROW =
  /(?:"((?:[^"]|"")*)"|([^,;\t\n]*))[,;\t] *(?:"((?:[^"]|"")*)"|([^"\n]*?)) *(?:\n\s*$|\n+|$)/y;

/** JSON where the name ends in .json, and else CSV, which has the values by their names. */
export function writeState(file: OutputFile, { variables, values, state }: LabelledState): void {
  if (file.extension === '.json')
    return file.write(`${JSON.stringify({ variables, values, state })}\n`);
  const rows = variables.map((name, index) =>
    csvLine([name, values?.[index][Math.max(0, state[index])] ?? state[index]]),
  );
  file.write(csvLine(['variable', 'value']) + rows.join(''));
}

/** The values of such a file, in the order of `names`. Nothing for text of another kind. */
export function labelledValues(
  text: string,
  names: readonly string[],
  path: string,
): Value[] | undefined {
  const pairs = /^\s*\{/.test(text) ? jsonPairs(text, path) : csvPairs(text, path);
  if (!pairs) return undefined;
  const values = new Map<string, Value | undefined>(names.map((name) => [name, undefined]));
  const byNfc = new Map(names.map((name) => [String(name).normalize(), name]));
  for (const [label, value] of pairs) {
    // CSV has an apostrophe before a name that a spreadsheet would run.
    const name = byNfc.get(label.normalize()) ?? label.replace(/^'/, '');
    if (!values.has(name)) throw unknownName(`variable in ${path}:`, label, names);
    if (values.get(name) !== undefined) {
      throw new InputError(`${path} gives variable "${name}" twice. Remove one of the two.`);
    }
    values.set(name, value);
  }
  return names.map((name) => {
    const value = values.get(name);
    if (value === undefined) throw new InputError(`${path} has no value for variable "${name}".`);
    return value;
  });
}

function jsonPairs(text: string, path: string): Pair[] {
  let content: Partial<LabelledState>;
  try {
    content = JSON.parse(text) as Partial<LabelledState>;
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${(error as Error).message}`);
  }
  const { variables, state } = content;
  if (!Array.isArray(variables) || !Array.isArray(state) || variables.length !== state.length) {
    throw new InputError(`${path} must hold "variables" and "state", two lists of one length.`);
  }
  if ([...variables, ...state].some((entry) => typeof entry === 'object' && entry !== null))
    throw new InputError(
      `${path} must have plain names and values in its lists, nested no deeper.`,
    );
  return variables.map((name, index) => [String(name), state[index]]);
}

function csvPairs(text: string, path: string): Pair[] | undefined {
  let at = HEADER.exec(text)?.[0].length;
  if (at === undefined) return undefined;
  const pairs: Pair[] = [];
  for (; at < text.length; at = ROW.lastIndex) {
    ROW.lastIndex = at;
    const row = ROW.exec(text);
    if (!row) {
      const line = text.slice(0, at).split('\n').length;
      throw new InputError(`${path}, line ${line}: expected a variable, a comma and its value.`);
    }
    pairs.push([
      row[1]?.replaceAll('""', '"') ?? row[2],
      (row[3]?.replaceAll('""', '"') ?? row[4]).replace(/^'(?=[=+\-@])/, ''),
    ]);
  }
  return pairs;
}
