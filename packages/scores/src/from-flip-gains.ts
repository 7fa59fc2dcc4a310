import {
  batchedGains,
  defineScore,
  hasCheapUpdates,
  track,
  type Score,
  type Target,
} from '@cubewalk/core';

/** The score with xᵢsᵢ = alignment(site i's flip gain). It needs only `logProb`. */
export function fromFlipGains(
  target: Target,
  alignment: (flipGain: number) => number,
  bounds: readonly string[],
): Score {
  const allGains = hasCheapUpdates(target) ? undefined : batchedGains(target);
  const score: Score = (x, out) => {
    if (allGains) {
      allGains(x, out);
      for (let i = 0; i < x.length; i++) out[i] = x[i] * alignment(out[i]);
      return;
    }
    const state = track(target, x);
    for (let i = 0; i < x.length; i++) out[i] = x[i] * alignment(state.flipGain(i));
  };
  return defineScore(score, { symmetric: true, alignment, bounds });
}
