// The paper's three panels against η, and bias against relaxation time.
import type { CellResult } from '@cubewalk/inference';
import { logAxis, withZeroRow, type Axis } from '../plot/axes.js';
import { drawFigure, type Figure } from '../plot/figure.js';
import type { Layer, Plot } from '../plot/plot.js';
import {
  curveLayers,
  curvesOf,
  fastest,
  isReference,
  oscillates,
  ROUNDING,
  ruleLayer,
  type Coordinate,
  type Curve,
} from './curves.js';
import { Styles } from './styles.js';

const etaOf: Coordinate = (cell) => cell.eta;
const timeOf: Coordinate = (cell) => cell.relaxationTime;
const isBiased = ([cell]: Curve): boolean => !cell.exact;
const hasSteps = ([cell]: Curve): boolean => cell.eta !== null;

/** An exact kernel's distance is rounding up to this, which large models need. A false claim shows. */
const ROUNDING_IF_EXACT = 1e-7;

function hasNoBias({ exact, totalVariation }: CellResult): boolean {
  return totalVariation !== null && totalVariation < (exact ? ROUNDING_IF_EXACT : ROUNDING);
}

function valuesOf(curves: readonly Curve[], valueOf: Coordinate): number[] {
  return curves.flat().flatMap((cell) => valueOf(cell) ?? []);
}

/** The panels of one model. They share their axes, and each is `undefined` where it would be empty. */
export class Panels {
  private readonly styles: Styles;
  private readonly curves: Curve[];
  private readonly eta: Axis;
  private readonly time: Axis;
  private readonly distance: ReturnType<typeof withZeroRow>;

  constructor(private readonly results: readonly CellResult[]) {
    this.styles = new Styles(results);
    this.curves = curvesOf(results);
    const steps = logAxis('step size η', valuesOf(this.curves, etaOf));
    this.eta = this.curves.some(hasSteps) ? steps : { ...steps, title: null, ticks: [] };
    const bound = results[0].scope === 'full' ? '' : ', at least';
    this.time = logAxis(`relaxation time in steps${bound}`, valuesOf(this.curves, timeOf));
    const resolved = valuesOf(this.curves, (cell) =>
      hasNoBias(cell) ? null : cell.totalVariation,
    );
    this.distance = withZeroRow(
      logAxis('total variation', resolved.length > 0 ? resolved : [ROUNDING, 1]),
    );
  }

  private readonly distanceOf: Coordinate = (cell) =>
    hasNoBias(cell) ? this.distance.zero : cell.totalVariation;

  private get zeroLine(): Layer {
    return ['guide', [{ y: this.distance.divide }]];
  }

  bias(): Plot | undefined {
    const biased = this.curves.filter(isBiased);
    if (valuesOf(biased, this.distanceOf).length === 0) return undefined;
    const shown = [...this.curves.filter(isReference), ...biased];
    const layers = [this.zeroLine, ...this.againstEta(shown, this.distanceOf)];
    return { title: 'Distance to the target', x: this.eta, y: this.distance.axis, layers };
  }

  times(kind: 'unadjusted' | 'exact'): Plot | undefined {
    const references = this.curves.filter(isReference);
    const own = this.curves.filter(
      (curve) => !isReference(curve) && isBiased(curve) === (kind === 'unadjusted'),
    );
    const alone = kind === 'exact' && references.length === this.curves.length;
    const shown = [...references, ...own];
    if ((own.length === 0 && !alone) || valuesOf(shown, timeOf).length === 0) return undefined;
    const layers = this.againstEta(shown, timeOf);
    return { title: `Relaxation time, ${kind} kernels`, x: this.eta, y: this.time, layers };
  }

  tradeOff(title = 'Bias against relaxation time'): Plot | undefined {
    const biased = this.curves.filter(isBiased);
    if (!biased.flat().some((cell) => cell.relaxationTime && cell.totalVariation !== null)) {
      return undefined;
    }
    const exact = this.curves.filter((curve) => !isBiased(curve));
    const best = exact.filter(hasSteps).flatMap((curve) => fastest(curve) ?? []);
    const stepless = exact.filter((curve) => !hasSteps(curve));
    const layers = [
      this.zeroLine,
      ruleLayer(stepless, this.styles, 'x', timeOf),
      ...curveLayers(
        [...biased, ...best.map((cell) => [cell])],
        this.styles,
        timeOf,
        this.distanceOf,
      ),
    ];
    return { title, x: this.time, y: this.distance.axis, layers };
  }

  figure(
    plots = [this.bias(), this.tradeOff(), this.times('unadjusted'), this.times('exact')],
  ): Promise<Figure> {
    return drawFigure(plots, this.styles.legend(), this.remarks());
  }

  private againstEta(curves: readonly Curve[], yOf: Coordinate): Layer[] {
    const stepless = curves.filter((curve) => !hasSteps(curve));
    return [
      ruleLayer(stepless, this.styles, 'y', yOf),
      ...curveLayers(curves.filter(hasSteps), this.styles, etaOf, yOf),
    ];
  }

  /** What this model's plots cannot show. */
  private remarks(): (string | false)[] {
    const { results } = this;
    const count = (test: (cell: CellResult) => boolean): number => results.filter(test).length;
    const [missing, swinging] = [count((cell) => cell.relaxationTime === null), count(oscillates)];
    return [
      missing > 0 &&
        `${missing} of the ${results.length} relaxation times are infinite or unknown, and are not drawn.`,
      swinging > 0 &&
        `In ${swinging} of the ${results.length} cases the chain oscillates, and takes longer to settle than the relaxation time says; the hover text has both times.`,
      results.every((cell) => cell.totalVariation === null) &&
        'No distance to the target is known, so only times are drawn.',
    ];
  }
}

export const HOW_TO_READ =
  'A kernel has a colour, and a score a dash and a shape. Distances are from the law that a ' +
  'kernel settles on to the target; the row marked 0 holds exact kernels, and distances below ' +
  '10⁻¹², which are rounding. A kernel without a step size is a straight rule. In the plot of bias ' +
  'against relaxation time, lower left is better, and an exact kernel is shown at its fastest η. ' +
  'Hover over a point for its values.';
