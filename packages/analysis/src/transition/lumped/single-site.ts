import { track, type SingleSiteKernel, type Target } from '@cubewalk/core';
import { logSigmoid } from '../../dense/logs.js';
import type { StateSpace } from '../../states/state-space.js';
import { checkedSiteLogit } from '../checks.js';
import type { MarkovChain } from '../markov-chain.js';
import { randomSiteChain } from '../random-site.js';
import { logitsBySpin } from './site-logits.js';

/** The number of +1 spins goes up or down by one: a birth-and-death chain. */
export function lumpedSingleSiteChain(
  space: StateSpace,
  target: Target,
  kernel: SingleSiteKernel,
): MarkovChain {
  return randomSiteChain(space, kernel, (ups) => {
    const x = space.spins(ups);
    const state = track(target, x);
    const logits = Float64Array.from(x, (_, site) => checkedSiteLogit(kernel, state, site));
    const { up, down } = logitsBySpin(x, logits);
    return [
      { to: ups - 1, sites: ups, logit: up },
      { to: ups + 1, sites: space.dimension - ups, logit: down },
    ]
      .filter(({ sites }) => sites > 0)
      .flatMap(({ to, sites, logit }) => [
        { to, sites, logChance: logSigmoid(logit) },
        { to: ups, sites, logChance: logSigmoid(-logit) },
      ]);
  });
}
