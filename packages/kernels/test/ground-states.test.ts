import { pairwiseTarget, Random, stateAt } from '@cubewalk/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepare } from '../src/ground-states/annealing/annealer.js';
import { Replicas } from '../src/ground-states/annealing/replicas.js';
import { tableOf } from '../src/ground-states/annealing/tables.js';
import { contractByConsensus } from '../src/ground-states/graphs/consensus.js';
import { memberOf, populationOf, valuesOf } from '../src/ground-states/graphs/population.js';
import { reduce } from '../src/ground-states/graphs/reduction.js';
import {
  asPairwise,
  Edges,
  fieldAt,
  solutionOf,
  withGhostSpin,
} from '../src/ground-states/graphs/spin-graph.js';

const statesOf = (size) =>
  Array.from({ length: 2 ** size }, (_, k) => stateAt(k, new Int8Array(size)));
const valueOf = (graph, x) => solutionOf(graph, x).value;
const highest = (values) => values.reduce((a, b) => Math.max(a, b));

function graphOf(size, list) {
  const edges = new Edges(list.length);
  for (const [a, b, weight] of list)
    if (a % size !== b % size) edges.add(a % size, b % size, weight);
  return edges.graph(size);
}

// Ties, cancellations and mixed scales, all of which doubles hold exactly.
const weights = fc.oneof(
  fc.constantFrom(-1, 1),
  fc.integer({ min: -9, max: 9 }),
  fc.constantFrom(-1e6, 1e6, 0.25),
);
const graphs = fc
  .tuple(
    fc.integer({ min: 1, max: 10 }),
    fc.array(fc.tuple(fc.nat(99), fc.nat(99), weights), { maxLength: 30, size: 'max' }),
  )
  .map(([size, list]) => graphOf(size, list));
const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

describe('reductions', () => {
  test('keep the best value, and every difference between the states that remain', () => {
    check(
      fc.property(graphs, (graph) => {
        const { graph: rest, lift } = reduce(graph);
        const states = statesOf(rest.size);
        const lifted = states.map((y) => valueOf(graph, lift(y)));
        expect(highest(lifted) + 0).toBe(
          highest(statesOf(graph.size).map((x) => valueOf(graph, x))) + 0,
        );
        expect(new Set(states.map((y, k) => lifted[k] - valueOf(rest, y))).size).toBe(1);
      }),
    );
  });

  test('make no state worse', () => {
    check(
      fc.property(graphs, (graph) => {
        const { lift, project } = reduce(graph);
        const gains = statesOf(graph.size).map(
          (x) => valueOf(graph, lift(project(x))) - valueOf(graph, x),
        );
        expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
      }),
    );
  });

  test('leave no site of under four neighbours, nor one that a single coupling decides', () => {
    check(
      fc.property(graphs, (graph) => {
        const { size, offsets, couplings } = reduce(graph).graph;
        for (let site = 0; site < size && size > 1; site++) {
          const own = [...couplings.subarray(offsets[site], offsets[site + 1])].map(Math.abs);
          if (own.length === 0) continue;
          expect(own.length).toBeGreaterThan(3);
          expect(2 * highest(own)).toBeLessThan(own.reduce((a, b) => a + b));
        }
      }),
    );
  });

  test('fields turn into couplings of a ghost spin, and back', () => {
    check(
      fc.property(graphs, (graph) => {
        const { pairwise, held } = asPairwise(graph);
        const [target, ghost] = [pairwiseTarget(pairwise), withGhostSpin(pairwise)];
        for (const x of statesOf(graph.size).filter((x, k) => x[held] > 0 && k % 11 < 2)) {
          expect(target.logProb(x) + 0).toBe(valueOf(graph, x) + 0);
          const mirrored = ghost.project(x).map((spin) => -spin);
          expect(ghost.lift(mirrored)).toEqual(x);
          expect(valueOf(ghost.graph, mirrored) + pairwise.constant).toBe(target.logProb(x) + 0);
        }
      }),
    );
  });
});

