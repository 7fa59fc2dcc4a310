import { logSumExp } from '@cubewalk/core';
import type { Network } from '../network/network.js';
import { isAboutBest, type Question } from '../planning/layout.js';
import type { Ranked } from './best-states.js';
import type { Answer } from './passes.js';

/** A component's answer, in the target's values. */
export interface Joined {
  readonly log: number;
  readonly best?: number[];
  readonly logOfBest: number;
  /** The best states of all cases, where they were asked for. */
  readonly ranked: readonly Ranked[];
  lawOf(site: number, size: number): Float64Array;
}

/** Each case counts by its Z. */
export function joinCases(
  question: Question,
  cases: readonly (Answer & { readonly network: Network })[],
): Joined {
  const logs = Float64Array.from(cases, ({ log }) => log);
  const top = logs.reduce((a, b) => Math.max(a, b), -Infinity);
  const { best, network } = cases[logs.indexOf(top)] ?? {};
  const entryIn = (sites: readonly number[], places: readonly number[]): number =>
    sites.reduce((entry, site) => entry * network.values[site].length + places[site], 0);
  return {
    log: isAboutBest(question) || top === -Infinity ? top : logSumExp(logs),
    best: best?.map((place, site) => network.values[site][place]),
    logOfBest: best
      ? network.tables.reduce((sum, { sites, logs }) => sum + logs[entryIn(sites, best)], 0)
      : NaN,
    ranked: cases
      .flatMap(({ ranked = [], network: { values } }) =>
        ranked.map(({ log, state }) => ({
          log,
          state: state.map((place, site) => values[site][place]),
        })),
      )
      .sort((a, b) => b.log - a.log),
    lawOf(site, size) {
      const law = new Float64Array(size);
      for (const { log, marginals, network } of cases) {
        const [values, weight] = [network.values[site], Math.exp(log - top)];
        marginals?.[site].forEach((p, place) => (law[values[place]] += weight * p));
      }
      const mass = law.reduce((a, b) => a + b);
      return law.map((p) => p / mass);
    },
  };
}
