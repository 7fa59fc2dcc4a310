import { analysisScope, type Scope } from '@cubewalk/analysis/exact';
import {
  InputError,
  isTarget,
  requirePositive,
  type Kernel,
  type Model,
  type Registry,
  type Spec,
} from '@cubewalk/core';
import { specText } from '@cubewalk/core/internal';
import { defaultScore } from '../sample/choose-kernel.js';

type OneOrMore<T> = T | readonly T[];

export interface GridRequest {
  /** Default: the paper's `gibbs`, `dula`, `dmala`, `dups` and `dmaps`. */
  readonly kernel?: OneOrMore<Spec>;
  /** Default: as for `sample`. */
  readonly score?: OneOrMore<Spec>;
  /** `null` is no step size, for a kernel that can do without. Default: that, or else 0.5. */
  readonly eta?: OneOrMore<number | null>;
}

/** A kernel with what it takes, and `null` for what it does not. */
export interface Choice {
  readonly kernel: Spec;
  readonly score: Spec | null;
  readonly eta: number | null;
}

export interface CellName extends Choice {
  readonly kernel: string;
  readonly score: string | null;
}

export interface Cell {
  readonly choice: Choice;
  readonly kernel: Kernel;
  readonly scope: Scope;
}

export interface SkippedCell extends CellName {
  readonly reason: string;
}

const UNADJUSTED = ['dula', 'dups'];
const OF_THE_PAPER = ['gibbs', 'dula', 'dmala', 'dups', 'dmaps'];
const DEFAULT_ETA = 0.5;

/** Every combination that can be analysed, and the others with their reasons. */
export function planGrid(
  registry: Registry,
  model: Model,
  request: GridRequest,
): { cells: Cell[]; skipped: SkippedCell[] } {
  analysisScope(model);
  const cells: Cell[] = [];
  const skipped: SkippedCell[] = [];
  for (const choice of choicesOf(registry, model, request)) {
    try {
      const kernel = registry.createKernel(choice, model);
      cells.push({ choice, kernel, scope: analysisScope(model, kernel) });
    } catch (error) {
      if (!InputError.is(error)) throw error;
      skipped.push({ ...nameOf(choice), reason: error.message });
    }
  }
  if (cells.length === 0) throw new InputError(skipped[0].reason);
  return { cells, skipped };
}

function choicesOf(registry: Registry, model: Model, request: GridRequest): Choice[] {
  const kernels = listOf('kernel', request.kernel ?? (isTarget(model) ? OF_THE_PAPER : UNADJUSTED));
  const scores = listOf('score', request.score ?? defaultScore(model));
  const etas = request.eta === undefined ? undefined : listOf('eta', request.eta);
  // A wrong name or number is a mistake, and no cell to pass over.
  for (const score of scores) registry.entry('scores', score);
  for (const eta of etas ?? []) if (eta !== null) requirePositive('The step size eta', eta);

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

export function nameOf({ kernel, score, eta }: Choice): CellName {
  return { kernel: specText(kernel), score: score && specText(score), eta };
}
