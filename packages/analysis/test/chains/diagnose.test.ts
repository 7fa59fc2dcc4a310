import { diagnose } from '@cubewalk/analysis/chains';
import { logProbTable, logSumExp, sample, spinSum, stateAt } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { builtIns } from '../../../../test-support/registry.js';

async function diagnosis(spec, options, choice = { kernel: 'gibbs-sweep' }) {
  const target = typeof spec === 'string' ? builtIns.createTarget(spec) : spec;
  const kernel = builtIns.createKernel(choice, target);
  return diagnose(target, await sample(target, kernel, options));
}

const overSeeds = (count, run) =>
  Promise.all(Array.from({ length: count }, (_, seed) => run(seed)));

test.for([{ kernel: 'gibbs-sweep' }, { kernel: 'dmaps', score: 'glauber', eta: 1.5 }])(
  '$kernel: 95% intervals cover the exact value 90 to 99% of the time',
  async (choice) => {
    const target = builtIns.createTarget('ising:rows=2,cols=3,J=0.4,h=0.1');
    const table = logProbTable(target);
    const logZ = logSumExp(table);
    const exact = (f) =>
      table.reduce(
        (sum, logProb, k) => sum + Math.exp(logProb - logZ) * f(stateAt(k, new Int8Array(6))),
        0,
      );
    const runs = await overSeeds(200, (seed) => diagnosis(target, { seed }, choice));
    const intervals = [
      [exact(target.logProb), ({ logProb }) => [logProb.mean, logProb.mcse]],
      [
        exact((x) => spinSum(x) / 6),
        ({ magnetization }) => [magnetization.mean, magnetization.mcse],
      ],
      ...[0, 4].map((i) => [
        exact((x) => Number(x[i] > 0)),
        (run) => [run.marginals[i], run.standardErrors[i]],
      ]),
    ];
    for (const [value, interval] of intervals) {
      const covered = runs
        .map(interval)
        .filter(([mean, error]) => Math.abs(mean - value) < 1.96 * error);
      expect(covered.length).toBeGreaterThanOrEqual(180);
      expect(covered.length).toBeLessThanOrEqual(198);
    }
  },
);

test('chains in two modes disagree for every seed', async () => {
  for (const { warnings, converged } of await overSeeds(50, (seed) =>
    diagnosis('curie-weiss:d=64,beta=0.015', { seed }),
  )) {
    expect(warnings.join()).toContain('The chains disagree');
    expect(converged).toBe(false);
  }
});

test('a lattice that mixes well warns for at most 2 seeds of 50', async () => {
  const runs = await overSeeds(50, (seed) => diagnosis('ising:rows=16,cols=16,J=0.2', { seed }));
  expect(runs.filter(({ warnings }) => warnings.length > 0).length).toBeLessThanOrEqual(2);
});

test('frozen modes are told apart where log p and the magnetisation are equal in both', async () => {
  const { logProb, magnetization, disagreement, warnings } = await diagnosis(
    'ising:rows=1,cols=2,J=-30',
    { seed: 1 },
  );
  expect(logProb).toMatchObject({
    mean: 30,
    essBulk: null,
    reason: 'every draw has the same value',
  });
  expect(magnetization.rhat).toBeNull();
  expect(disagreement).toEqual([1, 1]);
  expect(warnings).toEqual([expect.stringContaining('differ on 2 of 2 marginals')]);
});

test('the worst of many independent variables raises no alarm in a short run', async () => {
  const { warnings } = await diagnosis('bits:d=20000,beta=0.1', { seed: 1, draws: 30 });
  expect(warnings).toEqual([expect.stringContaining('Too few effective draws')]);
});

test.for([
  ['biased', 'bits:d=3,beta=0.1', {}, { kernel: 'dula', score: 'gibbs', eta: 3 }],
  ['Too few effective draws', 'bits:d=3,beta=0.1', { draws: 5 }, undefined],
  ['Every draw is the same state', 'curie-weiss:d=8,beta=5', { init: 'up' }, undefined],
  [
    'No move was accepted',
    'ising:rows=20,cols=20,J=1',
    { draws: 50 },
    { kernel: 'dmaps', score: 'glauber', eta: 100 },
  ],
  [
    'No draw met all hard constraints',
    { dimension: 2, logProb: () => 0, isFeasible: () => false },
    {},
    undefined,
  ],
])('warns: %s', async ([words, spec, options, choice]) => {
  const { warnings } = await diagnosis(spec, { seed: 1, ...options }, choice);
  expect(warnings.join()).toContain(words);
});
