import type { Score, ScoreTraits } from '../contracts/score.js';
import { originOf, withOrigin } from '../origin.js';

interface Origin {
  readonly score: Score;
  readonly traits: ScoreTraits;
}

/** `symmetric` may stay, since the analysis that rests on it also tests it. */
const OF_THE_FUNCTION = ['alignment', 'isGradient', 'bounds'] as const;

/**
 * Gives a score its traits. Where they are later copied onto another function, as by
 * `Object.assign(clipped, score)`, they are ignored there.
 * @example
 * defineScore((x, out) => target.gradient(x, out), { isGradient: true, symmetric: true });
 */
export function defineScore(score: Score, traits: ScoreTraits): Score {
  return withOrigin(Object.assign(score, traits), { score, traits: { ...traits } });
}

/** The score without the traits that were copied from another. Most often, itself. */
export function currentScore(score: Score): Score {
  const origin = originOf<Origin>(score);
  if (!origin || origin.score === score) return score;
  const outdated = OF_THE_FUNCTION.filter((trait) => score[trait] === origin.traits[trait]);
  const traits = Object.entries(score).filter(([key]) => !outdated.some((trait) => trait === key));
  return defineScore((x, out) => score(x, out), Object.fromEntries(traits));
}
