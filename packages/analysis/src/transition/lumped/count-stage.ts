import type { FlipStage, GeneralStage, Stage } from '@cubewalk/core';
import { checkedFlipLogits } from '@cubewalk/core/internal';
import { logSigmoid } from '../../dense/logs.js';
import type { OnProgress } from '../../progress.js';
import type { StateSpace } from '../../states/state-space.js';
import { checkedStageLogProb, requireUnitMass } from '../checks.js';
import { logitsBySpin } from './site-logits.js';

/** A symmetric stage, for which only the counts of a move matter. */
export interface CountStage {
  /** log probability that, of `ups` +1 spins, a given `falls` flip, and of the others `rises`. */
  logMove(ups: number, falls: number, rises: number): number;
}

export function countStage(
  space: StateSpace,
  stage: Stage,
  logChoose: Float64Array[],
  onProgress: OnProgress,
): CountStage {
  return 'flipLogits' in stage
    ? new FlipCounts(space, stage)
    : new GeneralCounts(space, stage, logChoose, onProgress);
}

class FlipCounts implements CountStage {
  private readonly size: number;
  /** By `ups` and the number of flips: the log chance of what the +1 spins do, and the others. */
  private readonly ofUps: Float64Array;
  private readonly ofDowns: Float64Array;

  constructor(space: StateSpace, stage: FlipStage) {
    const { size, dimension } = space;
    this.size = size;
    this.ofUps = new Float64Array(size * size);
    this.ofDowns = new Float64Array(size * size);
    const logits = new Float64Array(dimension);
    for (let ups = 0; ups < size; ups++) {
      const x = space.spins(ups);
      checkedFlipLogits(stage, x, logits);
      const { up, down } = logitsBySpin(x, logits);
      this.ofUps.set(logPatterns(ups, up), ups * size);
      this.ofDowns.set(logPatterns(dimension - ups, down), ups * size);
    }
  }

  logMove(ups: number, falls: number, rises: number): number {
    return this.ofUps[ups * this.size + falls] + this.ofDowns[ups * this.size + rises];
  }
}

/** The log chance that a given k of these sites flip, for each k. */
function logPatterns(sites: number, logit: number): Float64Array {
  const [logFlip, logStay] = [logSigmoid(logit), logSigmoid(-logit)];
  const times = (count: number, log: number): number => (count === 0 ? 0 : count * log);
  return new Float64Array(sites + 1).map((_, k) => times(k, logFlip) + times(sites - k, logStay));
}

/** Up to this d a general stage is asked about every kind of move, which is d³/6 calls. */
const LARGEST_EXHAUSTIVE = 100;
const UNSEEN_MASS = 1e-12;

/**
 * Asks about moves of 0, 1, 2, … flips. At large d it stops at the first number of flips that is
 * impossible once all the mass is found, so a stage that flips few sites is cheap.
 */
class GeneralCounts implements CountStage {
  /** By `ups`, the number of flips, and the falls among them. */
  private readonly logs: Float64Array[][] = [];

  constructor(
    private readonly space: StateSpace,
    private readonly stage: GeneralStage,
    private readonly logChoose: Float64Array[],
    onProgress: OnProgress,
  ) {
    for (let ups = 0; ups < space.size; ups++) {
      this.logs.push(this.movesOutOf(ups));
      onProgress('matrix', (ups + 1) / space.size);
    }
  }

  logMove(ups: number, falls: number, rises: number): number {
    const byFlips = this.logs[ups];
    if (falls + rises >= byFlips.length) return -Infinity;
    // The first entry has the fewest falls that this number of flips allows.
    return byFlips[falls + rises][Math.min(falls, this.space.dimension - ups - rises)];
  }

  private movesOutOf(ups: number): Float64Array[] {
    const { dimension } = this.space;
    const downs = dimension - ups;
    const from = this.space.spins(ups);
    const to = from.slice();
    const byFlips: Float64Array[] = [];
    let mass = 0;
    for (let flips = 0; flips <= dimension; flips++) {
      const fewest = Math.max(0, flips - downs);
      const logs = new Float64Array(Math.min(flips, ups) - fewest + 1).map((_, extra) => {
        const falls = fewest + extra;
        const rises = flips - falls;
        to.set(from);
        to.fill(-1, 0, falls).fill(1, ups, ups + rises);
        const log = checkedStageLogProb(this.stage, from, to);
        mass += Math.exp(log + this.logChoose[ups][falls] + this.logChoose[downs][rises]);
        return log;
      });
      const exhausted = mass > 1 - UNSEEN_MASS && logs.every((log) => log === -Infinity);
      if (exhausted && dimension > LARGEST_EXHAUSTIVE) break;
      byFlips.push(logs);
    }
    requireUnitMass(mass, from);
    return byFlips;
  }
}
