import { analyzeKernel, transitionMatrix } from '@cubewalk/analysis';
import { logProbTable, logSumExp } from '@cubewalk/core';
import { mixture, readModel } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import {
  categoricalLaw,
  CHOICES,
  randomTables,
  randomValues,
} from '../../../test-support/categorical.ts';
import { reference } from '../../../test-support/files.ts';
import {
  analyze,
  build,
  expectNear,
  largestDifference,
  randomTarget,
  registry,
} from './support.ts';

const matrixOf = (target, { kernel, score, eta }) =>
  transitionMatrix(...build(target, kernel, score, eta));

describe.each(reference('categorical'))('reference/categorical.json, model %#', (model) => {
  const target = model.uai
    ? readModel({ name: 'model.uai', bytes: Buffer.from(model.uai) }, { registry }).target
    : registry.createTarget(model.target);

  test('log Z', () => expectNear(logSumExp(logProbTable(target)), model.logZ, 1e-12));

  test.each(model.results)(
    '$kernel, $score, eta $eta',
    ({ kernel, score, eta, marginals, ...figures }) => {
      const result = analyze({ target, kernel, score, eta });
      expect(result).toMatchObject({ status: 'ok', warnings: [] });
      for (const key in figures) expectNear(result[key], figures[key], 1e-6, 1e-10, key);
      expect(largestDifference(result.marginals, marginals)).toBeLessThan(1e-9);
    },
  );
});

test.each(CHOICES)('the matrix of %o follows its formula, with unequal cardinalities', (choice) => {
  for (const target of [randomValues([3, 1, 2, 4]), randomTables([4, 2, 3])]) {
    const expected = categoricalLaw(target, choice).flat();
    expect(largestDifference(matrixOf(target, choice), expected)).toBeLessThan(1e-12);
  }
});

/** The same distribution on values 0 and 1, with S₊ − S₋ = 2s. */
function asCategorical(target) {
  const spins = (x) => x.map((value) => 2 * value - 1);
  return {
    dimension: target.dimension,
    cardinalities: new Array(target.dimension).fill(2),
    logProb: (x) => target.logProb(spins(x)),
    gradient(x, out) {
      const slope = new Float64Array(x.length);
      target.gradient(spins(x), slope);
      slope.forEach((s, i) => out.set([0.3 - s, 0.3 + s], 2 * i));
    },
  };
}

test.each(CHOICES)("two values give the paper's matrix of %o", (choice) => {
  for (const target of [randomTarget(4, 5), mixture({ d: 3, beta: 0.7 })]) {
    const [spins, values] = [target, asCategorical(target)].map((each) => matrixOf(each, choice));
    expect(largestDifference(values, spins)).toBeLessThan(1e-12);
  }
});

test("the paper's bounds are said to be for two values", () => {
  const result = analyzeKernel(...build('potts:rows=1,cols=2,q=3,J=1', 'dula', 'glauber', 0.5), {
    bounds: true,
  });
  expect(result.bounds).toEqual([]);
  expect(result.warnings).toEqual([expect.stringMatching(/two values/)]);
});

test('more than 4096 states are refused, with their number', () => {
  expect(() => analyze({ target: 'potts:rows=2,cols=4,q=3,J=1', kernel: 'gibbs' })).toThrow(
    /6,?561.*4,?096|4,?096.*6,?561/,
  );
});
