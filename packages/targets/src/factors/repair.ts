// What could a state gain by breaking a constraint? At most what it costs to fix it, by changing
// the cheapest of the constraint's sites. A move costs what the allowed values can lose by it, and
// it may break another constraint, to be repaired in turn. These costs are passed along the
// constraints like messages, but never back into the one from which they came.
import { LIMITS } from '@cubewalk/core';
import { cardinality, cornerCount, valueInCorner, type Factors } from './factors.js';

/** Passes are ended early on a large model; they alternate in direction, so a few reach far. */
const MAX_PASSES = 40;
const MAX_VISITS = 2e7;
/**
 * Costs along a chain of repairs add up only beyond this, where no chain gets across anyway. Below
 * it the largest stands for all, since the sum of worst cases would wall in chains that could move.
 */
const WALL = 20;

/** An entry of `values` at which p vanishes. */
export interface Barred {
  readonly entries: Int32Array;
  /** The factor that holds each. */
  readonly factors: Int32Array;
}

/** For each barred entry, the highest value at which repairing it still loses nothing. */
export function breakEvenValues(
  factors: Factors,
  barred: Barred,
  temperature: number,
): Float64Array {
  const costs = new MoveCosts(factors, WALL * temperature);
  const count = barred.entries.length;
  const visits = factors.cardinalities
    ? Math.max(factors.sites.length, 10 * count)
    : factors.sites.length;
  const passes = Math.min(MAX_PASSES, Math.max(2, MAX_VISITS / visits));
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

/** A move sets a site to a value. Its number is the value plus the site's entry here. */
function firstMoves(factors: Factors): Int32Array {
  const firsts = new Int32Array(factors.dimension + 1);
  for (let i = 0; i < factors.dimension; i++) firsts[i + 1] = firsts[i] + cardinality(factors, i);
  return firsts;
}

class MoveCosts {
  /** No repair is taken to cost more: around a loop, they would add up for ever. */
  readonly ceiling: number;
  private readonly firsts: Int32Array;
  private readonly direct: Float64Array;
  /** For each move, the costliest repair that it can call for, in which factor, and the next. */
  private readonly costliest: Float64Array;
  private readonly costliestIn: Int32Array;
  private readonly runnerUp: Float64Array;

  constructor(
    private readonly factors: Factors,
    private readonly wall: number,
  ) {
    this.firsts = firstMoves(factors);
    this.direct = directCosts(factors, this.firsts);
    this.ceiling = this.direct.reduce((most, cost) => Math.max(most, cost), 0);
    this.costliest = new Float64Array(this.direct.length);
    this.costliestIn = new Int32Array(this.direct.length).fill(-1);
    this.runnerUp = new Float64Array(this.direct.length);
  }

  /** The best value, net of costs, that one move reaches from a barred entry; −∞ if none does. */
  repairedValue(f: number, entry: number): number {
    const { slotStarts } = this.factors;
    let best = -Infinity;
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      this.eachWayOut(f, entry, slot, (reached, cost) => (best = Math.max(best, reached - cost)));
    }
    return best;
  }

  /** Charges each move into a barred entry with the cheapest other way out. True if one rose. */
  passOn(f: number, entry: number): boolean {
    const { slotStarts, sites, valueStarts } = this.factors;
    let [cheapest, second, cheapestSlot] = [this.ceiling, this.ceiling, -1];
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      const cost = this.leavingCost(f, entry, slot);
      if (cost === Infinity) continue;
      second = Math.min(second, Math.max(cheapest, cost));
      if (cost < cheapest) [cheapest, cheapestSlot] = [cost, slot];
    }
    let rose = false;
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      if (this.leavingCost(f, entry, slot) === Infinity) continue;
      const move =
        this.firsts[sites[slot]] + valueInCorner(this.factors, entry - valueStarts[f], slot);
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

  /** Of the cheapest move of the slot's site to an allowed entry; ∞ if there is none. */
  private leavingCost(f: number, entry: number, slot: number): number {
    let least = Infinity;
    this.eachWayOut(f, entry, slot, (_reached, cost) => (least = Math.min(least, cost)));
    return least;
  }

  private eachWayOut(
    f: number,
    entry: number,
    slot: number,
    visit: (reached: number, cost: number) => void,
  ): void {
    const { factors, direct } = this;
    // The entry of an XOR clause does not tell which moves lead out, so it is charged the ceiling.
    if (factors.isXor[f]) return;
    const site = factors.sites[slot];
    const own = valueInCorner(factors, entry - factors.valueStarts[f], slot);
    for (let value = 0; value < cardinality(factors, site); value++) {
      const reached = factors.values[entry + (value - own) * factors.strides[slot]];
      if (reached === -Infinity) continue;
      const move = this.firsts[site] + value;
      const further = this.costliestIn[move] === f ? this.runnerUp[move] : this.costliest[move];
      visit(
        reached,
        further > this.wall ? direct[move] + further : Math.max(direct[move], further),
      );
    }
  }
}

/** For each move, the most that it can lose between allowed entries, summed over the factors. */
function directCosts(factors: Factors, firsts: Int32Array): Float64Array {
  const { slotStarts, sites, strides, valueStarts, values } = factors;
  const costs = new Float64Array(firsts[factors.dimension]);
  const losses = new Float64Array(LIMITS.values);
  for (let f = 0; f + 1 < slotStarts.length; f++) {
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      const [size, stride] = [cardinality(factors, sites[slot]), strides[slot]];
      for (let value = 0; value < size; value++) losses[value] = 0;
      for (let corner = 0; corner < cornerCount(factors, f); corner++) {
        // Each line of entries along the slot is taken once, and a clause has only one.
        const own = valueInCorner(factors, corner, slot);
        if (own > 0 && stride > 0) continue;
        const first = valueStarts[f] + corner - own * stride;
        let best = -Infinity;
        for (let value = 0; value < size; value++)
          best = Math.max(best, values[first + value * stride]);
        for (let value = 0; value < size; value++) {
          const loss = best - values[first + value * stride];
          if (Number.isFinite(loss)) losses[value] = Math.max(losses[value], loss);
        }
      }
      for (let value = 0; value < size; value++)
        costs[firsts[sites[slot]] + value] += losses[value];
    }
  }
  return costs;
}
