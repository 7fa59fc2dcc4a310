import { shortened } from '../page/markup.js';
import type { Layer, Plot } from './plot.js';

const ROW_HEIGHT = 18;
const [NARROWEST, WIDEST, GAP] = [50, 150, 12];

/** On the generous side, since no font is at hand to measure with. */
function widthOf(text: string): number {
  const widths = [...text].map((sign) =>
    /[ -?[-ln-vx-~]/.test(sign) ? 6.7 : /[A-LN-V]/.test(sign) ? 9 : 13,
  );
  return widths.reduce((sum, width) => sum + width, 0);
}

function fitted(name: string): string {
  let length = 30;
  while (widthOf(shortened(name, length)) > WIDEST) length--;
  return shortened(name, length);
}

/** The frame of a plot with a name beside each row. Row i lies at y = i, from the top. */
export function namedRows(
  names: readonly string[],
  layers: readonly Layer[],
): Pick<Plot, 'y' | 'height' | 'left' | 'layers'> {
  const rows = names.map((name, y) => ({ y, text: fitted(name) }));
  return {
    y: { title: null, type: 'linear', domain: [rows.length - 0.3, -0.7], ticks: [] },
    height: ROW_HEIGHT * (rows.length + 1),
    left: GAP + Math.ceil(Math.max(NARROWEST, ...rows.map(({ text }) => widthOf(text)))),
    layers: [['name', rows], ...layers],
  };
}
