import { markup, shortened, type Markup, type Part } from '../page/markup.js';
import { version } from '../version.js';
import { drawPlot, FONT, PLOT_HEIGHT, PLOT_WIDTH, type Plot } from './plot.js';

/** An entry of a legend: a line with this dash and shape, or without a dash a patch of colour. */
export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly dash?: readonly number[];
  readonly shape?: string;
}

/** Plots that share a legend. */
export interface Figure {
  readonly plots: readonly Markup[];
  /** Each row of keys starts a new line. */
  readonly legend: readonly (readonly Key[])[];
  /** Sentences on how to read it. */
  readonly caption: readonly string[];
}

/** Leaves out the plots and the sentences that are not there. */
export async function drawFigure(
  plots: readonly (Plot | undefined)[],
  legend: Figure['legend'] = [],
  caption: readonly (string | false)[] = [],
): Promise<Figure> {
  return {
    plots: await Promise.all(plots.filter((plot) => plot !== undefined).map(drawPlot)),
    legend,
    caption: caption.filter((sentence) => sentence !== false),
  };
}

/** In a box of 34 × 12. */
function swatch({ colour, dash, shape }: Key): Markup {
  if (!dash) return markup`<rect y="2" width="34" height="8" rx="2" fill="${colour}"/>`;
  const line = markup`<path d="M0,6H34" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash.join(',') || 'none'}"/>`;
  return markup`${line}${shape && markup`<path d="${shape}" transform="translate(17,6) scale(4)" fill="${colour}"/>`}`;
}

/** For a page, where the plots and the legend wrap to its width. */
export function figureInPage({ plots, legend, caption }: Figure): Part {
  const entry = (key: Key): Markup =>
    markup`<span><svg width="34" height="12" aria-hidden="true">${swatch(key)}</svg>${shortened(key.label, 60)}</span>`;
  return markup`<figure>${legend.map((keys) => markup`<p class="legend">${keys.map(entry)}</p>`)}
<div class="plots">${plots}</div><figcaption>${caption.join(' ')}</figcaption></figure>\n`;
}

const MARGIN = 16;
const LINE = 22;
const COLUMNS = 2;
const KEY_WIDTH = 138;

/** A file of its own. It brings a white ground, so that it can be read on any page. */
export function figureAsFile({ plots, legend }: Figure, title: string, command: string): string {
  const top = MARGIN + LINE * (legend.length + 1.5);
  const width = 2 * MARGIN + COLUMNS * PLOT_WIDTH;
  const height = top + MARGIN + Math.ceil(plots.length / COLUMNS) * PLOT_HEIGHT;
  const at = (x: number, y: number, content: Part): Markup =>
    markup`<g transform="translate(${x},${y})">${content}</g>\n`;
  const keys = legend.map((row, line) =>
    row.map((key, column) =>
      at(MARGIN + column * KEY_WIDTH, MARGIN + LINE * (line + 1.5), [
        swatch(key),
        markup`<text x="40" y="10.5" font-size="13">${key.label}</text>`,
      ]),
    ),
  );
  const placed = plots.map((plot, i) =>
    at(MARGIN + (i % COLUMNS) * PLOT_WIDTH, top + Math.floor(i / COLUMNS) * PLOT_HEIGHT, plot),
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" color="#1c2128" fill="currentColor">
<desc>Made by cubewalk ${version()}: ${command}</desc>
<rect width="${width}" height="${height}" rx="8" fill="#fff"/>
<text x="${MARGIN}" y="${MARGIN + 16}" font-size="17" font-weight="bold">${title}</text>
${keys}${placed}</svg>\n`.source;
}
