import { logProbTable, temper, variableNames } from '@cubewalk/core';
import { overVariables } from '@cubewalk/core/internal';
import { clamp, curieWeiss, ising, rbm, readEvidence, sk } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from './samples.js';
import {
  allStates,
  expectClose,
  expectConsistent,
  read,
  refusal,
  source,
  trueTable,
} from './support.js';

class BlackBox {
  dimension = 4;
  #weight = 0.7;
  logProb(x) {
    return this.#weight * x[0] * x[1] * x[2] + x[3] * x[0];
  }
  isFeasible(x) {
    return this.#weight * (x[0] + x[1] + x[2]) < 2;
  }
}

const formula = 'p wcnf 4 5 9\n9 1 -2 3 0\n2 -1 2 3 4 0\n9 -1 -3 -4 0\n1 -2 0\n3 1 3 0';
const MODELS = {
  glass: () => sk({ d: 4, h: 0.3 }),
  exchangeable: () => curieWeiss({ d: 4, beta: 0.2, b: 1 }),
  rbm: () => rbm({ visible: 4, hidden: 3, hiddenBias: 0.5 }),
  'black box': () => new BlackBox(),
  qubo: () => read(SAMPLES.bqm.text).target,
  clauses: () => read(formula).target,
  'tempered clauses': () => temper(read(formula).target, 2),
  tables: () =>
    read(`MARKOV 4 2 2 2 2 2 4 2 0 3 1 1 1 16 ${[...new Array(16).keys()].join(' ')} 2 3 4`).target,
};

/** Site 1 up and site 3 down, by name and in the model's own values. */
function twoValues(model) {
  const names = variableNames(model);
  return [
    [names[1], 1],
    [names[3], model.vartype === 'binary' ? 0 : -1],
  ];
}

test.each(Object.entries(MODELS))(
  'a clamped %s is the whole model at the fixed values',
  (_, create) => {
    const model = create();
    const clamped = clamp(model, twoValues(model));
    const wholes = allStates(2).map(([a, c]) => Int8Array.of(a, 1, c, -1));
    const table = trueTable(model);
    expectClose(trueTable(clamped), [table[2], table[3], table[6], table[7]]);
    expectConsistent(clamped);
    expect(variableNames(clamped)).toEqual(variableNames(model));
    expect(overVariables(clamped, ['a', 'c'], (spin) => spin)).toEqual(['a', 1, 'c', -1]);
    for (const trait of ['vartype', 'exchangeable', 'cheapGradient', 'name'])
      expect(clamped[trait]).toBe(model[trait]);
    allStates(2).forEach((x, k) => {
      expect(clamped.objective?.value(x)).toBe(model.objective?.value(wholes[k]));
      if (!model.gradient || model.isFeasible) return;
      const [part, all] = [new Float64Array(2), new Float64Array(4)];
      clamped.gradient(x, part);
      model.gradient(wholes[k], all);
      expectClose(part, [all[0], all[2]]);
    });
  },
);

test.each(Object.entries(MODELS))(
  'clamping a %s in two steps is clamping it in one',
  (_, create) => {
    const model = create();
    const [first, second] = twoValues(model);
    const [once, twice] = [
      clamp(model, [first, second]),
      clamp(clamp(model, [first]), [second, first]),
    ];
    expectClose(trueTable(twice), trueTable(once));
    expect([twice.embedding, twice.labels]).toEqual([once.embedding, once.labels]);
  },
);

test('pairwise stays pairwise, but is no longer a whole lattice', () => {
  const clamped = clamp(ising({ rows: 2, cols: 2, J: 1 }), [['0', 1]]);
  expect([...clamped.pairwise.fields]).toEqual([1, 1, 0]);
  expect(clamped.lattice).toBeUndefined();
});

test('an RBM keeps a hidden layer that gives its log p', () => {
  const model = temper(
    rbm({ visible: 4, hidden: 2, visibleBias: [1, 2, 3, 4], hiddenBias: 0.5 }),
    2,
  );
  const clamped = clamp(model, twoValues(model));
  const { constant, visibleBias, hiddenBias, weights, power } = clamped.hiddenLayer;
  const rows = [0, 1].map((j) => [weights[j], weights[2 + j]]);
  const rebuilt = logProbTable(rbm({ weights: rows, visibleBias, hiddenBias }));
  expectClose(
    rebuilt.map((value) => power * (constant + value)),
    logProbTable(clamped),
  );
});

test('a formula turns pairwise once its long clauses are satisfied or short', () => {
  const { target } = read('p cnf 5 2\n1 2 3 4 5 0\n-1 2 3 0');
  expect([target.pairwise, clamp(target, [['1', 0]]).pairwise]).toEqual([undefined, undefined]);
  expect(clamp(target, [['1', 1]]).pairwise).toBeDefined();
  expect(clamp(target, [['2', 1]]).isFeasible).toBeUndefined();
});

test('a model known only by its score stays one', () => {
  const clamped = clamp({ dimension: 2, gradient: (x, out) => out.set([3 * x[1], 0]) }, [
    ['1', -1],
  ]);
  const out = new Float64Array(1);
  clamped.gradient(Int8Array.of(1), out);
  expect([out[0], clamped.logProb]).toEqual([-3, undefined]);
});

test('no assignment changes nothing', () => {
  const model = MODELS.glass();
  expect(logProbTable(clamp(model, []))).toEqual(logProbTable(model));
  expect(clamp(model, []).embedding).toBeUndefined();
});

test.each([
  ['qubo', [['A', 1]], /Did you mean "a"/],
  ['qubo', [['a', -1]], /values are 0 and 1/],
  ['glass', [['0', 0]], /values are -1 and 1/],
  [
    'glass',
    [
      ['0', 1],
      ['0', -1],
    ],
    /fixed to both/,
  ],
  [
    'glass',
    [
      ['0', 1],
      ['1', 1],
      ['2', 1],
      ['3', 1],
    ],
    /Every variable is fixed/,
  ],
  [
    'clauses',
    [
      ['1', 1],
      ['3', 1],
      ['4', 1],
    ],
    /No state is feasible.*1, 3, 4/,
  ],
])('a %s refuses %j', (model, assignments, message) => {
  expect(refusal(() => clamp(MODELS[model](), assignments))).toMatch(message);
});

describe('evidence', () => {
  const evidence = (text) => readEvidence(source(text, 'e'), read(SAMPLES.uai.text).target);

  test.each([
    ['0', []],
    ['1\n0\n', []],
    ['1 3 0', [['3', 0]]],
    ['1\n1 3 0', [['3', 0]]],
    [
      '\ufeff2\r\n1 1\r\n0 0',
      [
        ['1', 1],
        ['0', 0],
      ],
    ],
    [
      '1\n2 1 1 0 0',
      [
        ['1', 1],
        ['0', 0],
      ],
    ],
  ])('%j is read', (text, assignments) => {
    expect(evidence(text)).toEqual(assignments);
  });

  test.each([
    ['', /^e: The file is empty/],
    ['2\n1 1', /^e, line 1: The count of 2/],
    ['2\n1 0 1\n1 0 0', /of several samples, keep one/],
    ['1\n9 1', /^e, line 2: Unknown variable "9"/],
    ['2\n0 1\n1 2', /^e, line 3: .*cannot be 2/],
  ])('%j is refused', (text, message) => {
    expect(refusal(() => evidence(text))).toMatch(message);
  });
});
