// Min-cost flow on the hypercube, with unit costs and no capacities, by the primal–dual method.
//
// Each state has an integer height, and neighbours differ by at most 1. Mass moves only one
// level up, or back the way it came, so the flow is always the cheapest for what it has moved. When
// no more surplus can reach a deficit, all states that cannot reach one sink a level. A surplus is
// never more than d edges from a deficit, so d rounds of push–relabel settle everything.
import { certifiedCost } from './certify.js';

/** Keeps its buffers, for callers that solve many problems of one size. */
export class HypercubeFlow {
  private readonly size: number;
  private readonly surplus: Float64Array;
  /** What flows into each state from the neighbour across each site. */
  private readonly inflow: Float64Array;
  private readonly height: Int32Array;
  // For each state, the sites across which the neighbour is higher, is lower, sends, and receives.
  private readonly higher: Int32Array;
  private readonly lower: Int32Array;
  private readonly senders: Int32Array;
  private readonly receivers: Int32Array;
  /** A lower bound on the steps to a deficit, and `size` where none can be reached. */
  private readonly steps: Int32Array;
  private readonly queue: Int32Array;

  constructor(private readonly dimension: number) {
    const size = (this.size = 2 ** dimension);
    this.surplus = new Float64Array(size);
    this.inflow = new Float64Array(size * dimension);
    this.height = new Int32Array(size);
    this.higher = new Int32Array(size);
    this.lower = new Int32Array(size);
    this.senders = new Int32Array(size);
    this.receivers = new Int32Array(size);
    this.steps = new Int32Array(size);
    this.queue = new Int32Array(size);
  }

  /** The least cost of levelling `difference`, which sums to 0 but for rounding. */
  cost(difference: Float64Array): number {
    const { surplus, height, steps, size } = this;
    surplus.set(difference);
    for (const buffer of [this.inflow, height, this.senders, this.receivers]) buffer.fill(0);
    for (let round = 0; round <= this.dimension; round++) {
      this.findSlopes();
      while (this.push(this.measureSteps()));
      if (!surplus.some((left) => left > 0) || !surplus.some((left) => left < 0)) break;
      for (let state = 0; state < size; state++) if (steps[state] === size) height[state]--;
    }
    return certifiedCost({ flows: this.inflow, height, surplus }, difference, this.dimension);
  }

  private findSlopes(): void {
    const { height, higher, lower, size } = this;
    for (let state = 0; state < size; state++) {
      let up = 0;
      let down = 0;
      for (let bit = 1; bit < size; bit <<= 1) {
        const rise = height[state ^ bit] - height[state];
        up |= bit & (-rise >> 31);
        down |= bit & (rise >> 31);
      }
      higher[state] = up;
      lower[state] = down;
    }
  }

  /** Makes `steps` exact, queues the surpluses that can reach a deficit, and gives their number. */
  private measureSteps(): number {
    const { surplus, steps, queue, lower, receivers, size } = this;
    let end = 0;
    for (let state = 0; state < size; state++) {
      steps[state] = surplus[state] < 0 ? 0 : size;
      if (surplus[state] < 0) queue[end++] = state;
    }
    let waiting = 0;
    for (let at = 0; at < end; at++) {
      const state = queue[at];
      if (surplus[state] > 0) queue[waiting++] = state;
      for (let sites = lower[state] | receivers[state]; sites !== 0; sites &= sites - 1) {
        const other = state ^ (sites & -sites);
        if (steps[other] < size) continue;
        steps[other] = steps[state] + 1;
        queue[end++] = other;
      }
    }
    // The farthest go first, so that their mass joins that of the nearer ones.
    queue.subarray(0, waiting).reverse();
    return waiting;
  }

  /** Pushes surpluses towards deficits until `steps` is stale. False if there was nothing to push. */
  private push(waiting: number): boolean {
    const { surplus, steps, queue, higher, senders, size } = this;
    const wrap = size - 1;
    let end = waiting;
    let relabelsLeft = size >> 1 || 1;
    for (let at = 0; at < end && relabelsLeft > 0; at++) {
      const state = queue[at & wrap];
      while (surplus[state] > 0 && steps[state] < size && relabelsLeft > 0) {
        let nearest = size;
        for (let sites = higher[state] | senders[state]; sites !== 0; sites &= sites - 1) {
          const bit = sites & -sites;
          const other = state ^ bit;
          if (steps[other] >= steps[state]) {
            nearest = Math.min(nearest, steps[other]);
            continue;
          }
          const wasIdle = surplus[other] <= 0;
          this.move(state, bit);
          if (wasIdle && surplus[other] > 0) queue[end++ & wrap] = other;
          if (surplus[state] === 0) break;
        }
        if (surplus[state] === 0) break;
        steps[state] = Math.min(nearest + 1, size);
        relabelsLeft--;
      }
    }
    return waiting > 0;
  }

  /** Moves all of a surplus up an edge, or as much of it back down as came that way. */
  private move(state: number, bit: number): void {
    const { surplus, inflow, senders, receivers, dimension } = this;
    const other = state ^ bit;
    const site = 31 - Math.clz32(bit);
    let amount = surplus[state];
    if (this.higher[state] & bit) {
      inflow[other * dimension + site] += amount;
      senders[other] |= bit;
      receivers[state] |= bit;
    } else {
      amount = Math.min(amount, inflow[state * dimension + site]);
      if ((inflow[state * dimension + site] -= amount) === 0) {
        senders[state] &= ~bit;
        receivers[other] &= ~bit;
      }
    }
    surplus[state] -= amount;
    surplus[other] += amount;
  }
}
