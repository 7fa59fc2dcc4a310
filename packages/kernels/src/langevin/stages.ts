import { InputError, stateSpace, valueStage, type KernelSetup, type Stage } from '@cubewalk/core';
import { baseLogit } from '../fast-paths/support/langevin-rule.js';

/** Flips each site with probability σ(−2/η), or moves it to each other value with odds e^(−2/η). */
export function noiseStage({ target, eta }: Omit<KernelSetup, 'score'>): Stage {
  const base = baseLogit(eta);
  if (!target.cardinalities) return { flipLogits: (_from, out) => void out.fill(base) };
  const space = stateSpace(target);
  return valueStage(target, (x, out) => {
    out.fill(base);
    for (let i = 0; i < x.length; i++) out[space.offset(i) + x[i]] = 0;
  });
}

/**
 * Flips site i with probability σ(−2/η − weight · xᵢsᵢ(x)). A categorical site moves to k with odds
 * exp(−2/η + weight · (Sᵢₖ − Sᵢ,ₓᵢ) / 2), which is the same for two values.
 */
export function scoreStage({ target, score, eta }: KernelSetup, weight: number): Stage {
  if (typeof score !== 'function')
    throw new InputError('The kernel needs a score, such as glauberScore(target).');
  const base = baseLogit(eta);
  if (!target.cardinalities) {
    return {
      flipLogits(x, out) {
        score(x, out);
        for (let i = 0; i < x.length; i++) out[i] = base - weight * x[i] * out[i];
      },
    };
  }
  const space = stateSpace(target);
  return valueStage(target, (x, out) => {
    score(x, out);
    for (let i = 0; i < x.length; i++) {
      const first = space.offset(i);
      const own = out[first + x[i]];
      for (let k = first + space.cardinality(i) - 1; k >= first; k--)
        out[k] = base + (weight * (out[k] - own)) / 2;
      out[first + x[i]] = 0;
    }
  });
}
