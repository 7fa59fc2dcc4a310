import type { ReadOptions, Vartype } from '@cubewalk/core';

const LONGEST_QUOTE = 60;

/** A piece of the user's input, short and printable enough for a message. */
export function quote(text: string): string {
  const shown = text.slice(0, LONGEST_QUOTE).replace(/\p{Cc}/gu, (c) => (c === '\t' ? ' ' : '?'));
  return `"${shown}${text.length > LONGEST_QUOTE ? '…' : ''}"`;
}

/** Any value of a parameter, for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (value === undefined) return 'missing';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? `a list of ${value.length}` : 'an object';
}

/** A description from those of its parts that apply. */
export function described(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join('; ');
}

export function valuesOf(vartype: Vartype): string {
  return vartype === 'spin' ? '±1' : '0/1';
}

/** For the description of a file that states no energy whose sign could be turned. */
export function maximizeNote({ maximize }: ReadOptions): string | undefined {
  return maximize ? '--maximize changes nothing here' : undefined;
}
