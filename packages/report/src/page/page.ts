import { createHash } from 'node:crypto';
import { version } from '../version.js';
import { SCRIPT, STYLE } from './assets.js';
import { Markup, markup, type Part } from './markup.js';

export interface ReportOptions {
  /**
   * The command line that makes the same report, to be shown on the page.
   * @default none
   * @example 'cubewalk sample graph.txt --seed 1 --report report.html'
   */
  readonly command?: string;
}

export interface Page {
  readonly title: string;
  readonly lead: Part;
  readonly body: Part;
}

/** One file that needs no other. Its policy lets the browser fetch nothing, and run one script. */
export function page({ title, lead, body }: Page): string {
  // The bundler would need a helper of its own for a tagged template that closes a script.
  const script = new Markup(`<script>${SCRIPT}</script>`);
  const hash = createHash('sha256').update(SCRIPT).digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
<p class="lead">${lead}</p>
${body}
<div id="tip" role="tooltip" hidden></div>
${script}
</body>
</html>
`.source;
}

export function section(id: string, title: string, ...content: Part[]): Markup {
  return markup`<section id="${id}"><h2>${title}</h2>\n${content}</section>\n`;
}

export const paragraph = (text: Part): Markup => markup`<p>${text}</p>\n`;
export const note = (text: Part): Markup => markup`<p class="note">${text}</p>\n`;

export function list(items: readonly Part[]): Part {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>\n`;
}

export function warningBoxes(warnings: readonly string[]): Part {
  return warnings.map((text) => markup`<p class="warning"><b>Warning.</b> ${text}</p>\n`);
}

/** Pairs of a name and a value. */
export function facts(rows: readonly (readonly Part[])[]): Markup {
  return markup`<dl>${rows.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>\n`;
}

/** The rows of `facts` from which a report can be made again. */
export function origin(command?: string, seed?: number | string): Part[][] {
  return [
    ...(command === undefined ? [] : [['Command', markup`<code>${command}</code>`]]),
    ['Seed', seed ?? 'none needed: nothing here is random'],
    ['Version', `cubewalk ${version()}`],
  ];
}

/**
 * `align` has `l` or `r` for each column, and `r` for those that it leaves out. With `'prose'` the
 * cells hold sentences, and stack on a narrow screen.
 */
export function table(
  header: readonly string[],
  rows: readonly (readonly Part[])[],
  align = 'l',
): Markup {
  const prose = align === 'prose';
  const side = (column: number): Part => !prose && align[column] !== 'l' && markup` class="r"`;
  const head = header.map((title, column) => markup`<th${side(column)}>${title}</th>`);
  const body = rows.map(
    (row) =>
      markup`<tr>${row.map((cell, column) => markup`<td${side(column)}>${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll"><table${prose && markup` class="prose"`}>
<thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>\n`;
}

const SIGNS = { good: '✓', mixed: '◐', bad: '✗', note: '–' };

/** Told by its word and its sign, and not by colour alone. */
export function verdict(tone: keyof typeof SIGNS, text: string): Markup {
  return markup`<span class="verdict ${tone}">${SIGNS[tone]} ${text}</span>`;
}
