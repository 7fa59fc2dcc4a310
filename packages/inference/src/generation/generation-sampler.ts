import {
  InputError,
  modelName,
  Random,
  type Model,
  type Sampler,
  type Spins,
} from '@cubewalk/core';
import { checkDeadline } from '@cubewalk/core/internal';
import { denoiserOf } from '@cubewalk/scores';

/** Plain JSON. */
export interface Generation {
  readonly steps: number;
  /** tanh α of the first state, which is 1 − 2 · its flip probability. */
  readonly start: number;
  /** For each site: 0 where it is free, and else the spin at which it must end. */
  readonly fixed?: readonly number[];
}

/**
 * One step of this sampler takes a noisy state all the way to a clean one, with tanh α rising evenly.
 * From α to α′, with tanh γ = tanh α / tanh α′, it draws each y′ᵢ with the mean
 *
 *     tanh(γyᵢ + atanh(tanh α′ · tanh sᵢ(y, α))),
 *
 * which is y′ᵢ's exact law given y. Only the sites' dependence is lost, so the error falls as
 * 1/steps. A fixed site has s = ±∞.
 */
export function generationSampler(model: Model, { steps, start, fixed }: Generation): Sampler {
  const denoise = denoiserOf(model);
  const levelAt = (step: number): number => start + ((1 - start) * step) / steps;

  function clean(
    states: readonly Spins[],
    randoms: readonly Random[],
    logits: Float64Array[],
  ): void {
    for (let step = 0; step < steps; step++) {
      checkDeadline();
      const [level, next] = [levelAt(step), step + 1 === steps ? 1 : levelAt(step + 1)];
      const [alpha, kept] = [Math.atanh(level), level / next];
      denoise(states, alpha, logits);
      states.forEach((y, chain) => {
        for (let i = 0; i < y.length; i++) {
          const lean = fixed?.[i] || 1 - 2 / (1 + Math.exp(logits[chain][i] - 2 * alpha * y[i]));
          const [own, other] = [kept * y[i], next * lean];
          const mean = (own + other) / (1 + own * other);
          // NaN stays in the state, as 0, and is refused below.
          y[i] = Math.sign(mean - (2 * randoms[chain].uniform() - 1) || mean);
        }
        if (y.includes(0)) throw undefinedLogit(model, alpha);
      });
    }
  }

  return {
    path: 'generation',
    createBatch(chains) {
      const logits = Array.from({ length: chains }, () => new Float64Array(model.dimension));
      let [states, randoms]: [Spins[], Random[]] = [[], []];
      return {
        load(given) {
          states = given.map(({ spins }) => spins.slice());
          randoms = given.map(({ random }) => new Random(random));
        },
        save: () => states.map((spins, chain) => ({ spins, random: randoms[chain].save() })),
        advance: () => clean(states, randoms, logits),
        read: (chain, out) => out.set(states[chain]),
      };
    },
  };
}

function undefinedLogit(model: Model, alpha: number): InputError {
  return new InputError(
    `denoise of ${modelName(model)} gives NaN at α = ${alpha}. It must give logits at every noise level from α = 0.`,
  );
}
