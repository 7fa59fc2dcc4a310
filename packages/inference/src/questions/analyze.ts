import { variableNames, type Model, type Spec } from '@cubewalk/core';
import type { GridOptions } from '../cells/grid.js';
import { cellWarnings, skipNotes } from '../cells/messages.js';
import type { CellOptions, CellResult, SkippedCell } from '../cells/types.js';
import * as is from '../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../problem/problem.js';
import { namedValues, vartypeOf } from '../problem/values.js';

export interface AnalyzeOptions extends ModelOptions, GridOptions, CellOptions {}

export const stepSize = is.either(
  is.positive,
  is.check('null', (value) => value === null),
);

export const ANALYZE_SCHEMA: is.Schema<AnalyzeOptions> = {
  ...MODEL_SCHEMA,
  kernel: is.oneOrMore(is.spec),
  score: is.oneOrMore(is.spec),
  eta: is.oneOrMore(stepSize),
  contraction: is.flag,
  bounds: is.flag,
};

export interface AnalyzeResult extends ModelFacts {
  readonly vartype: string;
  /** The names that each result's `marginals` follow. */
  readonly variables: string[];
  /** The names of each variable's values, in a categorical model or one that names them. */
  readonly values?: string[][];
  /** By kernel, then score, then step size, each in the order given. */
  readonly results: CellResult[];
  /** The combinations that are impossible. */
  readonly skipped: SkippedCell[];
  readonly warnings: string[];
}

/**
 * The exact mixing rate and bias of every kernel, score and step size, on a small model.
 * @example
 * const { results } = await analyze(target, { kernel: ['gibbs', 'dups'], eta: [0.3, 0.6] });
 */
export async function analyze(
  target: Model | Spec,
  options: AnalyzeOptions = {},
): Promise<AnalyzeResult> {
  const valid = is.checked(options, ANALYZE_SCHEMA);
  return analyzeProblem(openProblem(target, valid), valid);
}

export async function analyzeProblem(
  { model, registry, host, facts }: Problem,
  { kernel, score, eta, contraction, bounds, signal, onProgress, onNote }: Asked<AnalyzeOptions>,
): Promise<AnalyzeResult> {
  // Loaded only now, so that the other questions start sooner.
  const { planGrid } = await import('../cells/grid.js');
  const { cells, skipped } = planGrid(
    registry,
    model,
    { kernel, score, eta },
    { contraction, bounds },
  );
  for (const note of skipNotes(skipped)) onNote?.(note);
  const results = await host.analyzeCells(cells, { signal, onProgress, onNote });
  return {
    ...facts,
    vartype: vartypeOf(model),
    variables: variableNames(model),
    ...namedValues(model),
    results,
    skipped,
    warnings: cellWarnings(results),
  };
}
