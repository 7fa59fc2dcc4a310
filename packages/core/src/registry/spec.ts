import type { ParsedSpec, Spec } from '../contracts/plugin.js';
import { InputError } from '../errors.js';

/** Takes `name:key=value,…` apart. The values stay text until their types are known. */
export function parseSpec(spec: Spec): ParsedSpec {
  if (typeof spec !== 'string') return spec;
  const colon = spec.indexOf(':');
  if (colon < 0) return { name: spec.trim() };
  // Taken apart, it would have pieces of its password quoted.
  if (spec[colon + 1] === '/') {
    throw new InputError(
      `"${spec.slice(0, colon)}:…" is a URL, where a name or a local file is expected. ` +
        'A Redis URL goes after --redis.',
    );
  }
  const parameters = new Map<string, string>();
  for (const part of spec.slice(colon + 1).split(',')) {
    if (part.trim() === '') continue;
    const [, key, value] = /^\s*([^=\s]+)\s*=(.*)$/.exec(part) ?? [];
    if (key === undefined) {
      throw new InputError(`In "${spec}", "${part}" is not of the form key=value.`);
    }
    if (parameters.has(key)) throw new InputError(`In "${spec}", "${key}" is given twice.`);
    parameters.set(key, value.trim());
  }
  return { name: spec.slice(0, colon).trim(), parameters: Object.fromEntries(parameters) };
}

/** The text form of a spec. */
export function specText(spec: Spec, show: (value: unknown) => string = String): string {
  if (typeof spec === 'string') return spec;
  const pairs = Object.entries(spec.parameters ?? {}).map(
    ([key, value]) => `${key}=${show(value)}`,
  );
  return pairs.length > 0 ? `${spec.name}:${pairs.join(',')}` : spec.name;
}
