// What a message may show of the text that it quotes.

/** Control characters, and those that break a line or reorder it. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** Keeps a name from a file from moving the cursor or colouring the terminal. */
export function printable(
  text: string,
  replace: (character: string) => string = () => '\uFFFD',
): string {
  return text.replace(UNPRINTABLE, replace);
}

/** In a Redis URL they reach to the last @, since not everyone encodes a / in a password. */
const CREDENTIALS = /((?:rediss?|valkeys?):\/+).*@|(:\/\/)[^/]*@/is;
const PASSWORD_PARAMETER = /(:\/\/.*?[?&]password=).*/is;

/** A word, such as an argument, with `***` for the user and password of a URL in it. */
export function withoutPassword(word: string): string {
  return word.replace(PASSWORD_PARAMETER, '$1***').replace(CREDENTIALS, '$1$2***@');
}

/** Printable lines, without the password of any URL. */
export function safeMessage(text: string): string {
  const lines = text.replace(/\S+/g, withoutPassword).split(/\r?\n/);
  return lines.map((line) => printable(line.replaceAll('\t', ' '))).join('\n');
}
