import { counted, InputError, LIMITS, type GraphProblem, type Vartype } from '@cubewalk/core';
import { quote, show } from './wording.js';

export const GRAPH_PROBLEMS: readonly GraphProblem[] = ['maxcut', 'ising', 'independent-set'];

export function requireFinite(parameters: Record<string, number>): void {
  for (const [name, value] of Object.entries(parameters))
    finiteNumber(`Parameter "${name}"`, value);
}

export function finiteNumber(place: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw new InputError(`${place} must be a finite number, but is ${show(value)}.`);
}

export function requireTerms(count: number): void {
  if (count > LIMITS.terms) {
    throw new InputError(`The model has more than ${LIMITS.terms} terms, which is the limit.`);
  }
}

export function requireVartype(vartype: Vartype): void {
  if (vartype !== 'spin' && vartype !== 'binary') {
    throw new InputError(`The vartype must be spin or binary, but is ${show(vartype)}.`);
  }
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** The value as a list, of `length` entries if that is given. */
export function listOf(place: string, value: unknown, length?: number): ArrayLike<unknown> {
  if (!isList(value)) throw new InputError(`${place} must be a list, but is ${show(value)}.`);
  if (length !== undefined && value.length !== length) {
    const wanted = counted(length, 'entry', 'entries');
    throw new InputError(`${place} must have ${wanted}, but has ${value.length}.`);
  }
  return value;
}

export function numbersOf(place: string, value: unknown, length?: number): ArrayLike<number> {
  const list = listOf(place, value, length);
  for (let i = 0; i < list.length; i++) {
    if (!Number.isFinite(list[i])) finiteNumber(`${place}[${i}]`, list[i]);
  }
  return list as ArrayLike<number>;
}

/** One number for each of `length` places, from a list or from a single number for all. */
export function numberForEach(place: string, value: unknown, length: number): Float64Array {
  return isList(value)
    ? Float64Array.from(numbersOf(place, value, length))
    : new Float64Array(length).fill(finiteNumber(place, value));
}

/** Names as text. One that is a list, such as a Python tuple, is written as JSON. */
export function labelsOf(place: string, value: unknown, length?: number): string[] {
  const labels = Array.from(listOf(place, value, length), (label) =>
    typeof label === 'object' ? JSON.stringify(label) : String(label),
  );
  const seen = new Set<string>();
  for (const label of labels) {
    if (seen.has(label.normalize())) {
      throw new InputError(`${place} holds ${quote(label)} twice. Rename one of the two.`);
    }
    seen.add(label.normalize());
  }
  return labels;
}
