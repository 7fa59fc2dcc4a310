import { defineScore, track, type Score, type Target } from '@cubewalk/core';

/** The score with xᵢsᵢ = alignment(site i's flip gain). It needs only `logProb`. */
export function fromFlipGains(
  target: Target,
  alignment: (flipGain: number) => number,
  bounds: readonly string[],
): Score {
  const score: Score = (x, out) => {
    const state = track(target, x);
    for (let i = 0; i < x.length; i++) out[i] = x[i] * alignment(state.flipGain(i));
  };
  return defineScore(score, { symmetric: true, alignment, bounds });
}
