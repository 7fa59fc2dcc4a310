import type { Entry, Parameter, ParameterValues } from '../contracts/plugin.js';
import { InputError, unknownName } from '../errors.js';
import { isDecimal } from '../text.js';

const EXPECTED: Record<Parameter['type'], [string, (value: unknown) => boolean]> = {
  number: ['a finite number', Number.isFinite],
  integer: ['an integer', Number.isSafeInteger],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  string: ['text', (value) => typeof value === 'string'],
  json: ['a JSON value', () => true],
};

export const PARAMETER_TYPES = Object.keys(EXPECTED);

/** The values that an entry's `create` gets: typed, checked, and with defaults filled in. */
export function resolveParameters(
  owner: string,
  { parameters: declared }: Entry,
  given: ParameterValues = {},
): ParameterValues {
  if (!declared) {
    return Object.fromEntries(Object.entries(given).map(([key, value]) => [key, fromText(value)]));
  }
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(declared, key)) {
      throw unknownName(`parameter of ${owner}:`, key, Object.keys(declared));
    }
  }
  const resolved: Record<string, unknown> = {};
  for (const [key, parameter] of Object.entries(declared)) {
    const value = given[key] ?? parameter.default;
    if (value !== undefined) {
      resolved[key] = checked(`Parameter "${key}" of ${owner}`, parameter, value);
    } else if (!parameter.optional) {
      const meaning = parameter.summary ? ` (${parameter.summary})` : '';
      throw new InputError(`Parameter "${key}"${meaning} of ${owner} is missing. Add ${key}=….`);
    }
  }
  return resolved;
}

function fromText(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (isDecimal(value)) return Number(value);
  return value === 'true' ? true : value === 'false' ? false : value;
}

function checked(place: string, { type, min, max, choices }: Parameter, given: unknown): unknown {
  const value = type === 'string' ? textOf(given) : fromText(given);
  const refuse = (expected: string): never => {
    throw new InputError(`${place} must be ${expected}, but is ${String(given)}.`);
  };
  const [expected, fits] = EXPECTED[type];
  if (!fits(value)) refuse(expected);
  if (min !== undefined && (value as number) < min) refuse(`at least ${min}`);
  if (max !== undefined && (value as number) > max) refuse(`at most ${max}`);
  if (choices && !choices.includes(value as string)) refuse(`one of ${choices.join(', ')}`);
  return value;
}

function textOf(value: unknown): unknown {
  return typeof value === 'number' ? String(value) : value;
}
