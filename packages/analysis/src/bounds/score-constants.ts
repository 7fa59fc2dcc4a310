import {
  InputError,
  modelName,
  requireSpins,
  track,
  type Model,
  type Score,
  type Target,
} from '@cubewalk/core';
import { fullSpace, magnetizationSpace, type StateSpace } from '../states/state-space.js';

export interface ScoreConstants {
  /** max ‖s(x)‖∞. */
  readonly beta1: number;
  /** max ‖s(x) − s(y)‖∞ / ‖x − y‖₁. */
  readonly beta2: number;
}

export interface ScoreExtremes extends ScoreConstants {
  /** min xᵢsᵢ(x). */
  readonly leastAlignment: number;
}

const LARGEST_ENUMERATED = 16;
const LARGEST_EXCHANGEABLE = 1000;

/** The paper's β₁ and β₂: how large a score is, and how fast it changes. */
export function scoreConstants(model: Model, score: Score): ScoreConstants {
  requireSpins(model, 'The definition of β₁ and β₂');
  const { dimension } = model;
  const enumerable = dimension <= LARGEST_ENUMERATED;
  if (
    !enumerable &&
    !(model.exchangeable && score.symmetric && dimension <= LARGEST_EXCHANGEABLE)
  ) {
    throw new InputError(
      `β₁ and β₂ are maxima over all states, so d must be at most ${LARGEST_ENUMERATED}, or ` +
        `${LARGEST_EXCHANGEABLE} for an exchangeable target with a symmetric score. ` +
        `But ${modelName(model)} has d = ${dimension}.`,
    );
  }
  const { beta1, beta2 } = scoreExtremes(
    (enumerable ? fullSpace : magnetizationSpace)(dimension),
    score,
  );
  return { beta1, beta2 };
}

export function scoreExtremes(space: StateSpace, score: Score): ScoreExtremes {
  let beta1 = 0;
  let beta2 = 0;
  let leastAlignment = Infinity;
  const scores = Array.from({ length: space.size }, (_, state) => {
    const x = space.spins(state);
    const s = new Float64Array(space.dimension);
    score(x, s);
    for (let i = 0; i < s.length; i++) {
      beta1 = Math.max(beta1, Math.abs(s[i]));
      leastAlignment = Math.min(leastAlignment, x[i] * s[i]);
    }
    return s;
  });
  // Neighbours suffice, and they are 2 apart in ‖·‖₁.
  scores.forEach((s, state) => {
    for (const neighbour of space.above(state)) {
      const other = scores[neighbour];
      for (let i = 0; i < s.length; i++) {
        if (s[i] !== other[i]) beta2 = Math.max(beta2, Math.abs(s[i] - other[i]) / 2);
      }
    }
  });
  return { beta1, beta2, leastAlignment };
}

/** The target's own Glauber score, in which some hypotheses are stated whatever the kernel's is. */
export function centralDifferences(target: Target): Score {
  return (x, out) => {
    const state = track(target, x);
    for (let i = 0; i < x.length; i++) out[i] = (-x[i] * state.flipGain(i)) / 2;
  };
}
