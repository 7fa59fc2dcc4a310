import { initialStates, pairTablesTarget, samplerOf, stateSpace } from '@cubewalk/core';
import { swendsenWang, wolff } from '@cubewalk/kernels';
import { asFerromagnet } from '@cubewalk/kernels/internal';
import { clamp, ising, mixture, pairwise, potts, sk } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import { countTransitions, FALSE_ALARM, fit } from './support/transitions.js';

const MIXED = pairwise({
  fields: [0.3, 0, -0.5, 0.2, 0],
  edges: [
    [0, 1, 0.7],
    [1, 2, -0.4],
    [0, 2, 0.5],
    [2, 3, -0.9],
    [3, 4, 0.6],
    [1, 4, 0.3],
  ],
});
const FAST = 'simd (clusters)';
const MODELS = [
  ['mixed signs, a field and a clamp', clamp(MIXED, [['4', -1]]), 'plain'],
  ['a ferromagnet', ising({ rows: 2, cols: 2, J: 0.4 }), FAST],
  ['an antiferromagnet in a field', ising({ rows: 2, cols: 2, J: -0.5, h: 0.3 }), FAST],
  ['a clamped chain', clamp(ising({ rows: 1, cols: 5, J: 0.6 }), [['1', 1]]), FAST],
  ['a Potts ring', potts({ rows: 1, cols: 3, q: 3, J: 0.9, periodic: true }), FAST],
  [
    'a clamped Potts model in a field',
    clamp(potts({ rows: 2, cols: 2, q: 3, J: 0.8, h: 0.4 }), [['3', 2]]),
    FAST,
  ],
];
const KERNELS = [
  ['wolff', (target) => wolff({ target })],
  ['wolff with one cluster', (target) => wolff({ target }, 1)],
  ['swendsen-wang', (target) => swendsenWang({ target })],
];

const sum = (values) => values.reduce((a, b) => a + b, 0);

function statesOf(target) {
  const space = stateSpace(target);
  return Array.from({ length: space.size }, (_, k) =>
    space.stateAt(k, new Int8Array(target.dimension)),
  );
}

function matrixOf(target, { v }) {
  const states = statesOf(target);
  return states.map((x) => states.map((y) => Math.exp(v.logProb(x, y))));
}

describe.each(KERNELS)('%s', (_name, kernelOf) => {
  test.each(MODELS)('is reversible under p, on %s', (_model, target) => {
    const matrix = matrixOf(target, kernelOf(target));
    const weights = statesOf(target).map((x) => Math.exp(target.logProb(x)));
    const p = weights.map((weight) => weight / sum(weights));
    matrix.forEach((row, x) => {
      expect(sum(row)).toBeCloseTo(1, 12);
      row.forEach((chance, y) => expect(p[x] * chance).toBeCloseTo(p[y] * matrix[y][x], 13));
    });
  });

  test.each(MODELS)('follows that matrix on each path, on %s', (_model, target, path) => {
    const kernel = kernelOf(target);
    expect(samplerOf(target, kernel).path).toBe(path);
    for (const tuned of new Set([kernel.tuned, undefined])) {
      const sampler = samplerOf(target, { ...kernel, tuned });
      const { counts } = countTransitions(sampler, target, { quota: 3000 });
      expect(fit(counts, matrixOf(target, kernel))).toBeGreaterThan(FALSE_ALARM);
    }
  });

  test('has the mean log p of a complete graph, whose rows hold several quartets', () => {
    const [d, J] = [40, 0.03];
    const sites = [...Array(d).keys()];
    const edges = sites.flatMap((i) => sites.slice(0, i).map((j) => [i, j, J]));
    const target = pairwise({ fields: sites.map(() => 0), edges });
    let [ways, mass, total] = [1, 0, 0];
    for (let ups = 0; ups <= d; ways *= (d - ups) / ++ups) {
      const level = (J * ((2 * ups - d) ** 2 - d)) / 2;
      mass += ways * Math.exp(level);
      total += ways * Math.exp(level) * level;
    }
    const [chains, batch] = [3000, kernelOf(target).tuned.createBatch(3000)];
    batch.load(initialStates(d, chains, 1, 'random'));
    batch.advance(200);
    const levels = batch.save().map(({ spins }) => target.logProb(spins));
    const mean = sum(levels) / chains;
    const error = Math.sqrt(sum(levels.map((level) => (level - mean) ** 2))) / chains;
    expect(Math.abs(mean - total / mass)).toBeLessThan(4 * error);
  });
});

