import type { Spins, Target } from '../contracts/target.js';
import { hammingDistance } from '../states/spins.js';
import { mirrored, stateSpace } from '../states/state-space.js';
import { checkedLogProb } from '../targets/model.js';

/** From one side of a barrier to a state on the other that is at least as probable. */
export type Crossing = readonly [from: Spins, to: Spins];

const CROSSINGS = 8;
/** The largest share of the states that may lie in the middle of a barrier. */
const MAX_IN_THE_MIDDLE = 0.08;

/** Where the states fall into two groups with next to none between them, some moves across. */
export function findCrossings(target: Target, visited: readonly Spins[]): Crossing[] {
  const states = withMirrorImages(target, visited);
  if (states.length === 0) return [];
  const [one, other] = farthestPair(states);
  const margin = Math.max(2, hammingDistance(one, other) / 4);
  const nearer = (near: Spins, far: Spins): Spins[] =>
    states.filter((x) => hammingDistance(x, far) - hammingDistance(x, near) > margin);
  const sides = [nearer(one, other), nearer(other, one)];
  if (sides[0].length + sides[1].length < (1 - MAX_IN_THE_MIDDLE) * states.length) return [];
  return Array.from({ length: CROSSINGS }, (_, index) => {
    const [x, y] = sides.map((side) => side[Math.floor(((index + 0.5) * side.length) / CROSSINGS)]);
    return checkedLogProb(target, x) <= checkedLogProb(target, y) ? [x, y] : [y, x];
  });
}

/** All chains may be in one mode, and in many models its mirror image is another. */
function withMirrorImages(target: Target, visited: readonly Spins[]): Spins[] {
  const space = stateSpace(target);
  const lowest = Math.min(...visited.map((x) => checkedLogProb(target, x)));
  const images = visited.map((x) => mirrored(space, x));
  return [...visited, ...images.filter((x) => checkedLogProb(target, x) >= lowest)];
}

function farthestPair(states: readonly Spins[]): Crossing {
  let pair: Crossing = [states[0], states[0]];
  let farthest = 0;
  states.forEach((x, index) => {
    for (const y of states.slice(0, index)) {
      const distance = hammingDistance(x, y);
      if (distance > farthest) [pair, farthest] = [[x, y], distance];
    }
  });
  return pair;
}
