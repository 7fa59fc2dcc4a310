import { distance } from 'fastest-levenshtein';
import { safeMessage } from './safe-text.js';

/** Something that the user can fix. The message names the cause, the place and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** The message quotes the input, so it is made printable and loses any URL's password. */
  constructor(message = '', options?: { cause?: unknown }) {
    super(safeMessage(String(message)), options);
  }

  /** Goes by name, since an error may come from a thread or from a plugin's own copy of core. */
  static is(error: unknown): error is InputError {
    return (error as Error | null | undefined)?.name === 'InputError';
  }
}

/** A failure of the machine, not of the input or the program. Its message says all there is. */
export class SystemError extends Error {
  override readonly name = 'SystemError';
}

const LONGEST_LIST = 12;

/** The error for a name that is not among `known`, with the nearest one that is. */
export function unknownName(what: string, name: string, known: readonly string[]): InputError {
  if (known.length === 0) return new InputError(`Unknown ${what} "${name}": there are none.`);
  const gap = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  const nearest = known.reduce((best, other) => (gap(other) < gap(best) ? other : best));
  const choices = known.length <= LONGEST_LIST ? ` Choose from: ${known.join(', ')}.` : '';
  return new InputError(`Unknown ${what} "${name}". Did you mean "${nearest}"?${choices}`);
}

export function requirePositive(what: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) {
    throw new InputError(`${what} must be a finite number above 0, but is ${value}.`);
  }
}

export function requireInteger(what: string, value: number, min: number, max = Infinity): void {
  if (!Number.isSafeInteger(value) || value < min || value > max) {
    const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InputError(`${what} must be an integer ${range}, but is ${value}.`);
  }
}

/** A misspelt option would otherwise be ignored in silence. */
export function requireKnownOptions(options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray !== undefined) throw unknownName('option', stray, known);
}
