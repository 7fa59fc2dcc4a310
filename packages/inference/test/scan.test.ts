import { stateSpace } from '@cubewalk/core';
import { marginals, sample, scan } from '@cubewalk/inference';
import { withRungsAt } from '@cubewalk/kernels/internal';
import { ising, potts, sk } from '@cubewalk/targets';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { reference } from '../../../test-support/files.js';
import { planted } from '../../../test-support/planted.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const observe = { same: (x) => x[1] === x[2] };

/** The definitions, by a sum over the states that `keeps`. */
function byDefinition(target, temperature, keeps = () => true) {
  const [space, d] = [stateSpace(target), target.dimension];
  const states = Array.from({ length: space.size }, (_, k) => space.stateAt(k, new Int8Array(d)))
    .filter((x) => keeps(x) && (target.isFeasible?.(x) ?? true))
    .map((x) => {
      const q = space.maxCardinality;
      const most = Math.max(...[...Array(q).keys()].map((k) => x.filter((v) => v === k).length));
      const m = space.isCategorical ? ((q * most) / d - 1) / (q - 1) : sum(x) / d;
      return {
        x,
        m,
        energy: -target.logProb(x),
        weight: Math.exp(target.logProb(x) / temperature),
      };
    });
  const mean = (f) => sum(states.map((s) => s.weight * f(s))) / sum(states.map((s) => s.weight));
  const [energy, absM, m2] = [(s) => s.energy, (s) => Math.abs(s.m), (s) => s.m ** 2].map(mean);
  return {
    energy: energy / d,
    specificHeat: mean((s) => (s.energy - energy) ** 2) / d / temperature ** 2,
    absMagnetization: absM,
    susceptibility: (d * (m2 - absM ** 2)) / temperature,
    binder: 1 - mean((s) => s.m ** 4) / (3 * m2 ** 2),
    same: mean((s) => Number(observe.same(s.x))),
  };
}

function expectWithin(observables, truth, errors = 4, slack = 1e-10) {
  for (const [name, value] of Object.entries(truth)) {
    const { mean, standardError } = observables[name];
    expect(standardError, name).not.toBeNull();
    expect(Math.abs(mean - value), name).toBeLessThanOrEqual(errors * standardError + slack);
  }
}

const CONSTRAINED = {
  dimension: 6,
  logProb: (x) => 0.5 * x[0] * x[1] * x[2] + 0.3 * x[3] - (x[4] > 0 && x[5] > 0 ? 2 : 0),
  isFeasible: (x) => x[4] < 0 || x[5] < 0,
};

describe.each([
  ['a glass', sk({ d: 10 }), {}, ['sweeps', 'tempering', 'clusters', 'langevin']],
  ['clamped spins', ising({ rows: 3, cols: 3, J: 0.4, h: 0.1 }), { 0: 1 }, ['clusters']],
  [
    'a clamped Potts model',
    potts({ rows: 2, cols: 3, q: 3, J: 1 }),
    { 0: 2 },
    ['clusters', 'tempering'],
  ],
  ['a model with a hard constraint', CONSTRAINED, {}, ['sweeps', 'tempering']],
])('on %s', (_name, target, clamp, methods) => {
  const temperature = [1.5, 0.8, 3];
  const keeps = (x) => Object.entries(clamp).every(([site, value]) => x[site] === value);
  const truths = temperature.map((each) => byDefinition(target, each, keeps));

  test('the default is exact', async () => {
    const { exact, results } = await scan(target, { temperature, clamp, observe });
    expect(exact).toBe(true);
    results.forEach(({ observables }, k) => expectWithin(observables, truths[k], 0));
  });

  test.each(methods)('%s agree with the definitions', async (method) => {
    const options = { temperature, clamp, observe, method, draws: 1500, seed: 1 };
    const { results, warnings } = await scan(target, options);
    expect(warnings).toEqual([]);
    expect(results.map((point) => point.temperature)).toEqual(temperature);
    results.forEach(({ observables }, k) => expectWithin(observables, truths[k]));
  });
});

