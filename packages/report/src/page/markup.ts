/** HTML or SVG that is safe as it stands. Anything else that enters a template is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Part = Markup | string | number | false | null | undefined | readonly Part[];

export function markup(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(pieces.reduce((source, piece, i) => source + sourceOf(parts[i - 1]) + piece));
}

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(sourceOf).join('');
  if (part === false || part === null || part === undefined) return '';
  return legible(String(part)).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** Replaces what XML forbids, and what would turn the direction of the text around it. */
export function legible(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** At most `length` characters, since a name from a file can be of any length. */
export function shortened(text: string, length: number): string {
  const characters = [...text.slice(0, 2 * length + 1)];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}
