import type { Model } from '@cubewalk/core';
import type { Axis } from '../plot/axes.js';
import { INNER_WIDTH, type Plot, type Row } from '../plot/plot.js';

export type Lattice = NonNullable<Model['lattice']>;

/** Along each side. A larger lattice is drawn in blocks of sites. */
const MAX_CELLS = 64;
const SHORTEST_SIDE = 28;

export function blockSize({ rows, cols }: Lattice): Lattice {
  return { rows: Math.ceil(rows / MAX_CELLS), cols: Math.ceil(cols / MAX_CELLS) };
}

export interface LatticeValues {
  readonly title: string;
  /** The colour of a cell that covers these sites, and what hovering says of it. */
  paint(sites: readonly number[]): { colour: string; text: string };
}

export function latticePlot(lattice: Lattice, { title, paint }: LatticeValues): Plot {
  const { rows, cols } = lattice;
  const block = blockSize(lattice);
  const cells: Row[] = [];
  for (let top = 0; top < rows; top += block.rows) {
    for (let left = 0; left < cols; left += block.cols) {
      const [bottom, right] = [Math.min(rows, top + block.rows), Math.min(cols, left + block.cols)];
      const sites: number[] = [];
      for (let r = top; r < bottom; r++)
        for (let c = left; c < right; c++) sites.push(r * cols + c);
      const place = `${span('row', top, bottom)}, ${span('column', left, right)}`;
      const { colour, text } = paint(sites);
      cells.push({
        ...{ x: left - 0.5, x2: right - 0.5, y: top - 0.5, y2: bottom - 0.5 },
        colour,
        tip: `${place}\n${text}`,
      });
    }
  }
  // Sites are square, unless that would leave a mere line.
  const side = (count: number): number =>
    Math.max(SHORTEST_SIDE, Math.round((INNER_WIDTH * count) / Math.max(rows, cols)));
  const axis = (name: string, domain: Axis['domain']): Axis => ({
    title: name,
    type: 'linear',
    domain,
    whole: true,
  });
  return {
    title,
    x: axis('column', [-0.5, cols - 0.5]),
    y: axis('row', [rows - 0.5, -0.5]),
    width: side(cols),
    height: side(rows),
    layers: [['box', cells]],
  };
}

function span(name: string, from: number, to: number): string {
  return to - from === 1 ? `${name} ${from}` : `${name}s ${from} to ${to - 1}`;
}