test('an exchangeable model is summed by its magnetisation', async () => {
  const target = 'curie-weiss:d=12,beta=0.1';
  const [byCount, byState] = await Promise.all(
    [{}, observe].map((own) => scan(target, { temperature: 1.3, observe: own })),
  );
  for (const [name, { mean }] of Object.entries(byCount.results[0].observables))
    expect(mean).toBeCloseTo(byState.results[0].observables[name].mean, 11);
  expect((await scan('curie-weiss:d=300,beta=0.01', { temperature: 1 })).exact).toBe(true);
});

test.each([
  [0, 'clusters'],
  [1, 'elimination'],
])('a narrow model has its energy and specific heat by elimination', async (frustrated, method) => {
  // A ring, whose Z is (2 cosh βJ)^d + (2 sinh βJ)^d, is frustrated where d is odd and J negative.
  const [d, J] = [31, frustrated ? -1 : 1];
  const target = ising({ rows: 1, cols: d, J, periodic: true });
  const result = await scan(target, { temperature: [0.7, 2], draws: 600, seed: 1 });
  expect(result).toMatchObject({ method, warnings: [] });
  for (const { temperature, observables } of result.results) {
    const t = Math.tanh(J / temperature);
    const first = (t + t ** (d - 1)) / (1 + t ** d);
    const second = (1 + (d - 1) * (t ** 2 + t ** (d - 2)) + t ** d) / (1 + t ** d);
    const specificHeat = (second - d * first ** 2) / temperature ** 2;
    expectWithin(observables, { energy: -J * first, specificHeat }, 1, 0);
    expect(observables.specificHeat.standardError).toBeLessThan(1e-6);
  }
});

test("a torus matches Kaufman's closed form", async () => {
  const rows = reference('thermodynamics');
  for (const target of new Set(rows.map((row) => row.target))) {
    const own = rows.filter((row) => row.target === target);
    const temperature = own.map((row) => row.temperature);
    const result = await scan(target, { temperature, draws: 2000, seed: 1 });
    expect(result).toMatchObject({ method: 'clusters', kernel: 'wolff', warnings: [] });
    own.forEach(({ energy, specificHeat }, k) =>
      expectWithin(result.results[k].observables, { energy, specificHeat }, 4, 5e-5),
    );
  }
});

test('the 95% intervals of the specific heat cover it in 88 to 99 of 100 seeds', async () => {
  const { target, temperature, specificHeat } = reference('thermodynamics')[2];
  let covered = 0;
  for (let seed = 0; seed < 100; seed++) {
    const { results } = await scan(target, { temperature, method: 'clusters', draws: 500, seed });
    const { mean, standardError } = results[0].observables.specificHeat;
    covered += Number(Math.abs(mean - specificHeat) <= 1.96 * standardError);
  }
  expect(covered).toBeGreaterThanOrEqual(88);
  expect(covered).toBeLessThanOrEqual(99);
});

test('a glass gets sweeps while it is hot, and one ladder once it is cold', async () => {
  const methodAt = async (temperature) =>
    (await scan(sk({ d: 60 }), { temperature, draws: 50, seed: 1 })).method;
  expect([await methodAt([3, 4]), await methodAt([0.2, 4])]).toEqual(['sweeps', 'tempering']);
});

test('below a first-order transition, the disordered phase does not pass for the answer', async () => {
  const { blackBox, track, exactAt } = planted(500, 0.06);
  const options = { temperature: [0.75, 1.48], draws: 100, seed: 1 };
  const { method, results } = await scan({ ...blackBox, track }, options);
  expect(method).toBe('sweeps');
  expect(exactAt(1.48).energy).toBeLessThan(-0.8);
  expect(results[1].warnings).toEqual([expect.stringContaining('The chains disagree')]);
});

test('a large black box is scanned along its gradient', async () => {
  const { blackBox, exactAt } = planted(260, 1);
  const result = await scan(blackBox, { temperature: [4, 8], draws: 150, seed: 1 });
  expect(result).toMatchObject({ method: 'langevin', kernel: 'dmala' });
  for (const { temperature, observables } of result.results)
    expectWithin(observables, { energy: exactAt(temperature).energy });
});

test('a ladder keeps the wanted rungs, and no gap grows by much', () => {
  expect(withRungsAt([0, 0.25, 0.5, 0.75, 1], [1, 0.5, 0.45])).toEqual([
    0, 0.225, 0.45, 0.5, 0.75, 1,
  ]);
});

