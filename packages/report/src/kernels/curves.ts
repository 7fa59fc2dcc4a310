import { figure } from '@cubewalk/core/internal';
import type { CellResult } from '@cubewalk/inference';
import { shortened } from '../page/markup.js';
import type { Layer, Row } from '../plot/plot.js';
import { evenlyChosen } from '../plot/thin.js';
import { seriesLabel, type Styles } from './styles.js';

/** One kernel with one score, by rising step size. Without a step size it is a single cell. */
export type Curve = readonly CellResult[];

/** A distance below this is rounding. */
export const ROUNDING = 1e-12;
const MAX_POINTS = 60;
const MAX_TIPS = 3;

/** An exact kernel that uses no score, such as Gibbs, is shown beside the others in every panel. */
export const isReference = ([cell]: Curve): boolean => cell.exact && cell.score === null;

export function curvesOf(results: readonly CellResult[]): Curve[] {
  const curves = new Map<string, CellResult[]>();
  for (const cell of results) {
    const key = JSON.stringify([cell.kernel, cell.score, cell.eta === null]);
    (curves.get(key) ?? curves.set(key, []).get(key))?.push(cell);
  }
  return [...curves.values()].map((cells) => cells.sort((a, b) => (a.eta ?? 0) - (b.eta ?? 0)));
}

/** The cell with the shortest relaxation time, if any has one. */
export function fastest(cells: readonly CellResult[]): CellResult | undefined {
  return cells
    .filter(({ relaxationTime }) => relaxationTime !== null)
    .sort((a, b) => Number(a.relaxationTime) - Number(b.relaxationTime))[0];
}

export function oscillates({
  relaxationTime,
  absoluteRelaxationTime,
  status,
}: CellResult): boolean {
  return (
    status === 'periodic' || (absoluteRelaxationTime ?? 0) > 1.01 * (relaxationTime ?? Infinity)
  );
}

function distanceText(distance: number | null): string {
  return distance !== null && distance < ROUNDING ? '0' : figure(distance, 3);
}

function tipOf(cell: CellResult): string {
  const { eta, totalVariation, acceptanceRate } = cell;
  return [
    `${shortened(seriesLabel(cell), 80)}${eta === null ? '' : `, η = ${figure(eta)}`}`,
    `relaxation time ${figure(cell.relaxationTime)}`,
    oscillates(cell) && `with oscillation ${figure(cell.absoluteRelaxationTime ?? Infinity)}`,
    !cell.exact && totalVariation !== null && `total variation ${distanceText(totalVariation)}`,
    !cell.exact && totalVariation !== null && `Wasserstein ${distanceText(cell.wasserstein)}`,
    acceptanceRate !== null && `accepted ${figure(100 * acceptanceRate, 3)}%`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Where a cell lies along an axis, or `null` where it lacks that figure. */
export type Coordinate = (cell: CellResult) => number | null;

/** Lines through the cells, broken where a figure is missing, with a point to hover on at each. */
export function curveLayers(
  curves: readonly Curve[],
  styles: Styles,
  xOf: Coordinate,
  yOf: Coordinate,
): Layer[] {
  const [ribbons, lines, dots, points]: Row[][] = [[], [], [], []];
  const tips = new Map<string, string[]>();
  let series = 0;
  for (const curve of curves) {
    const { colour, dash, shape } = styles.of(curve[0]);
    for (const cell of evenlyChosen(curve, MAX_POINTS)) {
      const [x, y] = [xOf(cell), yOf(cell)];
      if (x === null || y === null) {
        series++;
        continue;
      }
      // A point hides those that it covers, so it speaks for them too.
      const place = [x, y].map((value) => value.toPrecision(3)).join();
      const here = [tipOf(cell), ...(tips.get(place) ?? [])].slice(0, MAX_TIPS);
      tips.set(place, here);
      (isReference(curve) ? ribbons : lines).push({ x, y, series, colour, dash });
      (curve.length > 1 ? dots : points).push({ x, y, colour, shape, tip: here.join('\n\n') });
    }
    series++;
  }
  return [
    ['ribbon', ribbons],
    ['line', lines],
    ['dot', dots],
    ['point', points],
  ];
}

/** A rule across the plot for each kernel without a step size. */
export function ruleLayer(
  curves: readonly Curve[],
  styles: Styles,
  axis: 'x' | 'y',
  valueOf: Coordinate,
): Layer {
  const rows = curves.flatMap(([cell]) => {
    const { colour, dash } = styles.of(cell);
    const value = valueOf(cell);
    return value === null ? [] : [{ [axis]: value, colour, dash, tip: tipOf(cell) }];
  });
  return ['rule', rows];
}
