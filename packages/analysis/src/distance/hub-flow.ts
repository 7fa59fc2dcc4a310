// Min-cost flow under Hamming distance on categorical states. The states that differ only at one site
// are joined through a hub, at half a unit each way, which keeps the graph sparse. The method is that
// of hypercube-flow.ts, on lists of edges in place of bit masks.
import type { StateSpace } from '@cubewalk/core';
import { certifiedCost } from './certify.js';

export class HubFlow {
  private readonly nodes: number;
  private readonly diameter: number;
  /** A node's arcs lie from `starts[node]` to the next one's. Each has its twin the other way. */
  private readonly starts: Int32Array;
  private readonly heads: Int32Array;
  private readonly twins: Int32Array;
  private readonly flows: Float64Array;
  private readonly surplus: Float64Array;
  private readonly height: Int32Array;
  /** The arcs from a deficit, and `nodes` where none can be reached. */
  private readonly steps: Int32Array;
  private readonly queue: Int32Array;

  constructor(states: StateSpace) {
    const neighbours: number[][] = Array.from({ length: states.size }, () => []);
    for (let site = 0, stride = 1; site < states.dimension; stride *= states.cardinality(site++)) {
      const size = states.cardinality(site);
      for (let state = 0; size > 1 && state < states.size; state++) {
        if (Math.floor(state / stride) % size !== 0) continue;
        const line = Array.from({ length: size }, (_, value) => state + value * stride);
        for (const member of line) neighbours[member].push(neighbours.length);
        neighbours.push(line);
      }
    }
    const nodes = (this.nodes = neighbours.length);
    this.diameter = 2 * neighbours[0].length;
    const starts = (this.starts = new Int32Array(nodes + 1));
    neighbours.forEach(({ length }, node) => (starts[node + 1] = starts[node] + length));
    this.heads = Int32Array.from(neighbours.flat());
    this.twins = Int32Array.from(
      neighbours.flatMap((own, node) =>
        own.map((other) => starts[other] + neighbours[other].indexOf(node)),
      ),
    );
    this.flows = new Float64Array(this.heads.length);
    this.surplus = new Float64Array(nodes);
    [this.height, this.steps, this.queue] = [0, 1, 2].map(() => new Int32Array(nodes));
  }

  /** The least cost of levelling `difference`, which sums to 0 but for rounding. */
  cost(difference: Float64Array): number {
    const { flows, surplus, height, steps, nodes } = this;
    for (const buffer of [flows, surplus, height]) buffer.fill(0);
    surplus.set(difference);
    for (let round = 0; round <= this.diameter; round++) {
      while (this.push(this.measureSteps()));
      if (!surplus.some((left) => left > 0) || !surplus.some((left) => left < 0)) break;
      for (let node = 0; node < nodes; node++) if (steps[node] === nodes) height[node]--;
    }
    return certifiedCost({ flows, height, surplus }, difference, this.diameter) / 2;
  }

  /** Mass moves one level up, or back the way it came. */
  private room(from: number, arc: number): number {
    return this.height[this.heads[arc]] > this.height[from]
      ? Infinity
      : this.flows[this.twins[arc]];
  }

  /** Queues the nodes that can reach a deficit, nearest first, and gives their number. */
  private measureSteps(): number {
    const { starts, heads, twins, surplus, steps, queue, nodes } = this;
    let end = 0;
    for (let node = 0; node < nodes; node++) {
      steps[node] = surplus[node] < 0 ? 0 : nodes;
      if (surplus[node] < 0) queue[end++] = node;
    }
    for (let at = 0; at < end; at++) {
      const node = queue[at];
      for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
        const other = heads[arc];
        if (steps[other] < nodes || this.room(other, twins[arc]) === 0) continue;
        steps[other] = steps[node] + 1;
        queue[end++] = other;
      }
    }
    return end;
  }

  /** Sends each surplus a step nearer, the farthest first. False if there was none to send. */
  private push(count: number): boolean {
    const { starts, heads, twins, flows, surplus, steps, height } = this;
    let moved = false;
    for (let at = count - 1; at >= 0; at--) {
      const node = this.queue[at];
      for (let arc = starts[node]; arc < starts[node + 1] && surplus[node] > 0; arc++) {
        const other = heads[arc];
        const amount = Math.min(surplus[node], this.room(node, arc));
        if (steps[other] >= steps[node] || amount === 0) continue;
        if (height[other] > height[node]) flows[arc] += amount;
        else flows[twins[arc]] -= amount;
        surplus[node] -= amount;
        surplus[other] += amount;
        moved = true;
      }
    }
    return moved;
  }
}
