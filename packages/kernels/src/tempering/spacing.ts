// Where the rungs go. Each gap has a length, which for small gaps is its rejection rate; rungs at
// equal lengths swap equally often.
import { checkedLogProb, Random, stateSpace, type Target } from '@cubewalk/core';

const PILOT_STATES = 16;
/** A gap that rejects more than this tells no more about its length. */
const HIGHEST_REJECTION = 0.9999;
/** Keeps the rungs apart where log p does not vary at all. */
const SHORTEST_LENGTH = 1e-3;
/** A gap may be longer than the others by this share before it gets another rung. */
const SPARE_LENGTH = 0.2;

/** Geometric, from the β at which the spread of log p over uniform states starts to matter. */
export function firstBetas(target: Target, rungs: number): number[] {
  const random = Random.fromSeed('ladder');
  const space = stateSpace(target);
  const levels = Array.from({ length: PILOT_STATES }, () =>
    checkedLogProb(target, space.uniform(random)),
  );
  const spread = (Math.max(...levels) - Math.min(...levels)) / 4;
  const lowest = 1 / Math.max(spread, rungs);
  return Array.from({ length: rungs }, (_, rung) =>
    rung === 0 ? 0 : lowest ** ((rungs - 1 - rung) / (rungs - 2)),
  );
}

/**
 * With a normal log p, a gap of length ℓ rejects erf(ℓ √π / 2) ≈ √(1 − exp(−ℓ²)) of its swaps.
 * Unlike the rate, the length goes on growing with a gap that is far too wide.
 */
export function lengthOf(swapRate: number): number {
  const rejection = Math.min(1 - swapRate, HIGHEST_REJECTION);
  return Math.max(Math.sqrt(-Math.log1p(-(rejection ** 2))), SHORTEST_LENGTH);
}

/** So many rungs from 0 to 1 at equal lengths, given the lengths of the gaps between `betas`. */
export function respace(
  betas: readonly number[],
  lengths: readonly number[],
  rungs: number,
): number[] {
  const each = lengths.reduce((sum, length) => sum + length) / (rungs - 1);
  let gap = 0;
  let below = 0;
  return Array.from({ length: rungs }, (_, rung) => {
    if (rung === rungs - 1) return 1;
    while (below + lengths[gap] < rung * each) below += lengths[gap++];
    const part = (rung * each - below) / lengths[gap];
    const [low, high] = [betas[gap], betas[gap + 1]];
    // Once a model has begun to order, the spread of log p falls about as 1/β.
    return low === 0 ? part * high : low * (high / low) ** part;
  });
}

/**
 * A ladder with a rung at each of the `wanted`, whose gaps are about as long as those of `betas`, or
 * shorter. Those have equal lengths, and go from 0 to 1.
 */
export function withRungsAt(betas: readonly number[], wanted: readonly number[]): number[] {
  const gapOf = (beta: number): number =>
    Math.min(
      betas.findLastIndex((each) => each <= beta),
      betas.length - 2,
    );
  function placeOf(beta: number): number {
    const gap = gapOf(beta);
    return gap + (beta - betas[gap]) / (betas[gap + 1] - betas[gap]);
  }
  function betaAt(place: number): number {
    const gap = Math.min(Math.floor(place), betas.length - 2);
    return betas[gap] + (place - gap) * (betas[gap + 1] - betas[gap]);
  }
  const fixed = [...new Set([0, 1, ...wanted])].sort((a, b) => a - b);
  return fixed.flatMap((beta, k) => {
    if (k === 0) return [beta];
    const [from, to] = [placeOf(fixed[k - 1]), placeOf(beta)];
    const gaps = Math.max(1, Math.ceil(to - from - SPARE_LENGTH));
    const between = (_: unknown, gap: number): number =>
      betaAt(from + ((gap + 1) * (to - from)) / gaps);
    return [...Array.from({ length: gaps - 1 }, between), beta];
  });
}
