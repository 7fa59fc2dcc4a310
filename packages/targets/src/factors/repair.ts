// What could a state gain by breaking a constraint? At most what it costs to fix it, by flipping
// the cheapest of the constraint's sites. A flip costs what the allowed values can lose by it, and
// it may break another constraint, to be repaired in turn. These costs are passed along the
// constraints like messages, but never back into the one from which they came.
import { cornerCount, spinInCorner, type Factors } from './factors.js';

/** Passes are ended early on a large model; they alternate in direction, so a few reach far. */
const MAX_PASSES = 40;
const MAX_VISITS = 2e7;
/**
 * Costs along a chain of mendings add up only beyond this, where no chain gets across anyway. Below
 * it the largest stands for all, since the sum of worst cases would wall in chains that could move.
 */
const WALL = 20;

/** An entry of `values` at which p vanishes. */
export interface Barred {
  readonly entries: Int32Array;
  /** The factor that holds each. */
  readonly factors: Int32Array;
}

/** For each barred entry, the highest value at which repair it still loses nothing. */
export function breakEvenValues(
  factors: Factors,
  barred: Barred,
  temperature: number,
): Float64Array {
  const costs = new FlipCosts(factors, WALL * temperature);
  const count = barred.entries.length;
  const passes = Math.min(MAX_PASSES, Math.max(2, MAX_VISITS / factors.sites.length));
  for (let pass = 0, rising = costs.ceiling > 0; rising && pass < passes; pass++) {
    rising = false;
    for (let n = 0; n < count; n++) {
      const k = pass % 2 ? count - 1 - n : n;
      if (costs.passOn(barred.factors[k], barred.entries[k])) rising = true;
    }
  }
  let f = -1;
  let fallback = 0;
  return Float64Array.from(barred.entries, (entry, k) => {
    if (f !== barred.factors[k])
      fallback = lowestAllowed(factors, (f = barred.factors[k])) - costs.ceiling;
    const repaired = costs.repairedValue(f, entry);
    return repaired > -Infinity ? repaired : fallback;
  });
}

function lowestAllowed({ values, valueStarts }: Factors, f: number): number {
  let lowest = Infinity;
  for (let entry = valueStarts[f]; entry < valueStarts[f + 1]; entry++) {
    if (values[entry] > -Infinity) lowest = Math.min(lowest, values[entry]);
  }
  return lowest;
}

/** Setting a site to a spin. */
const moveOf = (site: number, spin: number): number => 2 * site + (spin > 0 ? 1 : 0);

class FlipCosts {
  /** No repair is taken to cost more: around a loop, they would add up for ever. */
  readonly ceiling: number;
  private readonly direct: Float64Array;
  /** For each move, the costliest repair that it can call for, in which factor, and the next. */
  private readonly costliest: Float64Array;
  private readonly costliestIn: Int32Array;
  private readonly runnerUp: Float64Array;

  constructor(
    private readonly factors: Factors,
    private readonly wall: number,
  ) {
    this.direct = directCosts(factors);
    this.ceiling = this.direct.reduce((most, cost) => Math.max(most, cost), 0);
    this.costliest = new Float64Array(this.direct.length);
    this.costliestIn = new Int32Array(this.direct.length).fill(-1);
    this.runnerUp = new Float64Array(this.direct.length);
  }

  /** The best value, net of costs, that one flip reaches from a barred entry; −∞ if none does. */
  repairedValue(f: number, entry: number): number {
    const { slotStarts, values } = this.factors;
    let best = -Infinity;
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      best = Math.max(best, values[this.across(f, entry, slot)] - this.leavingCost(f, entry, slot));
    }
    return best;
  }

  /** Charges each move into a barred entry with the cheapest other way out. True if one rose. */
  passOn(f: number, entry: number): boolean {
    const { slotStarts, sites, values } = this.factors;
    let [cheapest, second, cheapestSlot] = [this.ceiling, this.ceiling, -1];
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      if (values[this.across(f, entry, slot)] === -Infinity) continue;
      const cost = this.leavingCost(f, entry, slot);
      second = Math.min(second, Math.max(cheapest, cost));
      if (cost < cheapest) [cheapest, cheapestSlot] = [cost, slot];
    }
    let rose = false;
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      if (values[this.across(f, entry, slot)] === -Infinity) continue;
      const move = moveOf(sites[slot], this.spinAt(f, entry, slot));
      if (this.charge(move, f, slot === cheapestSlot ? second : cheapest)) rose = true;
    }
    return rose;
  }

  private charge(move: number, f: number, cost: number): boolean {
    const { costliest, costliestIn, runnerUp } = this;
    if (cost > costliest[move]) {
      if (costliestIn[move] !== f) runnerUp[move] = costliest[move];
      costliest[move] = cost;
      costliestIn[move] = f;
      return true;
    }
    if (costliestIn[move] === f || cost <= runnerUp[move]) return false;
    runnerUp[move] = cost;
    return true;
  }

  private leavingCost(f: number, entry: number, slot: number): number {
    const move = moveOf(this.factors.sites[slot], -this.spinAt(f, entry, slot));
    const further = this.costliestIn[move] === f ? this.runnerUp[move] : this.costliest[move];
    return further > this.wall ? this.direct[move] + further : Math.max(this.direct[move], further);
  }

  private spinAt(f: number, entry: number, slot: number): number {
    return spinInCorner(entry - this.factors.valueStarts[f], this.factors.strides[slot]);
  }

  /** The entry that a flip of the slot's site leads to. */
  private across(f: number, entry: number, slot: number): number {
    return entry - this.spinAt(f, entry, slot) * this.factors.strides[slot];
  }
}

/** For each move, the most that it can lose between allowed entries, summed over the factors. */
function directCosts(factors: Factors): Float64Array {
  const { slotStarts, sites, strides, valueStarts, values } = factors;
  const costs = new Float64Array(2 * factors.dimension);
  for (let f = 0; f + 1 < slotStarts.length; f++) {
    const corners = cornerCount(factors, f);
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      let [byRising, byFalling] = [0, 0];
      for (let corner = 0; corner < corners; corner++) {
        const spin = spinInCorner(corner, strides[slot]);
        const entry = valueStarts[f] + corner;
        const upOverDown = spin * (values[entry] - values[entry - spin * strides[slot]]);
        if (!Number.isFinite(upOverDown)) continue;
        byRising = Math.max(byRising, -upOverDown);
        byFalling = Math.max(byFalling, upOverDown);
      }
      costs[moveOf(sites[slot], 1)] += byRising;
      costs[moveOf(sites[slot], -1)] += byFalling;
    }
  }
  return costs;
}
