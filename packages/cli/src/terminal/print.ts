import { printable } from '@cubewalk/core/internal';
import { say } from './say.js';

const LONG_TEXT = 2 ** 20;

/** Prints a result as JSON or as the paragraphs that `show` makes of it, then its warnings. */
export function print<Result extends object>(
  result: Result,
  show: (result: Result) => string[],
  json = false,
): void {
  for (const piece of json ? jsonPieces(result) : [`${show(result).join('\n\n')}\n`])
    process.stdout.write(piece);
  const { warnings = [] } = result as { warnings?: readonly string[] };
  if (warnings.length > 0 && !json) say('');
  for (const warning of warnings) say(`warning: ${warning}`);
}

/** A large model's result is written key by key, since its whole text would be copied several times. */
function* jsonPieces(result: object): Generator<string> {
  let [text, separator] = ['{', ''];
  for (const [key, value] of Object.entries(result)) {
    const member = printableJson({ [key]: value }).slice(1, -1);
    if (member === '') continue;
    [text, separator] = [text + separator + member, ','];
    if (text.length < LONG_TEXT) continue;
    yield text;
    text = '';
  }
  yield `${text}}\n`;
}

/** `JSON.stringify` escapes only the controls of ASCII. */
function printableJson(result: object): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return printable(JSON.stringify(result), escaped);
}
