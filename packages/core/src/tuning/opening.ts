// Far from equilibrium, a proposal flips every ill-placed site at once, and can be rejected for
// ever, at any η. A few Gibbs sweeps bring the chains to where proposals work.
import type { MetropolisKernel, SingleSiteKernel } from '../contracts/kernel.js';
import { stateSpace } from '../states/state-space.js';
import { hasCheapUpdates } from '../targets/track.js';
import { etaAt, oneFlipTheta } from './eta-scale.js';
import type { KernelFamily } from './eta-tuner.js';
import { exitProbability } from './holding-time.js';
import { attempt, corners } from './probed-states.js';
import type { Tuner } from './tuner.js';

export const OPENING_SWEEPS = 20;
/** Of log p, for each chain, where a sweep takes one for each site: about a default warm-up's. */
const OPENING_EVALUATIONS = 2048;
/** A long sweep can use up a time limit, so it is made only where a default start is stuck. */
const MAX_ENTRIES = { always: 512, ifStuck: 8192 };
const STUCK = { samples: 8, exitProbability: 1e-3 };

/** For a run that has no registry of kernels. */
export const PLAIN_SWEEP: SingleSiteKernel = {
  schedule: 'sweep',
  exact: true,
  flipLogit: (state, site) => state.flipGain(site),
  valueLogits: (state, site, out) => state.gains(site, out),
};

/**
 * On a target without cheap updates, gives the first phase of tuning to as many sweeps as are
 * affordable. It adds no phase, since checkpoints store them by position.
 */
export function withBlackBoxOpening<Setting>(
  tuner: Tuner<Setting>,
  family: KernelFamily,
  sweep: Setting,
): Tuner<Setting> {
  const { target } = family.trial as MetropolisKernel;
  const { entries } = stateSpace(target);
  if (hasCheapUpdates(target) || entries > MAX_ENTRIES.ifStuck) return tuner;
  const opens = entries <= MAX_ENTRIES.always || sticksInCorner(family);
  return {
    ...tuner,
    // A resumed run may have opened otherwise, since the probe reads the clock.
    next([first, ...rest]) {
      if (!first) return opens ? sweep : tuner.next([]);
      return tuner.next([{ ...first, setting: tuner.next([]) }, ...rest]);
    },
    ...(opens && {
      longestOpening: Math.min(Math.ceil(OPENING_EVALUATIONS / entries), OPENING_SWEEPS),
    }),
  };
}

function sticksInCorner({ trial, at, timeLimit }: KernelFamily): boolean | undefined {
  const { target } = trial as MetropolisKernel;
  // At this η several sites move, so a stay is a rejection.
  const kernel = at(etaAt(oneFlipTheta(stateSpace(target)) + 1)) as MetropolisKernel;
  return attempt(
    () =>
      corners(target).some(
        (x) => exitProbability(kernel, x, STUCK.samples) < STUCK.exitProbability,
      ),
    timeLimit,
  );
}
