import {
  DEFAULT_NOISE_LEVEL,
  defineScore,
  InputError,
  isTarget,
  modelName,
  ownDenoiser,
  requirePositive,
  requireSpins,
  scoreOfDenoiser,
  type Denoise,
  type Model,
  type Score,
} from '@cubewalk/core';
import { idealDenoiser } from './ideal-denoiser.js';

/**
 * The score of a denoiser with logits f, for noise that flips each spin with probability σ(−2α):
 *
 *     s(y, α) = f(y, α)/2 − αy.
 *
 * With it, DUPS at η = 1/α adds that noise and then draws from the denoiser's posterior marginals
 * (Bach and Saremi 2025). As α grows, it tends to the Glauber score.
 */
export function denoiserScore(model: Model, alpha = DEFAULT_NOISE_LEVEL): Score {
  requirePositive('The noise level alpha', alpha);
  const score = scoreOfDenoiser(denoiserOf(model), model.dimension, alpha);
  return defineScore(score, { symmetric: !ownDenoiser(model) });
}

/** The model's own denoiser, or else the ideal one of a small target. */
export function denoiserOf(model: Model): Denoise {
  requireSpins(model, 'A denoiser');
  const denoise = ownDenoiser(model) ?? (isTarget(model) && idealDenoiser(model));
  if (denoise) return denoise;
  throw new InputError(
    `A denoiser is needed, but ${modelName(model)} is known only by its score. ` +
      'Give it denoise(noisy, alpha, logits), or take the stein score.',
  );
}
