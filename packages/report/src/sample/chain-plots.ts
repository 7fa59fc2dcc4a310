import { autocorrelation, rankHistograms } from '@cubewalk/analysis/internal';
import { figure } from '@cubewalk/core/internal';
import { extent, linearAxis, type Axis } from '../plot/axes.js';
import { COLOURS } from '../plot/palette.js';
import type { Layer, Plot, Row } from '../plot/plot.js';
import { evenlyChosen, meanOf, stretches, type Stretch } from '../plot/thin.js';
import { fixed } from '../text/numbers.js';

/** Something that is recorded at every draw of every chain. */
export interface Quantity {
  readonly name: string;
  readonly traces: readonly Float64Array[];
  /** The draws that the estimates use. */
  readonly feasible: readonly Float64Array[];
  readonly effectiveSize: number | null;
}

export interface ShownChain {
  readonly index: number;
  readonly colour: string;
}

/** As many chains as there are colours. Of more, those that span the range of the chains' means. */
export function chainsToShow({ traces }: Quantity): ShownChain[] {
  const colours = Object.values(COLOURS);
  const means = traces.map(meanOf);
  const byMean = [...traces.keys()].sort((a, b) => means[a] - means[b]);
  return evenlyChosen(byMean, colours.length)
    .toSorted((a, b) => a - b)
    .map((index, place) => ({ index, colour: colours[place] }));
}

/** An unseen strip from `x` to `x2`, which tells each chain's value there. */
function strip(
  [x, x2]: Stretch,
  title: string,
  chains: readonly ShownChain[],
  valueOf: (chain: number, place: number) => string,
): Row {
  const lines = chains.map(({ index }, place) => `chain ${index}: ${valueOf(index, place)}`);
  return { x, x2, tip: [title, ...lines].join('\n') };
}

export const MAX_DRAWN = 1000;
export const STRETCHES = 200;
const STRIPS = 80;

/** Every draw, or else the mean and the range of each stretch, so that no excursion is hidden. */
export function tracePlot({ name, traces }: Quantity, chains: readonly ShownChain[]): Plot {
  const { length } = traces[0];
  const thinned = length > MAX_DRAWN;
  const [lines, bands]: Row[][] = [[], []];
  for (const { index: series, colour } of chains) {
    for (const [from, to] of stretches(length, thinned ? STRETCHES : length)) {
      const draws = traces[series].subarray(from, to);
      const [x, [y, y2]] = [(from + to - 1) / 2, extent(draws)];
      lines.push({ x, y: meanOf(draws), series, colour });
      bands.push({ x, y, y2, series, colour });
    }
  }
  const strips = stretches(length, STRIPS).map(([from, to]) => {
    const single = to - from === 1;
    const title = single ? `draw ${from}` : `draws ${from} to ${to - 1}`;
    return strip([from - 0.5, to - 0.5], title, chains, (chain) => {
      const draws = traces[chain].subarray(from, to);
      const [mean, low, high] = [meanOf(draws), ...extent(draws)].map((value) => figure(value));
      return single ? mean : `mean ${mean}, from ${low} to ${high}`;
    });
  });
  const heights = bands.flatMap(({ y, y2 }) => [y, y2] as number[]);
  return {
    title: `Trace of ${name}`,
    x: { title: 'draw', type: 'linear', domain: [-0.5, length - 0.5], whole: true },
    y: linearAxis(name, heights),
    layers: [
      ['band', thinned ? bands : []],
      [length > 1 ? 'trace' : 'point', lines],
      ['hover', strips],
    ],
  };
}

const MIN_DRAWS = 12;
const MAX_BINS = 20;

const shortest = (traces: readonly Float64Array[]): number =>
  extent(traces.map(({ length }) => length))[0];

export function rankPlot(
  { name, feasible }: Quantity,
  chains: readonly ShownChain[],
): Plot | undefined {
  const length = shortest(feasible);
  if (length < MIN_DRAWS) return undefined;
  // One chain has no other to agree with, so its halves are compared.
  const alone = feasible.length === 1;
  const compared = alone ? [feasible[0], feasible[0].subarray(length >> 1)] : feasible;
  const bins = Math.min(MAX_BINS, Math.floor(length / 4));
  const heights = rankHistograms(compared, bins).map((shares) => shares.map((s) => s * bins));
  const edge = (bin: number): number => (100 * bin) / bins;
  const lines = chains.flatMap(({ index: series, colour }) =>
    heights[series].flatMap((y, bin) =>
      [bin, bin + 1].map((at) => ({ x: edge(at), y, series, colour })),
    ),
  );
  const strips = heights[0].map((_, bin) => {
    const title = `ranks from ${figure(edge(bin), 3)}% to ${figure(edge(bin + 1), 3)}%`;
    return strip([edge(bin), edge(bin + 1)], title, chains, (chain) =>
      fixed(heights[chain][bin], 2),
    );
  });
  const top = 1.05 * Math.max(2, ...lines.map(({ y }) => y));
  return {
    title: `Ranks of ${name}${alone ? ', first half of the chain' : ''}`,
    x: { title: 'rank among all draws, in %', type: 'linear', domain: [0, 100] },
    y: { title: 'draws, relative to an even share', type: 'linear', domain: [0, top] },
    layers: [level(1), ['line', lines], ['hover', strips]],
  };
}

const level = (y: number): Layer => ['guide', [{ y }]];

const MIN_LAGS = 20;
const MAX_LAGS = 80;
/** How many autocorrelation times the plot spans. */
const TIMES_SHOWN = 4;

export function autocorrelationPlot(
  { name, feasible, effectiveSize }: Quantity,
  chains: readonly ShownChain[],
): Plot | undefined {
  const length = shortest(feasible);
  if (length < MIN_DRAWS) return undefined;
  const time = (length * feasible.length) / (effectiveSize ?? 1);
  const last = Math.floor(Math.min(length / 2, Math.max(MIN_LAGS, TIMES_SHOWN * time)));
  const step = Math.ceil(last / MAX_LAGS);
  const lags = Array.from({ length: Math.floor(last / step) + 1 }, (_, i) => i * step);
  const curves = chains.map(({ index }) => autocorrelation(feasible[index], lags));
  const lines = chains
    .flatMap(({ index: series, colour }, place) =>
      lags.map((x, i) => ({ x, y: curves[place][i], series, colour })),
    )
    .filter(({ y }) => !Number.isNaN(y));
  if (lines.length === 0) return undefined;
  const x: Axis = { title: 'lag in draws', type: 'linear', domain: [0, last], whole: true };
  const strips = lags.map((lag, i) => {
    const span = [Math.max(0, lag - step / 2), Math.min(last, lag + step / 2)] as const;
    return strip(span, `lag ${lag}`, chains, (_, place) => fixed(curves[place][i], 3));
  });
  return {
    title: `Autocorrelation of ${name}`,
    x,
    y: linearAxis('autocorrelation', [0, ...lines.map(({ y }) => y)]),
    layers: [level(0), ['line', lines], ['hover', strips]],
  };
}
