import { printable } from '@cubewalk/core/internal';
import { theoremName, theoremVerdict, type Claim, type ReproduceResult } from '@cubewalk/paper';
import { heading, table } from '../terminal/text.js';

const WIDTH = 96;
const MAX_EXCEPTIONS = 4;

export function show({ claims, theorems, files }: ReproduceResult): string[] {
  const rows = theorems.map((theorem) => [theoremName(theorem.id), theoremVerdict(theorem)]);
  return [
    ...claims.map(claimText),
    table(rows, {
      header: ['theorem', 'verdict, over the cases that meet its hypotheses'],
      align: 'll',
    }),
    files.length > 0
      ? `Wrote ${files.length} files. Open ${printable(files[0])}.`
      : 'Add --out FOLDER for the plots, the numbers and the settings.',
  ];
}

function claimText({ statement, verdict, holds, finding, exceptions }: Claim): string {
  const more = exceptions.length - MAX_EXCEPTIONS;
  const shown =
    more > 1
      ? [...exceptions.slice(0, MAX_EXCEPTIONS), `and ${more} more, which the page and --json list`]
      : exceptions;
  return [
    heading(wrapped(statement, '')),
    wrapped(`${verdict.toUpperCase()}: ${finding}`, '  '),
    ...(shown.length > 0 ? [holds ? '  Its limits:' : '  Where it fails:'] : []),
    ...shown.map((exception) => wrapped(exception, '  - ')),
  ].join('\n');
}

function wrapped(text: string, opening: string): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - opening.length}}(?=\\s|$)`, 'g')) ?? [];
  return opening + lines.join(`\n${' '.repeat(opening.length)}`);
}
