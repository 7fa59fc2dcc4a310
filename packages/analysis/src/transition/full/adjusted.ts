// The chance that a move x → y is proposed and accepted is
//
//     Σ_z min{u(z|x) v(y|z), p(y)/p(x) · u(z′|y) v(x|z′)},
//
// and proposing x itself counts as accepted.
import { InputError, showState, type MetropolisKernel } from '@cubewalk/core';
import { logsOf, logSum, SMALLEST_TRUSTED } from '../../dense/logs.js';
import { rowOf, transposed } from '../../dense/vectors.js';
import { Workspace } from '../../dense/workspace.js';
import { lazy } from '../../lazy.js';
import type { OnProgress } from '../../progress.js';
import { logProbs, type StateSpace } from '../../states/state-space.js';
import { chainOfLogs, type MarkovChain } from '../markov-chain.js';
import { withRejections } from '../rejections.js';
import { stageChains } from './stages.js';

type LogEntry = (x: number, y: number) => number;
/** The auxiliary state z′ of the way back. */
type Reverse = (x: number, z: number, y: number) => number;

export function adjustedChain(
  space: StateSpace,
  { proposal, target }: MetropolisKernel,
  onProgress: OnProgress,
): MarkovChain {
  const { size } = space;
  const logP = logProbs(space, target);
  const { u, v, both } = stageChains(space, proposal, onProgress);
  const reverse = customReverse(space, proposal);
  const logEntry = u ? twoStageEntry(u(), v(), logP, reverse) : oneStageEntry(v(), logP, reverse);
  const onRow = (fraction: number): void => onProgress('matrix', fraction);
  const everyLog = (known: Float64Array): Float64Array => logsOf(known, size, logEntry, onRow);
  if (!u || reverse) {
    return withRejections(chainOfLogs(size, everyLog(new Float64Array(size * size))), both.moves);
  }
  const moves = sharedAuxiliaryMoves(u(), v(), logP, logEntry, onRow);
  for (let at = 0; at < moves.length; at += size + 1) moves[at] = both.moves[at];
  return withRejections({ size, moves, logMoves: lazy(() => everyLog(moves)) }, both.moves);
}

function customReverse(
  space: StateSpace,
  proposal: MetropolisKernel['proposal'],
): Reverse | undefined {
  const reverse = proposal.reverseAuxiliary?.bind(proposal);
  if (!reverse) return undefined;
  const states = Array.from({ length: space.size }, (_, state) => space.spins(state));
  return (x, z, y) => {
    const back = reverse(states[x], states[z], states[y]);
    if (back?.length === space.dimension) return space.states.indexOf(back);
    throw new InputError(
      `reverseAuxiliary must return a state of ${space.dimension} spins, but does not for the ` +
        `move from ${showState(states[x])} to ${showState(states[y])}.`,
    );
  };
}

function oneStageEntry(v: MarkovChain, logP: Float64Array, reverse?: Reverse): LogEntry {
  const { size } = v;
  const logV = v.logMoves();
  return (x, y) => {
    const forward = logV[x * size + y];
    if (x === y || forward === -Infinity) return forward;
    // Without u, the way back can only start from y itself.
    if (reverse && reverse(x, x, y) !== y) return -Infinity;
    return Math.min(forward, logP[y] - logP[x] + logV[y * size + x]);
  };
}

function twoStageEntry(
  u: MarkovChain,
  v: MarkovChain,
  logP: Float64Array,
  reverse?: Reverse,
): LogEntry {
  const { size } = v;
  const logVInto = lazy(() => transposed(v.logMoves(), size));
  const terms = new Float64Array(size);
  return (x, y) => {
    const [outOfX, outOfY] = [x, y].map((state) => rowOf(u.logMoves(), size, state));
    const [intoX, intoY] = [x, y].map((state) => rowOf(logVInto(), size, state));
    const gain = logP[y] - logP[x];
    for (let z = 0; z < size; z++) {
      const forward = outOfX[z] + intoY[z];
      const back = reverse && x !== y && forward > -Infinity ? reverse(x, z, y) : z;
      const backward = gain + outOfY[back] + intoX[back];
      terms[z] = forward < backward ? forward : backward;
    }
    return logSum(terms);
  };
}

/** The rows of this many states stay in the cache while those of all others pass by. */
const BLOCK = 16;

/** With z′ = z, the sum for y → x is that for x → y times p(x)/p(y), and no term needs an exp. */
function sharedAuxiliaryMoves(
  u: MarkovChain,
  v: MarkovChain,
  logP: Float64Array,
  logEntry: LogEntry,
  onRow: (fraction: number) => void,
): Float64Array {
  const { size } = v;
  const vInto = transposed(v.moves, size);
  const moves = new Float64Array(size * size);
  const work = new Workspace(2 * BLOCK + 2, size);
  const load = (slot: number, state: number): void => {
    work.setRows(2 * slot, u.moves, size, state, 1);
    work.setRows(2 * slot + 1, vInto, size, state, 1);
  };
  const setPair = (low: number, lowSlot: number, high: number, highSlot: number): void => {
    const gain = logP[high] - logP[low];
    const ratio = Math.exp(gain);
    const [a, b] = [2 * lowSlot, 2 * highSlot];
    let uphill = ratio < Infinity ? work.sumOfMinima(a, b + 1, b, a + 1, ratio) : 0;
    // The ratio magnifies whatever underflow took from the way back.
    if (ratio > 1e20 && !(uphill > ratio * SMALLEST_TRUSTED))
      uphill = Math.exp(logEntry(low, high));
    moves[low * size + high] = uphill;
    moves[high * size + low] = uphill / ratio;
  };

  for (let first = 0; first < size; first += BLOCK) {
    const end = Math.min(first + BLOCK, size);
    for (let x = first; x < end; x++) load(x - first, x);
    for (let y = first + 1; y < size; y++) {
      load(BLOCK, y);
      for (let x = first; x < Math.min(end, y); x++) {
        if (logP[x] <= logP[y]) setPair(x, x - first, y, BLOCK);
        else setPair(y, BLOCK, x, x - first);
      }
    }
    onRow(1 - (1 - end / size) ** 2);
  }
  return moves;
}
