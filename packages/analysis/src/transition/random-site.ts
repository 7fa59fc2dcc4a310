import { type SingleSiteKernel } from '@cubewalk/core';
import { logAdd } from '../dense/logs.js';
import type { StateSpace } from '../states/state-space.js';
import { activityOf } from './checks.js';
import { chainOfLogs, type MarkovChain } from './markov-chain.js';

/** A visit to any of `sites` of the d sites leads to state `to` with this chance, staying included. */
export interface SiteMove {
  readonly to: number;
  readonly sites: number;
  readonly logChance: number;
}

/** A move visits one site, chosen uniformly. In continuous time, d moves come in a unit of time. */
export function randomSiteChain(
  { size, dimension }: StateSpace,
  kernel: SingleSiteKernel,
  movesOutOf: (state: number) => SiteMove[],
): MarkovChain {
  const activity = activityOf(kernel);
  const logs = new Float64Array(size * size).fill(-Infinity);
  for (let from = 0; from < size; from++) {
    let logStay = Math.log1p(-activity);
    for (const { to, sites, logChance } of movesOutOf(from)) {
      const logVisit = Math.log(activity) + Math.log(sites / dimension);
      if (to === from) logStay = logAdd(logStay, logVisit + logChance);
      else logs[from * size + to] = logVisit + logChance;
    }
    logs[from * size + from] = logStay;
  }
  const clock = kernel.schedule === 'continuous' ? dimension : undefined;
  return { ...chainOfLogs(size, logs), clock };
}
