// The one place that speaks Vega-Lite. Users' text enters only as data, never as an expression.
import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { legible, Markup, markup } from '../page/markup.js';
import { labelLength, type Axis } from './axes.js';

/** One mark, or one corner of a line. All the rows of a layer have the same keys. */
export interface Row {
  readonly x?: number;
  readonly y?: number;
  readonly x2?: number;
  readonly y2?: number;
  /** Which line it belongs to. */
  readonly series?: number | string;
  readonly colour?: string;
  readonly dash?: readonly number[];
  readonly shape?: string;
  readonly text?: string;
  /** Shown on hover. */
  readonly tip?: string;
}

// Vega leaves out a transparent paint, and the pointer would then pass through the mark.
const UNSEEN_FILL = { fill: 'currentColor', fillOpacity: 0 };
const UNSEEN_OUTLINE = { stroke: 'currentColor', strokeOpacity: 0, strokeWidth: 8 };

const MARKS = {
  line: { type: 'line', strokeWidth: 1.7, order: false, strokeJoin: 'round' },
  // Wide and pale, so that it shows from under a line that runs along it.
  ribbon: { type: 'line', strokeWidth: 6, order: false, strokeJoin: 'round', opacity: 0.5 },
  trace: { type: 'line', strokeWidth: 1, opacity: 0.8, strokeJoin: 'round' },
  band: { type: 'area', opacity: 0.14 },
  rule: { type: 'rule', strokeWidth: 1.5 },
  guide: { type: 'rule', color: 'currentColor', opacity: 0.5, strokeDash: [2, 3] },
  dot: { type: 'point', filled: true, size: 16, opacity: 1, ...UNSEEN_OUTLINE },
  point: { type: 'point', filled: true, size: 70, opacity: 1 },
  ring: { type: 'point', filled: false, ...UNSEEN_FILL, size: 60, opacity: 1 },
  box: { type: 'rect' },
  hover: { type: 'rect', ...UNSEEN_FILL },
  name: { type: 'text', x: -8, align: 'right', color: 'currentColor', fontSize: 12 },
};

export type Layer = readonly [mark: keyof typeof MARKS, rows: readonly Row[]];

export interface Plot {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
  /** Of the area inside the axes. */
  readonly width?: number;
  readonly height?: number;
  /** The room to the left of that area. */
  readonly left?: number;
}

export const PLOT_WIDTH = 420;
const PADDING = { top: 32, right: 14, bottom: 44, left: 62 };
const INNER_HEIGHT = 224;
export const PLOT_HEIGHT = PADDING.top + INNER_HEIGHT + PADDING.bottom;
export const INNER_WIDTH = PLOT_WIDTH - PADDING.left - PADDING.right;
export const FONT = 'Helvetica, Arial, sans-serif';

// Text and axes take the colour of what surrounds them, and so follow a dark page.
const INK = 'currentColor';
const CONFIG = {
  font: FONT,
  background: null,
  view: { stroke: null },
  axis: {
    ...{ labelColor: INK, labelFontSize: 12, labelOpacity: 0.85, labelFlush: false },
    ...{ titleColor: INK, titleFontSize: 12.5, titleFontWeight: 'normal' },
    ...{ domainColor: INK, domainOpacity: 0.5, tickColor: INK, tickOpacity: 0.5 },
    ...{ grid: true, gridColor: INK, gridOpacity: 0.1, aria: false },
  },
  // Without a canvas Vega only guesses the width of text, so the titles get fixed places.
  axisX: { titleY: 26 },
};

/** An <svg> element that needs no script. */
export async function drawPlot(plot: Plot): Promise<Markup> {
  const { title, height = INNER_HEIGHT, left = roomFor(plot.y) } = plot;
  const spec = {
    width: Math.min(plot.width ?? Infinity, PLOT_WIDTH - left - PADDING.right),
    height,
    padding: { ...PADDING, left },
    autosize: { type: 'none', contains: 'content' },
    config: { ...CONFIG, axisY: { titleX: 14 - left } },
    layer: plot.layers.filter(([, rows]) => rows.length > 0).map((layer) => unitOf(layer, plot)),
  };
  const view = new View(parse(compile(spec as unknown as TopLevelSpec).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  const content = svg.slice(svg.indexOf('>') + 1, svg.lastIndexOf('</svg>'));
  const heading = markup`<text x="${Math.min(left, PADDING.left)}" y="20" font-family="${FONT}" font-size="14" font-weight="bold" fill="${INK}">${title}</text>`;
  const size = [PLOT_WIDTH, PADDING.top + height + PADDING.bottom];
  return markup`<svg class="plot" width="${size[0]}" height="${size[1]}" viewBox="0 0 ${size.join(' ')}" role="figure" aria-label="${title}">${heading}${withTips(content)}</svg>\n`;
}

/** For the labels and the title of a y axis. */
function roomFor(axis: Axis): number {
  return Math.max(PADDING.left, 24 + 7 * labelLength(axis));
}

function unitOf([mark, rows]: Layer, plot: Plot): object {
  const channels: Record<keyof Row, object> = {
    x: { x: position('x', plot.x) },
    y: { y: position('y', plot.y) },
    x2: { x2: { field: 'x2' } },
    y2: { y2: { field: 'y2' } },
    series: { detail: { field: 'series' } },
    colour: { color: { field: 'colour', scale: null } },
    dash: { strokeDash: { field: 'dash', scale: null } },
    shape: { shape: { field: 'shape', scale: null } },
    text: { text: { field: 'text' } },
    tip: { description: { field: 'tip' } },
  };
  const keys = Object.keys(rows[0]) as (keyof Row)[];
  const values = rows.map((row) => ({
    ...row,
    tip: row.tip && legible(row.tip),
    text: row.text && legible(row.text),
  }));
  return {
    data: { values },
    mark: { ...MARKS[mark], aria: keys.includes('tip') },
    encoding: Object.assign({}, ...keys.map((key) => channels[key])),
  };
}

function position(field: 'x' | 'y', { title, type, domain, ticks, whole }: Axis): object {
  const values = ticks?.map(([value]) => value);
  const labels = ticks?.map(([, label]) => label);
  const large = Math.max(...domain.map(Math.abs)) >= 1e5;
  const axis = ticks
    ? {
        values,
        labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(values)}, datum.value)]`,
        labelOverlap: false,
      }
    : { tickCount: 5, tickMinStep: whole ? 1 : undefined, labelExpr: numberLabel(large) };
  return {
    field,
    type: 'quantitative',
    stack: null,
    scale: { type, domain, nice: false, zero: type === 'log' ? undefined : false },
    axis: { title, ...axis },
  };
}

const numberLabel = (large: boolean): string =>
  `format(datum.value, '${large ? '.12~s' : '.12~g'}')`;

/** Vega gives a mark's description as an attribute. As a <title>, any viewer shows it on hover. */
function withTips(svg: string): Markup {
  const described =
    /<(path|line) aria-label="([^"]*)" role="[^"]*" aria-roledescription="[^"]*"([^>]*)\/>/g;
  const mark = (_: string, tag: string, tip: string, attributes: string): string =>
    `<${tag} class="tip"${attributes.replace(/(\.\d\d)\d+/g, '$1')}><title>${tip.replaceAll('&#xA;', '\n')}</title></${tag}>`;
  return new Markup(svg.replace(described, mark));
}
