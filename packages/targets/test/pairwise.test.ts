import { logProbTable } from '@cubewalk/core';
import { pairwise, sk } from '@cubewalk/targets';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PairwiseBuilder } from '../dist/pairwise/builder.js';
import { allStates, bitsOf, expectClose, expectConsistent, refusal, registry } from './support.js';

test('the builder gives the sorted nonzero entries of the summed matrix, for terms in any order', () => {
  const site = fc.nat(6);
  const terms = fc.array(fc.tuple(site, site, fc.integer({ min: -2, max: 2 })), {
    maxLength: 60,
    size: 'max',
  });
  fc.assert(
    fc.property(terms, (list) => {
      const builder = new PairwiseBuilder(7);
      const matrix = Array.from({ length: 7 }, () => new Array(7).fill(0));
      for (const [i, j, weight] of list) {
        builder.addTerm(i, j, weight);
        matrix[i][j] += weight;
        if (i !== j) matrix[j][i] += weight;
      }
      const { fields, offsets, neighbours, couplings } = builder.build();
      expect(offsets[7]).toBe(couplings.length);
      matrix.forEach((row, i) => {
        const expected = [...row.keys()].filter((j) => j !== i && row[j] !== 0);
        expect(fields[i]).toBe(row[i]);
        expect([...neighbours.subarray(offsets[i], offsets[i + 1])]).toEqual(expected);
        expect([...couplings.subarray(offsets[i], offsets[i + 1])]).toEqual(
          expected.map((j) => row[j]),
        );
      });
    }),
    { seed: 1 },
  );
});

describe('pairwise', () => {
  const formula = ([a, b, c]) => 3 + a - 2 * c + 0.5 * a * b - 1.5 * b * c;
  const sparse = {
    edges: [
      [0, 1, 0.25],
      [2, 1, -1.5],
      [1, 0, 0.25],
    ],
  };
  const dense = {
    couplings: [
      [0, 0.5, 0],
      [0.5, 0, -1.5],
      [0, -1.5, 0],
    ],
  };

  test.each([sparse, dense])('follows its formula on spins and on bits: %j', (pairs) => {
    const given = { ...pairs, fields: [1, 0, -2], constant: 3 };
    const onBits = pairwise({ ...given, vartype: 'binary' });
    expectClose(logProbTable(pairwise(given)), allStates(3).map(formula));
    expectClose(logProbTable(onBits), allStates(3).map(bitsOf).map(formula));
    expectConsistent(onBits);
  });

  test('takes its size from the edges, unless d leaves room for isolated variables', () => {
    expect(pairwise(sparse).dimension).toBe(3);
    expect(pairwise({ ...sparse, d: 5 }).dimension).toBe(5);
  });

  test.each([
    [{}, /needs d/],
    [{ d: 0 }, /number of variables/],
    [{ d: 2, edges: [[0, 2, 1]] }, /edges\[0\].*from 0 to 1/],
    [{ edges: [[1, 1, 1]] }, /to itself/],
    [{ edges: [[0, 1, NaN]] }, /edges\[0\]\[2\] must be a finite/],
    [{ d: 3, fields: [1, 2] }, /3 entries, but has 2/],
    [
      {
        couplings: [
          [0, 1],
          [0, 0],
        ],
      },
      /symmetric/,
    ],
    [{ labels: ['a', 'a'] }, /"a" twice/],
    [{ d: 1, vartype: 'bool' }, /spin or binary/],
    [{ d: 3, fields: 1e308 }, /more than a number can hold/],
  ])('refuses %j', (parameters, message) => {
    expect(refusal(() => pairwise(parameters))).toMatch(message);
  });
});

describe('sk', () => {
  test('depends on the seed alone, be it given as text or as a number', () => {
    const { couplings } = sk({ d: 6, beta: 2, seed: 0 }).pairwise;
    expect(registry.createTarget('sk:d=6,beta=2,seed=0').pairwise.couplings).toEqual(couplings);
    expectClose(
      sk({ d: 6, beta: 1, seed: 0 }).pairwise.couplings,
      couplings.map((J) => J / 2),
    );
    expect(sk({ d: 6, beta: 2, seed: 1 }).pairwise.couplings).not.toEqual(couplings);
  });

  test('couples every pair with variance β²/d', () => {
    const [d, beta] = [200, 1.5];
    const { couplings } = sk({ d, beta, seed: 3 }).pairwise;
    expect(couplings.length).toBe(d * (d - 1));
    const variance = couplings.reduce((sum, J) => sum + J * J, 0) / couplings.length;
    const standardError = Math.sqrt(2 / (couplings.length / 2));
    expect(Math.abs((variance * d) / beta ** 2 - 1)).toBeLessThan(4 * standardError);
  });

  test('refuses a size beyond the limit before it draws', () => {
    expect(refusal(() => sk({ d: 1e6 }))).toMatch(/limit/);
  });
});