test('only the temperatures that are in doubt get a warning', async () => {
  const options = { temperature: [0.1, 4], draws: 1000, seed: 1 };
  for (const method of ['sweeps', 'tempering']) {
    const { results, warnings } = await scan(sk({ d: 200 }), { ...options, method });
    expect(results.map((point) => point.warnings.length)).toEqual([1, 0]);
    expect(warnings).toEqual([`At T = 0.1: ${results[0].warnings[0]}`]);
  }
});

test('a frozen chain gives a warning, and no error bar of 0', async () => {
  const options = { temperature: 0.1, method: 'clusters', draws: 200, seed: 1 };
  const [point] = (await scan('ising:rows=8,cols=8,J=1', options)).results;
  expect(point.observables.specificHeat).toEqual({ mean: 0, standardError: null });
  expect(point.warnings[0]).toMatch(/the energy changed in 0/);
});

test('a stopped scan says that it has no estimate', async () => {
  const options = { temperature: [1, 2], signal: AbortSignal.abort() };
  for (const target of ['ising:rows=20,cols=20,J=1', 'sk:d=50']) {
    const { results, warnings } = await scan(target, options);
    expect(results[0].observables.energy).toEqual({ mean: null, standardError: null });
    expect(warnings[0]).toMatch(/At T = 1, 2: No draw was made/);
  }
});

test("a plugin's wolff is never taken for the built-in one", async () => {
  const stuck = { summary: '', create: () => ({ schedule: 'sweep', flipLogit: () => -Infinity }) };
  const plugins = [{ name: 'mine', kernels: { wolff: stuck } }];
  const options = { temperature: 3, plugins, draws: 20 };
  expect((await scan('ising:rows=30,cols=30,J=1', options)).kernel).toBe('swendsen-wang');
});

test('bad requests are refused', async () => {
  const target = 'sk:d=30';
  await expect(scan(target, {})).rejects.toThrow(/needs from 1 to 1000 temperatures/);
  await expect(scan(target, { temperature: [1, 0] })).rejects.toThrow(/above 0/);
  await expect(scan(target, { temperature: 1, method: 'exact' })).rejects.toThrow(/2\^20 states/);
  await expect(scan(target, { temperature: 1, observe: { energy: sum } })).rejects.toThrow(
    /"energy" has a name/,
  );
});

describe('cluster moves are offered where they help', () => {
  test('in the warning of a slow sweep', async () => {
    const warningOf = async (target) => (await sample(target, { draws: 60, seed: 1 })).warnings[0];
    expect(await warningOf('ising:rows=16,cols=16,J=0.5')).toMatch(/--kernel wolff/);
    expect(await warningOf('ising:rows=16,cols=16,J=0.1')).not.toMatch(/wolff|swendsen/);
    expect(await warningOf('sk:d=50,beta=4')).not.toMatch(/wolff|swendsen/);
  });

  test('and in marginals', async () => {
    const options = { method: 'sampling', timeLimit: 3, seed: 1 };
    const result = await marginals('ising:rows=8,cols=8,J=0.9,h=0.005', options);
    const exact = await marginals('ising:rows=8,cols=8,J=0.9,h=0.005');
    expect(result.kernel).toBe('swendsen-wang');
    expect(Math.abs(result.marginals[0] - exact.marginals[0])).toBeLessThan(
      4 * result.standardErrors[0],
    );
  });
});

test('a slow observable or log p cannot hold a scan far past its time limit', async () => {
  // The processor's time, which other programs do not stretch, and what the model's calls add to it.
  let added = 0;
  const now = () => added + process.cpuUsage().user / 1000;
  const clock = vi.spyOn(performance, 'now').mockImplementation(now);
  onTestFinished(() => clock.mockRestore());
  const slow = (x) => ((added += 5), x[0] * x[1]);
  const lattice = ising({ rows: 12, cols: 12, J: 1, periodic: true });
  const calls = [
    () => scan({ dimension: 40, logProb: slow }, { temperature: [1, 2], timeLimit: 10 }),
    () => scan(lattice, { temperature: [1, 2], timeLimit: 10, observe: { slow } }),
    () => sample(lattice, { timeLimit: 10, warmup: 5000, observe: { slow } }),
  ];
  for (const call of calls) {
    const began = now();
    await call();
    expect(now() - began).toBeGreaterThan(5000);
    expect(now() - began).toBeLessThan(12_000);
  }
});
