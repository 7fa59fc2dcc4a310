import type { Entry, Plugin, Section } from '../contracts/plugin.js';
import { InputError, unknownName } from '../errors.js';
import { PARAMETER_TYPES } from './parameters.js';

/** The keys that an entry may have in each section. The first is the function that it must have. */
const ENTRY_KEYS = {
  targets: ['create', 'summary', 'parameters', 'examples'],
  scores: ['create', 'summary', 'parameters', 'examples', 'takesEta', 'categorical'],
  kernels: ['create', 'summary', 'parameters', 'examples', 'takes', 'categorical'],
  formats: ['read', 'summary', 'detect', 'binary', 'readsGraphs'],
};
const PARAMETER_KEYS = ['type', 'summary', 'default', 'optional', 'min', 'max', 'choices'];
const ETA_USES = ['required', 'optional'];

export const SECTIONS = Object.keys(ENTRY_KEYS) as Section[];

/** A misspelt key would otherwise be ignored in silence. */
export function validatePlugin(plugin: Plugin): void {
  if (typeof plugin?.name !== 'string') {
    throw new InputError('A plugin must be an object with a "name", such as { name, targets }.');
  }
  requireKeys(`plugin "${plugin.name}"`, plugin, ['name', ...SECTIONS]);
  for (const section of SECTIONS) {
    for (const [name, entry] of Object.entries(plugin[section] ?? {})) {
      validateEntry(`${section}.${name} of plugin "${plugin.name}"`, entry, ENTRY_KEYS[section]);
    }
  }
}

function validateEntry(place: string, entry: Entry, keys: readonly string[]): void {
  const members = requireKeys(place, entry, keys);
  if (typeof members[keys[0]] !== 'function') {
    throw new InputError(`${place} needs a function "${keys[0]}".`);
  }
  if (members.takes !== undefined) {
    const { eta } = requireKeys(`takes of ${place}`, members.takes, ['score', 'eta']);
    if (eta !== undefined && !ETA_USES.includes(eta as string)) {
      throw unknownName(`takes.eta of ${place}:`, String(eta), ETA_USES);
    }
  }
  for (const [name, parameter] of Object.entries(entry.parameters ?? {})) {
    requireKeys(`parameter "${name}" in ${place}`, parameter, PARAMETER_KEYS);
    if (!PARAMETER_TYPES.includes(parameter.type)) {
      const what = `type of parameter "${name}" in ${place}:`;
      throw unknownName(what, String(parameter.type), PARAMETER_TYPES);
    }
  }
}

function requireKeys(
  place: string,
  value: unknown,
  keys: readonly string[],
): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) {
    throw new InputError(`${place} must be an object, with keys from: ${keys.join(', ')}.`);
  }
  const stray = Object.keys(value).find((key) => !keys.includes(key));
  if (stray !== undefined) throw unknownName(`key in ${place}:`, stray, keys);
  return value as Record<string, unknown>;
}
