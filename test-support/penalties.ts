// QUBO problems whose constraints are penalties, each with its optimum by a method of its own.
import { Random } from '@cubewalk/core';
import { pairwise } from '@cubewalk/targets';

const range = (count) => [...Array(count).keys()];
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** log p is minus the energy. */
class Qubo {
  edges = [];
  constant = 0;

  constructor(d, penalty) {
    [this.fields, this.penalty] = [Array(d).fill(0), penalty];
  }

  add(i, j, cost) {
    if (i === j) this.fields[i] -= cost;
    else this.edges.push([i, j, -cost]);
  }

  require(sites, total, weights = sites.map(() => 1)) {
    this.constant -= this.penalty * total ** 2;
    sites.forEach((i, p) => {
      this.add(i, i, this.penalty * weights[p] * (weights[p] - 2 * total));
      for (let q = 0; q < p; q++) this.add(i, sites[q], 2 * this.penalty * weights[p] * weights[q]);
    });
  }

  withOptimum(lowest) {
    const { fields, edges, constant } = this;
    return { target: pairwise({ fields, edges, constant, vartype: 'binary' }), logProb: -lowest };
  }
}

/** Exactly 4 of n, with costs on all pairs. */
export function selection(seed, penalty, n = 36) {
  const [random, qubo] = [Random.fromSeed(seed), new Qubo(n, penalty)];
  const costs = range(n).map((i) => range(i + 1).map(() => random.below(19) - 9));
  costs.forEach((row, i) => row.forEach((cost, j) => qubo.add(i, j, cost)));
  qubo.require(range(n), 4);
  const lowest = (chosen, from) =>
    chosen.length === 4
      ? 0
      : Math.min(
          ...range(n - from).map((k) => {
            const more = [...chosen, from + k];
            return sum(more.map((j) => costs[from + k][j])) + lowest(more, from + k + 1);
          }),
        );
  return qubo.withOptimum(lowest([], 0));
}

/** A path through layers, of which each takes one value. */
export function layers(seed, penalty, count = 25, values = 5) {
  const [random, qubo] = [Random.fromSeed(seed), new Qubo(count * values, penalty)];
  let lowest = range(values).map(() => 0);
  for (const layer of range(count)) {
    qubo.require(
      range(values).map((k) => layer * values + k),
      1,
    );
    if (layer === 0) continue;
    lowest = range(values).map((k) =>
      Math.min(
        ...lowest.map((before, l) => {
          const cost = random.below(10);
          qubo.add(layer * values + k, (layer - 1) * values + l, cost);
          return before + cost;
        }),
      ),
    );
  }
  return qubo.withOptimum(Math.min(...lowest));
}

export function assignment(seed, penalty, n = 10) {
  const [random, qubo] = [Random.fromSeed(seed), new Qubo(n * n, penalty)];
  const costs = range(n * n).map(() => random.below(20));
  costs.forEach((cost, i) => qubo.add(i, i, cost));
  for (const k of range(n)) {
    qubo.require(
      range(n).map((l) => k * n + l),
      1,
    );
    qubo.require(
      range(n).map((l) => l * n + k),
      1,
    );
  }
  // By the set of columns that the first rows take.
  const lowest = [0];
  for (let set = 1; set < 2 ** n; set++) {
    const columns = range(n).filter((column) => set & (1 << column));
    const row = columns.length - 1;
    lowest[set] = Math.min(...columns.map((c) => lowest[set ^ (1 << c)] + costs[row * n + c]));
  }
  return qubo.withOptimum(lowest.at(-1));
}

/** The room that is left is a binary number. */
export function knapsack(seed, penalty, n = 30, heaviest = 20) {
  const random = Random.fromSeed(seed);
  const [weights, values] = [heaviest, 30].map((most) =>
    range(n).map(() => 1 + random.below(most)),
  );
  const capacity = Math.floor(sum(weights) / 2);
  const bits = range(Math.ceil(Math.log2(capacity))).map((k) => 2 ** k);
  const qubo = new Qubo(n + bits.length, penalty);
  qubo.require(range(n + bits.length), capacity, [...weights, ...bits]);
  const most = Array(capacity + 1).fill(0);
  weights.forEach((weight, item) => {
    qubo.add(item, item, -values[item]);
    for (let room = capacity; room >= weight; room--)
      most[room] = Math.max(most[room], most[room - weight] + values[item]);
  });
  return qubo.withOptimum(-most[capacity]);
}
