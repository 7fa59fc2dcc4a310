import { InputError, readValue, unknownName, variableNames, type Model } from '@cubewalk/core';
import { quote } from '../support/wording.js';

const nfc = (name: string): string => String(name).normalize();

/** Values given to a model's variables by name, and checked one by one. */
export class Assignment {
  /** As an embedding's, with those that were fixed earlier. */
  readonly fixed: Int8Array;
  private positions?: Map<string, number>;

  constructor(private readonly model: Model) {
    this.fixed = model.embedding?.fixed.slice() ?? new Int8Array(model.dimension);
  }

  /** Gives the value as a number, in the model's own terms. */
  set(name: string, value: number | string): number {
    this.positions ??= new Map(variableNames(this.model).map((label, i) => [nfc(label), i]));
    const position = this.positions.get(nfc(name));
    if (position === undefined) {
      throw unknownName('variable', String(name), [...this.positions.keys()]);
    }
    const read = readValue(this.model, position, value);
    const variable = `Variable ${quote(String(name))}`;
    if (typeof read === 'string') throw new InputError(`${variable} cannot be ${value}: ${read}.`);
    const code = this.model.cardinalities ? read + 1 : read;
    if (this.fixed[position] !== 0 && this.fixed[position] !== code) {
      throw new InputError(`${variable} is fixed to both ${value} and another value. Keep one.`);
    }
    this.fixed[position] = code;
    return this.model.vartype === 'binary' ? Math.max(read, 0) : read;
  }
}

/**
 * Takes `name=value,…` apart. A name may hold commas and equals signs, and a value the latter, so the
 * model's own names decide where each ends. A value with a comma stands in double quotes.
 */
export function parseAssignments(text: string, model: Model): [name: string, value: string][] {
  const names = new Set(variableNames(model).map(nfc));
  const longest = [...names].reduce((most, { length }) => Math.max(most, length), 0);
  const pairs: [string, string][] = [];
  for (let start = 0; start <= text.length;) {
    const nameTo = (end: number): string => nfc(text.slice(start, end).trim());
    let sign = text.indexOf('=', start);
    if (sign < 0) throw new InputError(`${quote(nameTo(text.length))} must be NAME=VALUE.`);
    for (let at = sign; at >= 0 && nameTo(at).length <= longest; at = text.indexOf('=', at + 1)) {
      if (names.has(nameTo(at))) sign = at;
    }
    const quoted = /^\s*"([^"]*)"\s*(?=,|$)/.exec(text.slice(sign + 1));
    const comma = text.indexOf(',', sign + 1 + (quoted?.[0].length ?? 0));
    const end = comma < 0 ? text.length : comma;
    pairs.push([nameTo(sign), quoted?.[1] ?? text.slice(sign + 1, end).trim()]);
    start = end + 1;
  }
  return pairs;
}
