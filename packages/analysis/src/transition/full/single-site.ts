import { track, trackValues, type SingleSiteKernel, type Target } from '@cubewalk/core';
import { normalize, undefinedMove } from '@cubewalk/core/internal';
import { rowOf } from '../../dense/vectors.js';
import { lazy } from '../../lazy.js';
import type { StateSpace } from '../../states/state-space.js';
import { checkedSiteLogit } from '../checks.js';
import type { MarkovChain } from '../markov-chain.js';
import { randomSiteChain } from '../random-site.js';
import { lawsOfFlips, lawsOfValues, type SiteLaws } from './site-laws.js';

export function singleSiteChain(
  space: StateSpace,
  target: Target,
  kernel: SingleSiteKernel,
): MarkovChain {
  const laws = lawsOfVisits(space, target, kernel);
  if (kernel.schedule === 'sweep') return sweepChain(space, laws);
  return randomSiteChain(space, kernel, (from) =>
    laws.sites.flatMap(({ size, stride, first, valueIn }) =>
      Array.from({ length: size }, (_, value) => ({
        to: from + (value - valueIn(from)) * stride,
        sites: 1,
        logChance: laws.logChances[from * laws.width + first + value],
      })),
    ),
  );
}

function lawsOfVisits(space: StateSpace, target: Target, kernel: SingleSiteKernel): SiteLaws {
  const { states } = space;
  if (!states.isCategorical) {
    return lawsOfFlips(space, {
      flipLogits(x, out) {
        const state = track(target, x);
        for (let site = 0; site < x.length; site++)
          out[site] = checkedSiteLogit(kernel, state, site);
      },
    });
  }
  const logits = new Float64Array(states.maxCardinality);
  const law = {
    chances: new Float64Array(states.entries),
    logChances: new Float64Array(states.entries),
  };
  return lawsOfValues(space, (x) => {
    const state = trackValues(target, x);
    for (let site = 0; site < x.length; site++) {
      const [first, size] = [states.offset(site), states.cardinality(site)];
      kernel.valueLogits?.(state, site, logits.fill(NaN));
      law.logChances.set(logits.subarray(0, size), first);
      if (!normalize(law, first, size)) throw undefinedMove(x, site);
    }
    return law.logChances;
  });
}

/** One path leads from x to y. At its visit to a site, the earlier sites are y's and the rest x's. */
function sweepChain({ size }: StateSpace, laws: SiteLaws): MarkovChain {
  function table(inLogs: boolean): Float64Array {
    const chances = inLogs ? laws.logChances : laws.chances;
    const entries = new Float64Array(size * size);
    for (let from = 0; from < size; from++) {
      const row = rowOf(entries, size, from);
      row[from] = inLogs ? 0 : 1;
      for (const { size: values, stride, first, valueIn } of laws.sites) {
        const unvisited = from - (from % stride);
        const toFirstValue = valueIn(from) * stride;
        for (let state = unvisited; state < unvisited + stride; state++) {
          const [reached, at] = [row[state], state * laws.width + first];
          for (let value = 0; value < values; value++) {
            const chance = chances[at + value];
            row[state - toFirstValue + value * stride] = inLogs
              ? reached + chance
              : reached * chance;
          }
        }
      }
    }
    return entries;
  }
  return { size, moves: table(false), logMoves: lazy(() => table(true)) };
}