test('a contraction holds the best state, and ties first what all states agree on', () => {
  check(
    fc.property(graphs, fc.nat(), (graph, seed) => {
      const random = Random.fromSeed(seed);
      const states = [0, 1, 2].map(() => new Int8Array(graph.size).map(() => random.spin()));
      const population = populationOf(states);
      expect(valuesOf(graph, population)).toEqual(states.map((x) => valueOf(graph, x) + 0));
      const {
        graph: rest,
        lift,
        project,
      } = contractByConsensus(graph, states[0], population, random);
      expect(lift(project(states[0]))).toEqual(states[0]);
      expect(
        new Set(statesOf(rest.size).map((y) => valueOf(graph, lift(y)) - valueOf(rest, y))).size,
      ).toBe(1);
    }),
  );
  // Two states of a ring that differ in one arc leave the arc and the rest.
  const ring = graphOf(
    20,
    Array.from({ length: 20 }, (_, k) => [k, k + 1, 1]),
  );
  const states = [0, 7].map((arc) => new Int8Array(20).fill(1).fill(-1, 0, arc));
  const { graph, lift, project } = contractByConsensus(
    ring,
    states[0],
    populationOf(states),
    Random.fromSeed(1),
  );
  expect([graph.size, lift(project(states[1]))]).toEqual([2, states[1]]);
});

describe.each([
  ['Sparse', 1, 60, 2, (random) => 2 * random.spin()],
  ['Sparse', 2, 60, 2, (random) => 2 * random.below(201) - 200],
  ['Sparse', 4, 60, 2, (random, k) => random.spin() * (k % 60 < 6 ? 2e5 : 2)],
  ['Dense', 2, 102, 150, (random) => 2 * random.spin()],
  ['Dense', 4, 102, 150, (random, k) => random.spin() * (k % 1500 ? 2 : 1e6)],
])('the %s table of %i bytes', (form, bytes, size, edgesPerSite, weight) => {
  test.each([false, true])('descends to local optima, with an anchor: %s', (hasAnchor) => {
    const random = Random.fromSeed(size);
    const list = Array.from({ length: size * edgesPerSite }, (_, k) => [
      k,
      random.below(size),
      weight(random, k),
    ]);
    const strongest = highest(list.map(([, , own]) => Math.abs(own)));
    for (let site = 1; hasAnchor && site < size; site++)
      list.push([0, site, random.spin() * (form === 'Dense' ? 18 : strongest)]);
    for (let site = 1; hasAnchor && form === 'Dense' && bytes === 4 && site < 40; site++)
      list.push([0, site, strongest]);
    // Each site gets one odd coupling, so that no flip is a tie.
    for (let site = 0; site < size; site += 2) list.push([site, site + 1, 1]);
    const graph = graphOf(size, list);
    const prepared = prepare(graph);
    expect(prepared.anchor).toBe(hasAnchor ? 0 : -1);
    expect(tableOf(prepared, new Int32Array(2 * size ** 2))).toMatchObject({ form, bytes });

    const replicas = new Replicas(graph);
    const start = {
      words: new Int32Array(size).map((_, site) => site && random.below(2 ** 16)),
      count: 16,
    };
    replicas.load(prepared, start);
    expect(replicas.read()).toEqual(start);
    for (let sweep = 0, before = valuesOf(graph, start); sweep < 50; sweep++) {
      replicas.sweep(0, 1, random);
      const after = valuesOf(graph, replicas.read());
      expect(after.filter((value, lane) => value < before[lane])).toEqual([]);
      before = after;
    }
    for (let lane = 0; lane < 16; lane++) {
      const x = memberOf(replicas.read(), lane);
      const gains = (site) => site !== prepared.anchor && x[site] * fieldAt(graph, x, site) < 0;
      expect([...x.keys()].filter(gains)).toEqual([]);
    }
  });
});
