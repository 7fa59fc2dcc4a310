import type { Conformance, Unchecked } from '@cubewalk/analysis';
import { counted } from '@cubewalk/core';
import { printable } from '@cubewalk/core/internal';
import { heading, table } from '../terminal/text.js';

export function show({ checks, unchecked, seed, falseAlarmRate }: Conformance): string[] {
  const failed = checks.filter(({ passed }) => !passed);
  const rows = [...new Set(checks.map(({ subject }) => subject))].map((subject) => {
    const own = checks.filter((check) => check.subject === subject);
    const names = own.map(({ name, passed }) => (passed ? name : `${name} (failed)`));
    const open = unchecked.some((each) => each.subject === subject);
    const status = own.some(({ passed }) => !passed) ? 'FAIL' : open ? 'in part' : 'ok';
    return [status, subject, names.join(', ')];
  });
  const notes = (title: string, entries: readonly Unchecked[]): string[] =>
    entries.map(
      ({ subject, name, detail }) =>
        `${heading(printable(`${title}: ${subject}, ${name}`))}\n  ${printable(detail)}`,
    );
  const verdict =
    failed.length > 0
      ? `${failed.length} of ${counted(checks.length, 'check')} failed`
      : `${counted(checks.length, 'check')} passed`;
  const rest = unchecked.length > 0 ? `, and ${unchecked.length} could not be made` : '';
  const chance = checks.some(({ subject }) => subject.startsWith('kernel '))
    ? ` A check that counts draws fails a correct kernel with probability below ${falseAlarmRate.toExponential()}.`
    : '';
  return [
    table(rows, { align: 'lll' }),
    ...notes('Failed', failed),
    ...notes('Not checked', merged(unchecked)),
    `${verdict}${rest} (seed ${printable(String(seed))}).${chance}`,
  ];
}

/** The checks of a subject that were left out for one reason make one entry. */
function merged(entries: readonly Unchecked[]): Unchecked[] {
  const groups = new Map<string, Unchecked>();
  for (const entry of entries) {
    const key = JSON.stringify([entry.subject, entry.detail]);
    const earlier = groups.get(key);
    groups.set(key, earlier ? { ...entry, name: `${earlier.name}, ${entry.name}` } : entry);
  }
  return [...groups.values()];
}
