import { InputError, LIMITS } from '@cubewalk/core';
import { List } from '../support/list.js';
import { quote } from '../support/wording.js';

const WHOLE_FLOAT = /^-?\d+\.0+$/;

export function labelsFromOne(count: number): string[] {
  return Array.from({ length: count }, (_, i) => String(i + 1));
}

/** A warning, if two of the labels differ only in letter case. */
export function caseDoubt(labels: readonly string[] = []): string | undefined {
  const byLowerCase = new Map<string, string>();
  for (const label of labels) {
    if (!/\p{L}/u.test(label)) continue;
    const key = String(label).normalize().toLowerCase();
    const twin = byLowerCase.get(key);
    if (twin !== undefined) {
      return (
        `The labels ${quote(twin)} and ${quote(label)} differ only in letter case, and are two ` +
        'variables. If they are one, write them alike.'
      );
    }
    byLowerCase.set(key, label);
  }
  return undefined;
}

/** Gives each label a site, in order of first appearance. Labels compare in Unicode NFC. */
export class Labels {
  private readonly names: string[] = [];
  /** Both hold site + 1. Most labels are small numbers, for which a map would be slow. */
  private readonly ofNumber = new List(Int32Array);
  private readonly ofText = new Map<string | number, number>();

  /** The labels by site. 1 beside 1.0 comes of a column of floats, and would split a variable. */
  finish(): string[] {
    const floats = new Map(
      this.names.filter((name) => WHOLE_FLOAT.test(name)).map((name) => [name.split('.')[0], name]),
    );
    const twin = floats.size > 0 ? this.names.find((name) => floats.has(name)) : undefined;
    if (twin === undefined) return this.names;
    throw new InputError(
      `The labels ${twin} and ${floats.get(twin)} would be two variables. Write them alike.`,
    );
  }

  /** The caller gives a label always as a number, or always as text. */
  siteOf(label: string | number): number {
    const small = typeof label === 'number' && label < LIMITS.variables;
    const known = small ? this.ofNumber.at(label) : this.ofText.get(label);
    if (known) return known - 1;
    const key = typeof label === 'string' ? label.normalize() : label;
    const inOtherForm = key === label ? undefined : this.ofText.get(key);
    if (inOtherForm) return inOtherForm - 1;
    if (this.names.length === LIMITS.variables) {
      throw new InputError(`The model has more than ${LIMITS.variables} variables, the limit.`);
    }
    const count = this.names.push(String(label));
    if (small) this.ofNumber.add(label, count);
    else this.ofText.set(key, count);
    return count - 1;
  }
}
