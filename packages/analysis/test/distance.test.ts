import fc from 'fast-check';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { hammingDistance, Random, sigmoid } from '@cubewalk/core';
import {
  analyzeKernel,
  targetLaw,
  totalVariation,
  transitionMatrix,
  wasserstein,
} from '@cubewalk/analysis';
import { statesOf } from '../../../test-support/categorical.ts';
import { allStates } from './plugin-kernels.ts';
import { build, everyKernel, expectNear, randomTarget, registry } from './support.ts';

const bits = (d, beta) => targetLaw(registry.createTarget(`bits:d=${d},beta=${beta}`));
const withChance = (d, up) => bits(d, Math.log(up / (1 - up)) / 2);

/** The whole transport problem, over all pairs of states, in integer units of mass. */
function byLinearProgram(highs, supply, demand, states = allStates(Math.log2(supply.length))) {
  const costs = states.flatMap((x, i) =>
    states.map((y, j) => `${hammingDistance(x, y)} m${i}_${j}`),
  );
  const rows = states.flatMap((_, i) => [
    `${states.map((_, j) => `m${i}_${j}`).join(' + ')} = ${supply[i]}`,
    `${states.map((_, j) => `m${j}_${i}`).join(' + ')} = ${demand[i]}`,
  ]);
  const solution = highs.solve(
    `Minimize\n${costs.join('\n + ')}\nSubject To\n${rows.join('\n')}\nEnd`,
  );
  expect(solution.Status).toBe('Optimal');
  return solution.ObjectiveValue;
}

describe('wasserstein', () => {
  test('equals a linear program on categorical variables', async () => {
    const highs = await loadHighs();
    const sizes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(sizes, fc.nat(), fc.constantFrom(3, 400), (sizes, seed, mass) => {
      const [states, random] = [statesOf(sizes), Random.fromSeed(seed)];
      const [supply, demand] = [0, 1].map(() => {
        const counts = states.map(() => 0);
        for (let k = 0; k < mass; k++) counts[Math.floor(random.uniform() ** 2 * states.length)]++;
        return random.spin() > 0 ? counts : counts.reverse();
      });
      const [p, q] = [supply, demand].map((counts) => Float64Array.from(counts, (n) => n / mass));
      const expected = byLinearProgram(highs, supply, demand, states) / mass;
      expectNear(wasserstein(p, q, sizes), expected, 1e-10, 1e-13);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('equals a linear program on random laws, dense and sparse', async () => {
    const highs = await loadHighs();
    const MASS = 5000;
    const property = fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.nat(),
      fc.constantFrom(1, 5, 50),
      (d, seed, lump) => {
        const random = Random.fromSeed(seed);
        const draw = () => {
          const units = new Array(2 ** d).fill(0);
          for (let left = MASS; left > 0;) {
            const share = Math.min(left, 1 + random.below(lump * lump));
            units[random.below(2 ** d)] += share;
            left -= share;
          }
          return units;
        };
        const [supply, demand] = [draw(), draw()];
        const [p, q] = [supply, demand].map((units) => units.map((count) => count / MASS));
        expectNear(wasserstein(p, q), byLinearProgram(highs, supply, demand) / MASS, 1e-9, 1e-12);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 30 });
  });

  test('is the sum of the differences of the marginals between product laws', () => {
    expectNear(wasserstein(withChance(10, 0.3), withChance(10, 0.6)), 3, 1e-12);
    expectNear(wasserstein(bits(9, 20), bits(9, -20)), 9, 1e-12);
    expectNear(wasserstein(withChance(16, 0.45), withChance(16, 0.5)), 0.8, 1e-10);
    expect(wasserstein(bits(5, 1), bits(5, 1))).toBe(0);
  });

  test.each([
    [[0.5, 0.25, 0.25], [0.5, 0.25, 0.25], /2\^d entries/],
    [{ length: 2 ** 17 }, { length: 2 ** 17 }, /at most 16/],
    [[0.5, 0.5], [1, 0, 0, 0], /have 2 and 4/],
    [[0.5, 0.5], [2, 1], /second law sums to 3/],
    [[NaN, 1], [0, 1], /Entry 0 of the first law is NaN/],
    [[0, 1], [1.5, -0.5], /Entry 1 of the second law is -0.5/],
  ])('refuses what is not two laws on one cube (%#)', (p, q, message) => {
    expect(() => wasserstein(p, q)).toThrow(message);
  });
});

test('total variation is half the sum of the differences', () => {
  expect(totalVariation([0.5, 0.25, 0.25], [0, 0.25, 0.75])).toBe(0.5);
});

describe('the contraction coefficient', () => {
  test('is the worst ratio over all pairs of states', () => {
    const states = allStates(3);
    for (const { kernel, score, eta } of [...everyKernel(0.4), ...everyKernel(5)]) {
      const cell = build(randomTarget(3, 4), kernel, score, eta);
      const rows = transitionMatrix(...cell).to2DArray();
      const ratios = states.flatMap((x, i) =>
        states.slice(0, i).map((y, j) => wasserstein(rows[i], rows[j]) / hammingDistance(x, y)),
      );
      expectNear(
        analyzeKernel(...cell, { contraction: true }).contraction,
        Math.max(...ratios),
        1e-11,
        0,
        kernel,
      );
    }
  });

  test('of DUPS on the uniform target is (1 − 2σ(−2/η))²', () => {
    const result = analyzeKernel(...build('bits:d=5,beta=0', 'dups', 'stein', 0.7), {
      contraction: true,
    });
    expectNear(result.contraction, (1 - 2 * sigmoid(-2 / 0.7)) ** 2, 1e-12);
  });
});
