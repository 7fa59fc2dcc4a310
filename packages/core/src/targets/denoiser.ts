import { vectorOf } from '../batching/lookahead.js';
import type { Denoise, Model, ModelTraits, ScoreModel, Spins } from '../contracts/target.js';

/** Noise that flips one spin in 55: little, yet enough for a denoiser to have been trained on. */
export const DEFAULT_NOISE_LEVEL = 2;

/** Its own `denoise`. A model may keep data under that name instead. */
export function ownDenoiser(model: Model): Denoise | undefined {
  return typeof model.denoise === 'function' ? model.denoise.bind(model) : undefined;
}

/** s(y) = f(y, α)/2 − αy, from a denoiser's logits f. Chains in lockstep share its calls. */
export function scoreOfDenoiser(
  denoise: Denoise,
  dimension: number,
  alpha: number,
): (y: Spins, out: Float64Array) => void {
  function evaluate(states: readonly Spins[], scores: readonly Float64Array[]): void {
    denoise(states, alpha, scores);
    states.forEach((y, k) => {
      const out = scores[k];
      for (let i = 0; i < dimension; i++) out[i] = out[i] / 2 - alpha * y[i];
    });
  }
  return vectorOf(
    { entries: dimension, evaluate: (states, _values, scores = []) => evaluate(states, scores) },
    (y, out) => evaluate([y], [out]),
  );
}

/**
 * A model that is known only by its denoiser. Its `gradient` is the denoiser's score at α = 2.
 * @example
 * denoiserModel({ dimension, denoise: (noisy, alpha, logits) => network.run(noisy, alpha, logits) });
 */
export function denoiserModel(model: ModelTraits & { readonly denoise: Denoise }): ScoreModel {
  const denoise = model.denoise.bind(model);
  const gradient = scoreOfDenoiser(denoise, model.dimension, DEFAULT_NOISE_LEVEL);
  return { ...model, dimension: model.dimension, denoise, gradient };
}
