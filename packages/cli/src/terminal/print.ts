import { printable } from '@cubewalk/core/internal';
import { say } from './say.js';

/** Prints a result as JSON or as the paragraphs that `show` makes of it, then its warnings. */
export function print<Result extends object>(
  result: Result,
  show: (result: Result) => string[],
  json = false,
): void {
  process.stdout.write(`${json ? printableJson(result) : show(result).join('\n\n')}\n`);
  const { warnings = [] } = result as { warnings?: readonly string[] };
  if (warnings.length > 0 && !json) say('');
  for (const warning of warnings) say(`warning: ${warning}`);
}

/** `JSON.stringify` escapes only the controls of ASCII. */
function printableJson(result: object): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return printable(JSON.stringify(result), escaped);
}
