// The marginals and the last state of a model on a lattice, where there is one, as pictures.
import { shortened } from '../page/markup.js';
import { drawFigure, type Figure } from '../plot/figure.js';
import { chanceColour, COLOURS, spareColour } from '../plot/palette.js';
import { chanceName, valueText } from '../text/marginal-names.js';
import { fixed } from '../text/numbers.js';
import { blockSize, latticePlot, type Lattice, type LatticeValues } from './lattice-plot.js';
import { marginalText, type Estimates } from './marginal-plots.js';

const LAST_STATE = 'The last state of chain 0';
const MAX_KEYS = 16;
const SCALE = [0, 0.25, 0.5, 0.75, 1].map((p) => ({ label: String(p), colour: chanceColour(p) }));

export function latticeFigure(
  result: Estimates,
  lattice: Lattice,
  state?: Int8Array,
): Promise<Figure> {
  const { rows, cols } = blockSize(lattice);
  const block = rows * cols > 1 && `a block of ${rows} × ${cols} sites`;
  const { probabilities, values = [] } = result;
  if (!probabilities) {
    const plots = spinPictures(result, state).map((picture) => latticePlot(lattice, picture));
    return drawFigure(plots, [SCALE], [block && `Each cell is the mean over ${block}.`]);
  }
  const plots = valuePictures(result, probabilities, state).map((picture) =>
    latticePlot(lattice, picture),
  );
  const count = values.reduce((most, { length }) => Math.max(most, length), 0);
  const isShared = values.every((names) => String(names) === String(values[0]));
  const keys = Array.from({ length: Math.min(count, MAX_KEYS) }, (_, k) => ({
    label: isShared ? values[0][k] : `value ${k}`,
    colour: valueColour(k),
  }));
  return drawFigure(
    plots,
    [keys],
    [
      'Where the values are about equally likely, the likeliest is noise: hover for its probability.',
      block && `Each cell shows the commonest value in ${block}.`,
    ],
  );
}

function spinPictures(result: Estimates, state?: Int8Array): LatticeValues[] {
  const chance = chanceName(result);
  const byMean =
    (
      valueOf: (site: number) => number,
      mean: string,
      describe: (site: number) => string,
    ): LatticeValues['paint'] =>
    (sites) => {
      const share = sites.reduce((sum, site) => sum + valueOf(site), 0) / sites.length;
      const text = sites.length === 1 ? describe(sites[0]) : `${mean} ${fixed(share, 4)}`;
      return { colour: chanceColour(share), text };
    };
  return [
    {
      title: `${chance} at each site`,
      paint: byMean(
        (site) => Number(result.marginals[site]),
        `mean ${chance}`,
        (site) => `variable ${marginalText(result, site)}`,
      ),
    },
    state && {
      title: LAST_STATE,
      paint: byMean(
        (site) => Number(state[site] > 0),
        'share of sites up',
        (site) => valueText(result, site, state[site]).replace(/^-1$/, '−1'),
      ),
    },
  ].filter((picture) => picture !== undefined);
}

function valuePictures(
  result: Estimates,
  probabilities: (number | null)[][],
  state?: Int8Array,
): LatticeValues[] {
  const likeliest = probabilities.map((own) => own.indexOf(Math.max(...own.map(Number))));
  const byCommonest =
    (valueAt: ArrayLike<number>, detail: (site: number) => string): LatticeValues['paint'] =>
    (sites) => {
      const counts: number[] = [];
      let [best] = sites;
      for (const site of sites) {
        counts[valueAt[site]] = (counts[valueAt[site]] ?? 0) + 1;
        if (counts[valueAt[site]] > counts[valueAt[best]]) best = site;
      }
      const name = shortened(valueText(result, best, valueAt[best]), 60);
      return {
        colour: valueColour(valueAt[best]),
        text: sites.length === 1 ? name + detail(best) : `most often ${name}`,
      };
    };
  return [
    {
      title: 'The likeliest value at each site',
      paint: byCommonest(
        likeliest,
        (site) => `, with P = ${fixed(probabilities[site][likeliest[site]], 4)}`,
      ),
    },
    state && { title: LAST_STATE, paint: byCommonest(state, () => '') },
  ].filter((picture) => picture !== undefined);
}

function valueColour(value: number): string {
  const fixedColours = Object.values(COLOURS);
  return fixedColours[value] ?? spareColour(value - fixedColours.length);
}
