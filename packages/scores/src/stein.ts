import {
  currentModel,
  defineScore,
  droppedMembers,
  InputError,
  isTarget,
  modelName,
  type Model,
  type Score,
} from '@cubewalk/core';
import { EITHER_BOUNDS, STEIN_BOUNDS } from './bounds.js';
import { glauberAlignment, glauberScore } from './glauber.js';

/**
 * The Stein score, the gradient of the target's own continuation to real x:
 *
 *     s(x) = ∇ log p(x).
 *
 * On a categorical variable, the gradient is in the one-hot input.
 */
export function steinScore(model: Model): Score {
  const target = currentModel(model);
  const gradient = target.gradient?.bind(target);
  // A copy with another logProb has lost its original's continuation, and takes the multilinear one.
  if (!gradient && droppedMembers(target).includes('gradient')) return glauberScore(target);
  if (!gradient) {
    throw new InputError(
      `The stein score is a gradient, and ${modelName(target)} has none. ` +
        'Take the glauber or gibbs score, which need only log p.',
    );
  }
  if (target.cardinalities) return defineScore(gradient, { isGradient: true });
  const equalsGlauber = isTarget(target) && target.multilinear;
  return defineScore(gradient, {
    symmetric: true,
    isGradient: true,
    alignment: equalsGlauber ? glauberAlignment : undefined,
    bounds: equalsGlauber ? EITHER_BOUNDS : STEIN_BOUNDS,
  });
}
