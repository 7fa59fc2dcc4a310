import type { Spec } from '@cubewalk/core';
import { specText } from '@cubewalk/core/internal';

/** These say where the work ran or where its output went, and leave the result as it is. */
const PLACES = ['threads', 'redis', 'checkpoint', 'json', 'out', 'report'];

/**
 * The command line for a request, since a caller of the library has none. The flags are sorted and
 * `output` stands for the real path, so that equal work gives equal reports.
 */
export function commandOf(name: string, request: object, output = '--report report.html'): string {
  const { target, plugins = [], ...flags } = request as { target?: Spec; plugins?: string[] };
  const words = [
    ...(target === undefined ? [] : [specText(target)]),
    ...plugins.flatMap((plugin) => ['--plugin', plugin]),
    ...Object.entries(flags)
      .filter(([key]) => !PLACES.includes(key))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([key, value]) => flagWords(key, value)),
  ];
  return ['cubewalk', name, ...words.map(quoted), output].join(' ');
}

function flagWords(key: string, value: unknown): string[] {
  if (value === undefined || value === null || value === false) return [];
  const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === true ? [flag] : [flag, valueText(key, value)];
}

function valueText(key: string, value: unknown): string {
  if (!Array.isArray(value)) return itemText(value);
  // Initial states can be as large as the model, and the command line takes them from a file.
  if (key === 'init') return 'STATES-FILE';
  return key === 'eta' ? stepSizesText(value) : value.map(itemText).join(',');
}

function itemText(item: unknown): string {
  if (item === null) return 'none';
  if (Array.isArray(item)) return item.join('=');
  // Observables can be functions, which the command line takes from a module.
  if (Object.values(Object(item)).some((member) => typeof member === 'function')) return 'MODULE';
  return typeof item === 'object' ? specText(item as Spec) : String(item);
}

/** Folds each run of more than three log-spaced values back into FROM:TO:COUNT. */
function stepSizesText(etas: readonly (number | null)[]): string {
  const ratioAt = (i: number): number => (etas[i + 1] ?? NaN) / (etas[i] ?? NaN);
  const items: string[] = [];
  for (let first = 0; first < etas.length; first++) {
    let last = first;
    while (Math.abs(ratioAt(last) / ratioAt(first) - 1) < 1e-12) last++;
    const count = last - first + 1;
    items.push(count > 3 ? `${etas[first]}:${etas[last]}:${count}` : itemText(etas[first]));
    if (count > 3) first = last;
  }
  return items.join(',');
}

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
