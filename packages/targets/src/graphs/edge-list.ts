// A list of edges that names its vertices, and does not say how many there are.
import { counted } from '@cubewalk/core';
import { looksNumeric, parseDecimal } from '../reading/numbers.js';
import type { OpenFile } from '../reading/open-file.js';
import { quote } from '../support/wording.js';
import type { Entries, Graph } from './graph.js';

/** Numbered vertices are put in the order of their numbers, as in the graph's matrix. */
export function listedGraph(
  file: OpenFile,
  summary: string,
  entries: Entries,
  labels: string[],
): Graph {
  const numbers = Float64Array.from(labels, parseDecimal);
  const words = labels.filter((_, site) => !Number.isFinite(numbers[site]));
  if (words.length > 0 && words.length <= 2 && labels.length > 2 * words.length + 1) {
    file.warn(
      `${quote(words[0])} was taken as a vertex, though the others are numbers. If it is a ` +
        'heading, a total or a missing value, remove its line.',
      undefined,
      'header',
    );
  }
  if (words.length > 0) return { summary, kind: 'list', entries, labels };
  const order = Array.from(labels.keys()).sort((a, b) => numbers[a] - numbers[b]);
  const rank = new Int32Array(order.length);
  order.forEach((site, k) => (rank[site] = k));
  entries.renumber((site) => rank[site]);
  const gaps = numbers[order[order.length - 1]] - numbers[order[0]] + 1 - labels.length;
  const aside =
    gaps > 0 && numbers.every(Number.isSafeInteger)
      ? ` (its numbering skips ${counted(gaps, 'vertex', 'vertices')}, left out for lack of an edge)`
      : '';
  return {
    summary: summary + aside,
    kind: 'list',
    entries,
    labels: order.map((site) => labels[site]),
  };
}

/**
 * Warns of a first line that was taken as an edge, and reads like a header of the `following` ones.
 * `labels` and `entries` are still in order of appearance, so the line's own come first.
 */
export function doubtFirstEdge(
  file: OpenFile,
  { words, line }: { readonly words: readonly string[]; readonly line: number },
  following: number,
  labels: readonly string[],
  { rows, columns }: Entries,
): void {
  if (following < 2) return;
  const warn = (role: string): void =>
    file.warn(
      `${quote(words.join(' '))} was taken as an edge, but may ${role}. If so, remove the line.`,
      line,
      'header',
    );
  const standsAlone = (): boolean =>
    [rows, columns].every((ends) => ends.view().every((end, k) => k === 0 || end > 1));
  if (!words.some(looksNumeric) && standsAlone()) warn('be a header');
  else if (readsAsCounts(words.map(parseDecimal), following, labels))
    warn(`count the vertices and the edges, of which ${following} follow`);
}

/** As `n m` or `n n m`. */
function readsAsCounts(numbers: number[], following: number, labels: readonly string[]): boolean {
  const [n, m] = [numbers[0], numbers[numbers.length - 1]];
  const isPair = numbers.length === 2;
  if (!isPair && numbers[1] !== n) return false;
  // A count that is too high is that of a file which was cut off.
  const fits = m === following || (isPair && m > following && m > n);
  return fits && labels.slice(isPair ? 2 : 1).every((label) => parseDecimal(label) <= n);
}