test('one pair of spins moves as the formulas say', () => {
  const target = ising({ rows: 1, cols: 2, J: 0.5 });
  const open = 1 - Math.exp(-1);
  const expectRow = (kernel, chances) =>
    matrixOf(target, kernel)[0].forEach((chance, y) => expect(chance).toBeCloseTo(chances[y], 14));
  const apart = (1 - open) / 4;
  expectRow(wolff({ target }, 1), [1 / 2, apart, apart, open / 2]);
  expectRow(swendsenWang({ target }), [open / 2 + apart, apart, apart, open / 2 + apart]);
});

test.each([
  ['spins', clamp(ising({ rows: 7, cols: 9, J: -0.4, h: 0.1 }), [['20', 1]])],
  ['a Potts model', potts({ rows: 5, cols: 7, q: 4, J: 1, h: 0.2, periodic: true })],
])('the recorder agrees with the states, on %s', (_name, target) => {
  const space = stateSpace(target);
  for (const [, kernelOf] of KERNELS) {
    const batch = kernelOf(target).tuned.createBatch(3);
    batch.load(initialStates(space, 3, 1, 'random'));
    const expected = [0, 1, 2].map(() => new Uint32Array(space.entries));
    const [logProb, tallies] = [new Float64Array(3), new Float64Array(3)];
    for (let draw = 0; draw < 20; draw++) {
      batch.advance(1);
      batch.recorder.measure(logProb, tallies);
      batch.recorder.count();
      batch.save().forEach(({ spins }, chain) => {
        expect(logProb[chain]).toBeCloseTo(target.logProb(spins), 10);
        expect(tallies[chain]).toBe(space.tally(spins));
        space.count(spins, expected[chain]);
      });
    }
    expected.forEach((counts, chain) => {
      const out = new Uint32Array(space.entries);
      batch.recorder.takeCounts(chain, out);
      expect(out).toEqual(counts);
    });
  }
});

test('other models are refused, with the reason', () => {
  const ordered = pairTablesTarget([3, 3], {
    ...potts({ rows: 1, cols: 2, q: 3, J: 1 }).pairTables,
    tables: Float64Array.of(2, 1, 0, 1, 2, 1, 0, 1, 2),
  });
  const colouring = potts({ rows: 2, cols: 2, q: 3, J: -1 });
  expect(() => wolff({ target: mixture({ d: 4, beta: 1 }) })).toThrow(/not pairwise/);
  expect(() => wolff({ target: ordered })).toThrow(/tells more apart/);
  expect(() => swendsenWang({ target: colouring })).toThrow(/favours unequal values/);
});

test('a ferromagnet is a model in which one state satisfies every coupling and field', () => {
  const grid = { rows: 4, cols: 4 };
  const opposed = [
    ['0', 1],
    ['15', -1],
  ];
  expect(asFerromagnet(ising({ ...grid, J: -1 }))).toEqual({ hasFields: false });
  expect(asFerromagnet(potts({ ...grid, q: 3, J: 1, h: -0.1 }))).toEqual({ hasFields: true });
  expect(asFerromagnet(ising({ ...grid, J: -1, h: 0.1 }))).toBeUndefined();
  expect(asFerromagnet(ising({ rows: 3, cols: 3, J: -1, periodic: true }))).toBeUndefined();
  expect(asFerromagnet(clamp(ising({ ...grid, J: 1 }), opposed))).toBeUndefined();
  expect(asFerromagnet(sk({ d: 8 }))).toBeUndefined();
});
