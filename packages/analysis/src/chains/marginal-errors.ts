import type { Block, Run } from '@cubewalk/core';
import { MIN_DRAWS } from './summarize.js';

/** One entry for each marginal, and NaN where it is undefined. */
export interface MarginalErrors {
  readonly standardErrors: Float64Array;
  /** The highest estimate by any one chain, less the lowest. */
  readonly disagreement: Float64Array;
  /** R-hat of the site's spin over the chains' halves. Infinite where they are frozen and differ. */
  readonly rhat: Float64Array;
}

const FADED = { visits: 100, share: 0.25 };

type Draws = Pick<Run, 'marginals' | 'chains'>;

/** `effectiveDraws` is of log p, in all chains together. */
export function marginalErrors(run: Draws, effectiveDraws = Infinity): MarginalErrors {
  const chains = run.chains.map(({ blocks }) => blocks);
  return {
    standardErrors: standardErrors(run.marginals, chains.flat(), effectiveDraws),
    disagreement: disagreement(run.marginals.length, chains),
    rhat: splitRhat(run.marginals.length, chains),
  };
}

const drawsIn = (blocks: readonly Block[]): number =>
  blocks.reduce((sum, { draws }) => sum + draws, 0);

/** Batch means, with each block weighted by its draws. */
function standardErrors(
  marginals: Float64Array,
  blocks: readonly Block[],
  effectiveDraws: number,
): Float64Array {
  const total = drawsIn(blocks);
  const freedom = 1 - blocks.reduce((sum, { draws }) => sum + (draws / total) ** 2, 0);
  const squares = new Float64Array(marginals.length);
  if (total < MIN_DRAWS || freedom <= 0) return squares.fill(NaN);
  for (const { draws, ups } of blocks) {
    for (let i = 0; i < squares.length; i++) squares[i] += (ups[i] - draws * marginals[i]) ** 2;
  }
  // A value never seen in N effective draws may still have probability 3/N, at 95%: two of these errors.
  const floor = Math.min(0.5, 1.5 / Math.min(total, effectiveDraws));
  return squares.map((square, i) =>
    Math.max(forFewVisits(Math.sqrt(square / freedom) / total, marginals[i]), floor),
  );
}

/**
 * A value that was visited n times, for a share w of the run each, has p = nw and an error of √n w.
 * With few visits that is too small whenever p is. So three errors reach the upper end of Wilson's
 * interval for the count n. That fades out with more visits, or a larger p.
 */
function forFewVisits(error: number, marginal: number): number {
  const share = Math.min(marginal, 1 - marginal);
  const visits = (share / error) ** 2;
  if (!(visits < FADED.visits && share < FADED.share)) return error;
  const more = 1.5 * (share / visits) * (1 - visits / FADED.visits) * (1 - share / FADED.share);
  return Math.min(Math.max(error, 0.5), more + Math.hypot(error, more));
}

/** Calls `visit` with the marginals of each group of blocks that holds draws, and counts those. */
function eachEstimate(
  dimension: number,
  groups: readonly (readonly Block[])[],
  visit: (marginals: Float64Array) => void,
): number {
  const filled = groups.filter((blocks) => drawsIn(blocks) > 0);
  const marginals = new Float64Array(dimension);
  for (const blocks of filled) {
    marginals.fill(0);
    for (const { ups } of blocks) for (let i = 0; i < dimension; i++) marginals[i] += ups[i];
    const draws = drawsIn(blocks);
    for (let i = 0; i < dimension; i++) marginals[i] /= draws;
    visit(marginals);
  }
  return filled.length;
}

function disagreement(dimension: number, chains: readonly (readonly Block[])[]): Float64Array {
  const lowest = new Float64Array(dimension).fill(1);
  const highest = new Float64Array(dimension);
  const count = eachEstimate(dimension, chains, (marginals) => {
    for (let i = 0; i < dimension; i++) {
      lowest[i] = Math.min(lowest[i], marginals[i]);
      highest[i] = Math.max(highest[i], marginals[i]);
    }
  });
  return highest.map((high, i) => (count > 1 ? high - lowest[i] : NaN));
}

/** A half chain with marginal p has variance p(1 − p), so the counts are all that R-hat needs. */
function splitRhat(dimension: number, chains: readonly (readonly Block[])[]): Float64Array {
  const halves = chains.flatMap((blocks) => [
    blocks.slice(0, blocks.length >> 1),
    blocks.slice(blocks.length >> 1),
  ]);
  const sums = new Float64Array(dimension);
  const squares = new Float64Array(dimension);
  const count = eachEstimate(dimension, halves, (marginals) => {
    for (let i = 0; i < dimension; i++) {
      sums[i] += marginals[i];
      squares[i] += marginals[i] ** 2;
    }
  });
  const length = drawsIn(chains.flat()) / count;
  return sums.map((sum, i) => {
    const between = Math.max(0, squares[i] - sum ** 2 / count) / (count - 1);
    const within = Math.max(0, sum - squares[i]) / count;
    return Math.sqrt(((length - 1) / length) * (1 + between / within));
  });
}
