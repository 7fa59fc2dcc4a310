import { defineScore, requireTarget, track } from '@cubewalk/core';

/** The Glauber score, cut off at ±limit, so that no site is all but sure to flip or to stay. */
export function clippedScore(model, { limit }) {
  const target = requireTarget(model, 'The clipped score');
  const alignment = (flipGain) => Math.max(-limit, Math.min(limit, -flipGain / 2));
  function score(x, out) {
    const state = track(target, x);
    for (let i = 0; i < x.length; i++) out[i] = x[i] * alignment(state.flipGain(i));
  }
  // The traits are optional. `alignment` opens the incremental paths, and `symmetric` lets
  // large exchangeable targets be analysed.
  return defineScore(score, { alignment, symmetric: true });
}

export default {
  name: 'clipped',
  scores: {
    clipped: {
      summary: 'the glauber score, cut off at ±limit',
      parameters: { limit: { type: 'number', min: 0, default: 1 } },
      create: clippedScore,
    },
  },
};
