// networkx writes vertices and attributes as Python prints them: (0, 1) (1, 1) {'weight': 2.5}
import { InputError } from '@cubewalk/core';
import { looksNumeric, parseDecimal } from '../../reading/numbers.js';
import { quote } from '../../support/wording.js';

const DELIMITERS = ['\t', ';', ',', ' '];
/** Nearly every line of a large file, which this takes apart severalfold faster. */
const USUAL_EDGE = /^(\w+) (\w+) \{(?:'weight': ([-+.\w]+))?\}$/;
const ATTRIBUTE = /^(['"])(.*?)\1\s*:\s*(.*)$/;
/** NumPy 2 prints its type around a number. */
const NUMPY_SCALAR = /^(?:np|numpy)\.\w+\((.*)\)$/;

export interface Edge {
  readonly u: string;
  readonly v: string;
  readonly weight?: { readonly word: string; readonly value: number };
  /** The name of another attribute that is a number. */
  readonly otherNumber?: string;
}

export function hasAttributes(line: string): boolean {
  return /^[^{]+[\s,;]\{(['"].*)?\}$/.test(line);
}

export function opensWithTuple(line: string): boolean {
  return /^\([^),]*, [^)]*\)/.test(line);
}

export function parseEdge(line: string): Edge {
  const usual = USUAL_EDGE.exec(line);
  if (usual) return { u: usual[1], v: usual[2], weight: usual[3] ? weightOf(usual[3]) : undefined };
  const brace = line.indexOf('{');
  const head = brace < 0 ? line : line.slice(0, brace);
  const fits = (parts: string[]): boolean =>
    parts.length === 2 || (parts.length === 3 && brace < 0);
  const parts = DELIMITERS.map((delimiter) => splitOutside(head, delimiter, '')).find(fits);
  if (!parts || (brace >= 0 && !line.endsWith('}'))) {
    throw new InputError(
      `${quote(line)} is not two vertices and their attributes. If a name holds a space, write ` +
        'the list with a tab as its delimiter.',
    );
  }
  const [u, v, word] = parts;
  if (brace < 0) return { u, v, weight: word === undefined ? undefined : weightOf(word) };
  let otherNumber: string | undefined;
  for (const attribute of splitOutside(line.slice(brace + 1, -1), ',', `'"`)) {
    const [, , name, value] = ATTRIBUTE.exec(attribute) ?? [];
    if (name === undefined)
      throw new InputError(`${quote(attribute)} is no attribute of the form 'name': value.`);
    if (name === 'weight') return { u, v, weight: weightOf(value) };
    if (looksNumeric(bare(value))) otherNumber ??= name;
  }
  return { u, v, otherNumber };
}

function bare(text: string): string {
  return NUMPY_SCALAR.exec(text)?.[1] ?? text;
}

function weightOf(text: string): Edge['weight'] {
  const word = bare(text);
  const value = parseDecimal(word);
  if (Number.isFinite(value)) return { word, value };
  throw new InputError(`The weight must be a finite number, but is ${quote(text)}.`);
}

/** The trimmed parts that are not empty. A delimiter within brackets or `quotes` does not count. */
function splitOutside(text: string, delimiter: string, quotes: string): string[] {
  const parts: string[] = [];
  let [start, depth, open] = [0, 0, ''];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (open) {
      if (char === '\\') at++;
      else if (char === open) open = '';
    } else if (quotes.includes(char)) open = char;
    else if ('([{'.includes(char)) depth++;
    else if (')]}'.includes(char)) depth--;
    else if (char === delimiter && depth === 0) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}
