import { counted } from '@cubewalk/core';
import type { SampleResult } from '@cubewalk/inference';
import { shortened } from '../page/markup.js';
import type { Axis } from '../plot/axes.js';
import { namedRows } from '../plot/named-rows.js';
import { COLOURS } from '../plot/palette.js';
import type { Plot, Row } from '../plot/plot.js';
import { chanceName, marginalNames } from '../text/marginal-names.js';
import { fixed } from '../text/numbers.js';

/** What `sample` and `marginals` have in common, and what only the chains of the former give. */
export type Estimates = Pick<
  SampleResult,
  'vartype' | 'variables' | 'values' | 'marginals' | 'probabilities' | 'standardErrors'
> &
  Partial<Pick<SampleResult, 'disagreement' | 'chains'>>;

const MAX_NAMED = 32;
const MAX_PLOTTED = 1000;
const BINS = 50;

const knownNames = new WeakMap<Estimates, string[]>();

function namesOf(result: Estimates): string[] {
  const names = knownNames.get(result) ?? marginalNames(result);
  knownNames.set(result, names);
  return names;
}

/** A variable's name and estimate, for hovering. */
export function marginalText(result: Estimates, i: number): string {
  const error = result.standardErrors[i];
  const doubt =
    error === 0
      ? isCertain(result, i)
        ? ', fixed'
        : ', exact'
      : error === null
        ? ''
        : ` ± ${fixed(error, 4)}`;
  return `${shortened(namesOf(result)[i], 60)}\n${chanceName(result)} = ${fixed(result.marginals[i], 4)}${doubt}`;
}

/** Each variable where there is room, and their distribution where there are many. */
export function marginalPlots(result: Estimates): Plot[] {
  const count = result.marginals.length;
  if (count <= MAX_NAMED) return [byName(result), ...disagreement(result)];
  return [...(count <= MAX_PLOTTED ? [byIndex(result)] : []), histogram(result)];
}

const unitOf = ({ probabilities }: Estimates): string => (probabilities ? 'value' : 'variable');

function isCertain({ marginals, standardErrors }: Estimates, i: number): boolean {
  return standardErrors[i] === 0 && Number.isInteger(marginals[i]);
}

function titleOf({ standardErrors }: Estimates): string {
  const isExact = standardErrors.every((error) => error === 0);
  return isExact ? 'Exact marginals' : 'Marginals, ± 2 standard errors';
}

function chanceAxis(result: Estimates): Axis {
  return { title: chanceName(result), type: 'linear', domain: [-0.03, 1.03] };
}

function estimates(result: Estimates): { mean: number; low: number; high: number; mark: Row }[] {
  return result.marginals.map((marginal, i) => {
    const [mean, error] = [Number(marginal), result.standardErrors[i]];
    const colour = isCertain(result, i) ? COLOURS.grey : COLOURS.blue;
    const reach = 2 * (error ?? 0);
    const [low, high] = [Math.max(0, mean - reach), Math.min(1, mean + reach)];
    return { mean, low, high, mark: { colour, tip: marginalText(result, i) } };
  });
}

function byName(result: Estimates): Plot {
  const rows = estimates(result);
  return {
    title: titleOf(result),
    x: chanceAxis(result),
    ...namedRows(namesOf(result), [
      ['rule', rows.map(({ low, high, mark }, y) => ({ x: low, x2: high, y, ...mark }))],
      ['point', rows.map(({ mean, mark }, y) => ({ x: mean, y, ...mark }))],
    ]),
  };
}

function disagreement(result: Estimates): Plot[] {
  const bars = (result.disagreement ?? []).flatMap((gap, y) => {
    if (gap === null) return [];
    const tip = `${marginalText(result, y)}\nthe chains differ by ${fixed(gap, 4)}`;
    return { x: 0, x2: gap, y: y - 0.3, y2: y + 0.3, colour: COLOURS.sky, tip };
  });
  const widest = Math.max(0, ...bars.map(({ x2 }) => x2));
  if (result.chains === 1 || widest === 0) return [];
  const x: Axis = {
    title: "highest less lowest chain's estimate",
    type: 'linear',
    domain: [0, 1.1 * widest],
  };
  return [
    { title: 'How far the chains differ', x, ...namedRows(namesOf(result), [['box', bars]]) },
  ];
}

function byIndex(result: Estimates): Plot {
  const rows = estimates(result);
  return {
    title: titleOf(result),
    x: {
      title: `${unitOf(result)}, by position`,
      type: 'linear',
      domain: [-1, rows.length],
      whole: true,
    },
    y: chanceAxis(result),
    layers: [
      ['rule', rows.map(({ low, high }, x) => ({ x, y: low, y2: high, colour: COLOURS.sky }))],
      ['dot', rows.map(({ mean, mark }, x) => ({ x, y: mean, ...mark }))],
    ],
  };
}

function histogram(result: Estimates): Plot {
  const counts = new Array<number>(BINS).fill(0);
  for (const marginal of result.marginals) {
    counts[Math.min(BINS - 1, Math.floor(BINS * Number(marginal)))]++;
  }
  const bars = counts.map((count, bin) => {
    const [x, x2] = [bin / BINS, (bin + 1) / BINS];
    const tip = `${chanceName(result)} from ${x} to ${x2}\n${counted(count, unitOf(result))}`;
    return { x, x2, y: 0, y2: count, colour: COLOURS.blue, tip };
  });
  return {
    title: 'Distribution of the marginals',
    x: chanceAxis(result),
    y: {
      title: `${unitOf(result)}s`,
      type: 'linear',
      domain: [0, 1.05 * Math.max(...counts)],
      whole: true,
    },
    layers: [['box', bars.filter(({ y2 }) => y2 > 0)]],
  };
}
