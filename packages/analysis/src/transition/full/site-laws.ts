// The law of each site's next value, out of each state. Spins and categorical variables differ only
// in how this table is filled.
import { sigmoid, type FlipStage, type Spins, type Stage } from '@cubewalk/core';
import { checkedFlipLogits, isValueStage } from '@cubewalk/core/internal';
import { logSigmoid } from '../../dense/logs.js';
import { rowOf } from '../../dense/vectors.js';
import { lazy } from '../../lazy.js';
import { eachState, siteDigits, type Digit, type StateSpace } from '../../states/state-space.js';
import type { MarkovChain } from '../markov-chain.js';

/** Site i takes value k out of a state with the chance at state · width + sites[i].first + k. */
export interface SiteLaws {
  readonly sites: readonly Digit[];
  readonly width: number;
  readonly chances: Float64Array;
  readonly logChances: Float64Array;
}

/** The logit of each site's flip out of each state: d entries per state. */
export function flipLogitTable(space: StateSpace, stage: FlipStage): Float64Array {
  const logits = new Float64Array(space.size * space.dimension);
  const out = new Float64Array(space.dimension);
  eachState(space, (x, state) => {
    checkedFlipLogits(stage, x, out);
    logits.set(out, state * space.dimension);
  });
  return logits;
}

/** Nothing for a stage whose sites do not move independently. */
export function lawsOfStage(space: StateSpace, stage: Stage): SiteLaws | undefined {
  if ('flipLogits' in stage) return lawsOfFlips(space, stage);
  return isValueStage(stage) ? lawsOfValues(space, (x) => stage.logChancesAt(x)) : undefined;
}

export function lawsOfFlips(space: StateSpace, stage: FlipStage): SiteLaws {
  const { dimension } = space;
  const flips = flipLogitTable(space, stage);
  const logits = new Float64Array(2 * flips.length);
  flips.forEach((logit, at) => {
    const own = (Math.floor(at / dimension) >> (at % dimension)) & 1;
    logits[2 * at + own] = -logit;
    logits[2 * at + 1 - own] = logit;
  });
  const logChances = logits.map(logSigmoid);
  return {
    sites: siteDigits(space.states),
    width: 2 * dimension,
    chances: logits.map(sigmoid),
    logChances,
  };
}

export function lawsOfValues(
  space: StateSpace,
  logChancesAt: (x: Spins) => Float64Array,
): SiteLaws {
  const width = space.states.entries;
  const logChances = new Float64Array(space.size * width);
  eachState(space, (x, state) => logChances.set(logChancesAt(x), state * width));
  return { sites: siteDigits(space.states), width, chances: logChances.map(Math.exp), logChances };
}

/** All sites move at once, independently. Each multiplies the part of a row that is known. */
export function independentMoves({ size }: StateSpace, laws: SiteLaws): MarkovChain {
  function table(inLogs: boolean): Float64Array {
    const entries = new Float64Array(size * size);
    for (let from = 0; from < size; from++) {
      const row = rowOf(entries, size, from);
      const chances = rowOf(inLogs ? laws.logChances : laws.chances, laws.width, from);
      row[0] = inLogs ? 0 : 1;
      for (const { size: values, stride, first } of laws.sites) {
        // Value 0 overwrites what the others read, and so comes last.
        for (let value = values - 1; value >= 0; value--) {
          const [chance, shift] = [chances[first + value], value * stride];
          for (let to = 0; to < stride; to++)
            row[to + shift] = inLogs ? row[to] + chance : row[to] * chance;
        }
      }
    }
    return entries;
  }
  return { size, moves: table(false), logMoves: lazy(() => table(true)) };
}
