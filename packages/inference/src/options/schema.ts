// Each question has one schema, against which its options are checked once, as the call begins.
// These few checks are written here because loading a schema library takes longer than a small run.
import { InputError, unknownName, type Spec } from '@cubewalk/core';

export interface Check {
  /** Completes "It must be …". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  /** The names among which a misspelt one is looked up. */
  readonly choices?: readonly string[];
}

/** A check for every option. The compiler sees to it that none is missing. */
export type Schema<Options> = { readonly [Key in keyof Options]-?: Check };

export const check = (expected: string, accepts: Check['accepts']): Check => ({
  expected,
  accepts,
});

export const flag = check('true or false', (value) => typeof value === 'boolean');
export const text = check('text', (value) => typeof value === 'string');
export const callback = check('a function', (value) => typeof value === 'function');
export const positive = check(
  'a finite number above 0',
  (value) => Number.isFinite(value) && (value as number) > 0,
);
export const seed = check('a number or text', (value) =>
  ['number', 'string', 'bigint'].includes(typeof value),
);

export function isSpec(value: unknown): value is Spec {
  return typeof value === 'string' || (isObject(value) && typeof value.name === 'string');
}

export const spec = check('a name, which for one of your own comes from a plugin', isSpec);

export function integer(min: number, max = Infinity): Check {
  return check(
    max === Infinity ? `an integer of at least ${min}` : `an integer from ${min} to ${max}`,
    (value) => Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max,
  );
}

export function oneOf(...choices: readonly string[]): Check {
  const expected = choices.map((choice) => `"${choice}"`).join(' or ');
  return { expected, accepts: (value) => choices.includes(value as string), choices };
}

export function either(...checks: readonly Check[]): Check {
  return check(checks.map(({ expected }) => expected).join(', or '), (value) =>
    checks.some(({ accepts }) => accepts(value)),
  );
}

export function listOf({ expected, accepts }: Check): Check {
  return check(
    `a list in which each is ${expected}`,
    (value) => Array.isArray(value) && value.every(accepts),
  );
}

export function oneOrMore(item: Check): Check {
  return check(`${item.expected}, or a list of such`, either(item, listOf(item)).accepts);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Where to find the options that a call of this package or of the next lacks. */
const ELSEWHERE: Record<string, string> = {
  ...Object.fromEntries(
    ['threads', 'redis', 'checkpoint', 'out'].map((key) => [key, '@cubewalk/node']),
  ),
  report: '@cubewalk/report',
};

/** The options that are set, once each has passed its check. */
export function checked<Options extends object>(
  options: Options,
  schema: Schema<Options>,
): Options {
  if (!isObject(options)) {
    throw new InputError(`The options must be an object, but are ${shown(options)}.`);
  }
  const set: Record<string, unknown> = {};
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(schema, key)) throw unknownOption(key, Object.keys(schema));
  }
  for (const [key, { expected, accepts, choices }] of Object.entries<Check>(schema)) {
    const value = options[key];
    if (value === undefined || (value === null && !accepts(value))) continue;
    if (accepts(value)) set[key] = value;
    else if (choices && typeof value === 'string') throw unknownName(key, value, choices);
    else throw new InputError(`Option "${key}" must be ${expected}, but is ${shown(value)}.`);
  }
  return set as Options;
}

function unknownOption(key: string, known: readonly string[]): InputError {
  const isElsewhere =
    Object.hasOwn(ELSEWHERE, key) && (key === 'report' || !known.includes('threads'));
  if (!isElsewhere) return unknownName('option', key, known);
  return new InputError(`Unknown option "${key}". For that, see the package ${ELSEWHERE[key]}.`);
}

function shown(value: unknown): string {
  if (Array.isArray(value))
    return `[${value.slice(0, 6).map(shown).join(', ')}${value.length > 6 ? ', …' : ''}]`;
  if (typeof value === 'string') return `"${value}"`;
  return typeof value === 'function' ? 'a function' : isObject(value) ? 'an object' : String(value);
}
