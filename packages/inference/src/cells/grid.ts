import { analysisScope } from '@cubewalk/analysis/exact';
import { InputError, isTarget, type Model, type Registry, type Spec } from '@cubewalk/core';
import { defaultScore } from '../defaults/choose-kernel.js';
import { effortOf, totalSeconds } from './effort.js';
import { nameOf } from './messages.js';
import type { CellOptions, CellTask, Choice, SkippedCell } from './types.js';

type OneOrMore<T> = T | readonly T[];

export interface GridOptions {
  /**
   * @default the paper's ['gibbs', 'dula', 'dmala', 'dups', 'dmaps']
   * @example ['gibbs', 'dups']
   */
  readonly kernel?: OneOrMore<Spec>;
  /**
   * @default as for `sample`
   * @example ['stein', 'glauber']
   */
  readonly score?: OneOrMore<Spec>;
  /**
   * `null` is no step size, for a kernel that can do without.
   * @default null for such a kernel, and else 0.5
   * @example [null, 0.3, 0.6]
   */
  readonly eta?: OneOrMore<number | null>;
}

const UNADJUSTED = ['dula', 'dups'];
const OF_THE_PAPER = ['gibbs', 'dula', 'dmala', 'dups', 'dmaps'];
const DEFAULT_ETA = 0.5;

/** Every combination that can be analysed, and the others with their reasons. */
export function planGrid(
  registry: Registry,
  model: Model,
  grid: GridOptions,
  options: CellOptions,
): { cells: CellTask[]; skipped: SkippedCell[] } {
  analysisScope(model);
  const cells: CellTask[] = [];
  const skipped: SkippedCell[] = [];
  for (const choice of choicesOf(registry, model, grid)) {
    try {
      const kernel = registry.createKernel(choice, model);
      const effort = effortOf(model, kernel, analysisScope(model, kernel), options);
      cells.push({ choice, options, seconds: totalSeconds(effort), bytes: effort.bytes });
    } catch (error) {
      if (!InputError.is(error)) throw error;
      skipped.push({ ...nameOf(choice), reason: error.message });
    }
  }
  if (cells.length === 0) throw new InputError(skipped[0].reason);
  return { cells, skipped };
}

function choicesOf(registry: Registry, model: Model, grid: GridOptions): Choice[] {
  const kernels = listOf('kernel', grid.kernel ?? (isTarget(model) ? OF_THE_PAPER : UNADJUSTED));
  const scores = listOf('score', grid.score ?? defaultScore(model));
  const etas = grid.eta === undefined ? undefined : listOf('eta', grid.eta);
  // A wrong name is a mistake, and no cell to pass over.
  for (const score of scores) registry.entry('scores', score);

  return kernels.flatMap((kernel) => {
    const { takes = {} } = registry.entry('kernels', kernel);
    return (takes.score ? scores : [null]).flatMap((score) =>
      stepSizes(takes.eta, etas).map((eta) => ({ kernel, score, eta })),
    );
  });
}

function stepSizes(
  taken: 'required' | 'optional' | undefined,
  asked?: (number | null)[],
): (number | null)[] {
  if (taken !== 'required') return (taken && asked) ?? [null];
  const numbers = asked?.filter((eta) => eta !== null) ?? [DEFAULT_ETA];
  // With no number left, the kernel itself says that it needs one.
  return numbers.length > 0 ? numbers : [null];
}

function listOf<T>(what: string, given: OneOrMore<T>): T[] {
  const values = (Array.isArray(given) ? given : [given]) as T[];
  if (values.length === 0) throw new InputError(`The list for ${what} is empty. Leave it out.`);
  return [...new Set(values)];
}
