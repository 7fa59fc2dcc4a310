import { InputError, modelName, stateSpace, type Kernel, type Model } from '@cubewalk/core';
import { requireFit } from '@cubewalk/core/internal';
import type { Scope } from './state-space.js';

/** A matrix over all states has 4^d entries: 128 MiB at this d. */
export const LARGEST_FULL = 12;
const LARGEST_LUMPED = 1000;
/** An adjusted kernel with two stages sums d⁴ terms even on the counts. */
const LARGEST_LUMPED_ADJUSTED_TWO_STAGE = 100;

/**
 * The scope in which `analyzeKernel` works: the one `wanted`, or else the fullest that fits. It
 * takes no memory, and throws an `InputError` where there is none. Without a kernel, it
 * asks whether any could be analysed.
 */
export function analysisScope(model: Model, kernel?: Kernel, wanted?: Scope): Scope {
  const { dimension, cardinalities } = model;
  const scope = wanted ?? (dimension <= LARGEST_FULL || cardinalities ? 'full' : 'magnetization');
  if (scope !== 'full' && scope !== 'magnetization') {
    throw new InputError(`The scope must be "full" or "magnetization", not "${String(scope)}".`);
  }
  const tooLarge = `All 2^d states can be analysed up to d = ${LARGEST_FULL}, and ${modelName(model)} has d = ${dimension}.`;
  const instead = 'Estimate by simulation instead, with `cubewalk sample` or `cubewalk compare`.';
  if (kernel) requireFit(kernel, model);
  if (scope === 'full' && cardinalities) {
    const { size } = stateSpace(model);
    if (size === 1) throw new InputError(`${modelName(model)} has one state, so nothing can move.`);
    if (size <= 2 ** LARGEST_FULL) return scope;
    const count = size < 1e15 ? size : 'far more';
    throw new InputError(
      `Up to ${2 ** LARGEST_FULL} states can be analysed, and ${modelName(model)} has ${count}. ${instead}`,
    );
  }
  if (scope === 'full') {
    if (dimension > LARGEST_FULL) throw new InputError(`${tooLarge} ${instead}`);
    return scope;
  }
  const obstacle = lumpingObstacle(model, kernel);
  if (!obstacle) return scope;
  const cause = `The chain on the number of +1 spins ${obstacle}.`;
  throw new InputError(dimension > LARGEST_FULL ? `${tooLarge} ${cause} ${instead}` : cause);
}

function lumpingObstacle(model: Model, kernel?: Kernel): string | undefined {
  if (model.cardinalities) return 'is for variables of two values';
  if (!model.exchangeable) return 'needs a target that is declared exchangeable';
  if (model.dimension > LARGEST_LUMPED) return `reaches d = ${LARGEST_LUMPED}`;
  if (!kernel) return undefined;
  if (!kernel.symmetric || ('schedule' in kernel && kernel.schedule === 'sweep')) {
    return 'needs a kernel and a score that are declared symmetric in the sites';
  }
  if ('proposal' in kernel && kernel.proposal.u) {
    if (kernel.proposal.reverseAuxiliary) return 'cannot follow a custom reverseAuxiliary';
    if (model.dimension > LARGEST_LUMPED_ADJUSTED_TWO_STAGE) {
      return `reaches d = ${LARGEST_LUMPED_ADJUSTED_TWO_STAGE} for an adjusted kernel with two stages`;
    }
  }
  return undefined;
}
