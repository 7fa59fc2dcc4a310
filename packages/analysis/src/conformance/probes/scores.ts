// The scores with which kernels are tried: one for each set of traits that a kernel may look at.
import {
  allGains,
  InputError,
  requireTarget,
  stateSpace,
  track,
  trackValues,
  type Model,
  type Score,
  type ScoreEntry,
} from '@cubewalk/core';

function glauber(model: Model): Score {
  const target = requireTarget(model, 'The glauber score');
  if (target.cardinalities)
    return (x, out) => allGains(trackValues(target, x), stateSpace(target), out);
  const alignment = (gain: number): number => -gain / 2;
  const score: Score = (x, out) => {
    const state = track(target, x);
    for (let i = 0; i < x.length; i++) out[i] = x[i] * alignment(state.flipGain(i));
  };
  return Object.assign(score, { symmetric: true, alignment });
}

function stein(target: Model): Score {
  if (!target.gradient) throw new InputError('The stein score needs a gradient.');
  return Object.assign(target.gradient.bind(target), { symmetric: true, isGradient: true });
}

/** A poor guide, and different at each site. A kernel that is exact must be so with any score. */
function skewed(target: Model): Score {
  const exact = glauber(target);
  return (x, out) => {
    exact(x, out);
    for (let i = 0; i < out.length; i++) out[i] = 0.6 * out[i] + 0.25 * Math.cos(2 * i + x[0]);
  };
}

export const PROBE_SCORES: Readonly<Record<string, ScoreEntry>> = {
  glauber: { summary: 'a function of the flip gain', categorical: true, create: glauber },
  stein: { summary: 'the gradient', categorical: true, create: stein },
  skewed: { summary: 'no traits', categorical: true, create: skewed },
};
