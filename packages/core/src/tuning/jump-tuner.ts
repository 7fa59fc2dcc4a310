import type { StateSpace } from '../states/state-space.js';
import { etaAt, oneFlipTheta, singleMoves, thetaOf } from './eta-scale.js';
import type { Phase, Tuner } from './tuner.js';

const LARGEST_THETA = 5;
const FINALISTS = 3;
const NEARBY = [-0.5, 0, 0.5];

/**
 * Finds the η with the largest mean squared Hamming jump. The square is what lets a rare move
 * across a barrier outweigh many small ones. That makes the aim a function with several peaks, so
 * the whole range is scanned, and not climbed.
 *
 * The first scan is not used, since chains on their way down from the start jump far at any η. The
 * second names the finalists. Those and their neighbours are tried, then the best of them again.
 */
export function jumpTuner(space: StateSpace, chains: number): Tuner<number> {
  const bestFirst = ranking(space, chains);
  const grid: number[] = [];
  for (let theta = Math.floor(oneFlipTheta(space)) - 1; theta <= LARGEST_THETA; theta++) {
    grid.push(etaAt(theta));
  }
  const scanned = 2 * grid.length;
  const refined = scanned + FINALISTS * NEARBY.length;
  const stage = (phases: number, share: number): number[] =>
    Array<number>(phases).fill(share / phases);
  return {
    shares: [
      ...stage(grid.length, 15),
      ...stage(grid.length, 35),
      ...stage(refined - scanned, 30),
      ...stage(FINALISTS, 20),
    ],
    minSteps: 2000,
    next(done) {
      if (done.length < scanned) return grid[done.length % grid.length];
      if (done.length < refined) {
        const finalists = bestFirst(done.slice(grid.length, scanned)).slice(0, FINALISTS);
        const trials = finalists.flatMap((eta) =>
          NEARBY.map((shift) => etaAt(thetaOf(eta) + shift)),
        );
        return trials[done.length - scanned];
      }
      const finalists = bestFirst(done.slice(scanned, refined)).slice(0, FINALISTS);
      return (
        finalists[done.length - refined] ??
        bestFirst(done.slice(scanned).filter(({ setting }) => finalists.includes(setting)))[0]
      );
    },
  };
}

/**
 * Warm-up is often too short to see a crossing, so each η is credited with one unseen jump of all
 * sites, as far as it could make one: its noise must flip half of them, and its moves be accepted.
 */
function unseenCrossing(eta: number, space: StateSpace, acceptanceRate: number): number {
  const others = singleMoves(space) / space.dimension;
  const stay = 1 / (1 + others * Math.exp(-2 / eta));
  const move = stay * Math.exp(-2 / eta);
  // How far the noise from two different values of a site overlaps.
  const overlap = 2 * Math.sqrt(stay * move) + Math.max(0, others - 1) * move;
  return space.dimension ** 2 * Math.min(1, overlap) ** space.dimension * acceptanceRate;
}

function ranking(
  space: StateSpace,
  chains: number,
): (phases: readonly Phase<number>[]) => number[] {
  return (phases) => {
    function jump(eta: number): number {
      const own = phases.filter(({ setting }) => setting === eta);
      const total = (count: (phase: Phase<number>) => number): number =>
        own.reduce((sum, phase) => sum + count(phase), 0);
      const steps = chains * total((phase) => phase.steps);
      const acceptanceRate = total(({ counters }) => counters.accepted) / steps;
      const squares = total(({ counters }) => counters.squaredFlips);
      return (squares + unseenCrossing(eta, space, acceptanceRate)) / steps;
    }
    return [...new Set(phases.map(({ setting }) => setting))].sort((a, b) => jump(b) - jump(a));
  };
}
