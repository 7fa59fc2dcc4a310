import {
  currentModel,
  defineScore,
  InputError,
  isTarget,
  modelName,
  type Model,
  type Score,
} from '@cubewalk/core';
import { EITHER_BOUNDS, STEIN_BOUNDS } from './bounds.js';
import { glauberAlignment } from './glauber.js';

/**
 * The Stein score, the gradient of the target's own continuation to real x:
 *
 *     s(x) = ∇ log p(x).
 */
export function steinScore(model: Model): Score {
  const target = currentModel(model);
  const gradient = target.gradient?.bind(target);
  if (!gradient) {
    throw new InputError(
      `The stein score is a gradient, and ${modelName(target)} has none. ` +
        'Take the glauber or gibbs score, which need only log p.',
    );
  }
  const equalsGlauber = isTarget(target) && target.multilinear;
  return defineScore(gradient, {
    symmetric: true,
    isGradient: true,
    alignment: equalsGlauber ? glauberAlignment : undefined,
    bounds: equalsGlauber ? EITHER_BOUNDS : STEIN_BOUNDS,
  });
}
