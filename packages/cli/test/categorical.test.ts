import { stateSpace } from '@cubewalk/core';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, inspect, logZ, optimize, sample } from '@cubewalk/node';
import { describe, expect, test } from 'vitest';
import { randomTables, randomValues, statesOf } from '../../../test-support/categorical.js';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { publicModel, scratchFolder } from '../../../test-support/files.js';
import { BIF } from '../../targets/test/samples.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function exactMarginals({ cardinalities, logProb }) {
  const states = statesOf(cardinalities);
  const mass = (some) => sum(some.map((x) => Math.exp(logProb(x))));
  return cardinalities.flatMap((size, i) =>
    Array.from({ length: size }, (_, k) => mass(states.filter((x) => x[i] === k)) / mass(states)),
  );
}

function expectMarginals({ marginals, standardErrors }, exact) {
  expect(marginals).toHaveLength(exact.length);
  exact.forEach((p, k) =>
    expect(Math.abs(marginals[k] - p), `entry ${k}`).toBeLessThanOrEqual(
      5 * standardErrors[k] + 1e-12,
    ),
  );
}

function folderWith(files) {
  const cwd = scratchFolder();
  for (const name in files) writeFileSync(join(cwd, name), files[name]);
  return { cwd, read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding) };
}

describe.each([
  ['a black box', randomValues([3, 1, 2, 4])],
  ['pair tables', randomTables([4, 2, 3])],
])('on %s', (_, target) => {
  const exact = exactMarginals(target);

  test.each(['gibbs', 'gibbs-sweep', 'glauber-dynamics', 'dmala', 'dmaps', 'gwg'])(
    '%s finds the marginals, also with tempering',
    async (kernel) => {
      const options = { kernel, score: /^(d|gwg)/.test(kernel) ? 'glauber' : undefined, seed: 1 };
      expectMarginals(await sample(target, { ...options, draws: 8000 }), exact);
      expectMarginals(
        await sample(target, { ...options, draws: 1500, thin: 2, tempering: true }),
        exact,
      );
    },
  );

  test('enumeration gives the marginals and the best state', async () => {
    const { marginals } = await inspect(target);
    exact.forEach((p, k) => expect(marginals[k]).toBeCloseTo(p, 12));
    const best = Math.max(...statesOf(target.cardinalities).map(target.logProb));
    expect(target.logProb(Int8Array.from((await optimize(target)).state))).toBe(best);
  });
});

test('log Z and the best state of a Potts ring are those of its transfer matrix', async () => {
  const [n, q, J] = [40, 4, 1.3];
  const ring = (coupling) => `potts:rows=1,cols=${n},q=${q},J=${coupling},periodic=true`;
  const exact = Math.log((Math.exp(J) + q - 1) ** n + (q - 1) * (Math.exp(J) - 1) ** n);
  const estimate = await logZ(ring(J), { seed: 1, method: 'stepping-stones' });
  expect(Math.abs(estimate.logZ - exact)).toBeLessThan(5 * estimate.standardError);
  expect(estimate.standardError).toBeLessThan(0.1);
  expect(await logZ(ring(J))).toMatchObject({
    method: 'elimination',
    logZ: expect.closeTo(exact, 10),
  });
  expect((await optimize(ring(J), { seed: 1, method: 'annealing' })).objective).toBeCloseTo(
    n * J,
    9,
  );
});

test('a network with zeros is sampled by names, and its draws hold them', async () => {
  const { cwd, read } = folderWith({ 'lawn.bif': BIF });
  const result = await json('sample lawn.bif --clamp lawn=wet --seed 1 --draws 4000 --out d.csv', {
    cwd,
  });
  expect(result).toMatchObject({
    vartype: 'categorical',
    values: [
      ['clear', 'grey', 'rain'],
      ['on', 'off'],
      ['wet', 'dry'],
    ],
  });
  expect(result.probabilities.flat()).toEqual(result.marginals);
  const joint = [
    [0.045, 0],
    [0.0285, 0.054],
    [0.02, 0.144],
  ];
  const total = sum(joint.flat());
  const masses = [
    ...joint.map(sum),
    ...[0, 1].map((k) => sum(joint.map((row) => row[k]))),
    total,
    0,
  ];
  expectMarginals(
    result,
    masses.map((mass) => mass / total),
  );
  const rows = read('d.csv').trim().split('\n');
  expect(rows[0]).toBe('chain,draw,feasible,sky,hose,lawn');
  const feasible = rows.slice(1).filter((row) => row.split(',')[2] === '1');
  expect(feasible.filter((row) => row.includes('clear,off'))).toEqual([]);
  expect(feasible.filter((row) => row.includes('rain')).length / feasible.length).toBeCloseTo(
    result.marginals[2],
    12,
  );
  expect((await json('logz lawn.bif --clamp lawn=wet', { cwd })).logZ).toBeCloseTo(
    Math.log(total),
    12,
  );
});

test.for(['', '--tempering', '--kernel dmaps'])(
  'threads and a checkpoint leave the bytes as they are: %s',
  async (flags) => {
    const { cwd, read } = folderWith({});
    const run = `sample potts:rows=5,cols=5,q=5,J=0.9 --clamp 3=4 --chains 6 --draws 3000 --thin 2 --seed 3 --json ${flags}`;
    const whole = await cubewalk(`${run} --threads 1 --out a.npy`, { cwd });
    await cubewalk(`${run} --threads 2 --out b.npy --checkpoint c --time-limit 0.6`, { cwd });
    const resumed = await cubewalk(`${run} --threads 2 --out b.npy --checkpoint c`, { cwd });
    expect(JSON.parse(resumed.stdout)).toEqual(JSON.parse(whole.stdout));
    expect(read('b.npy', 'latin1')).toBe(read('a.npy', 'latin1'));
    const draws = Buffer.from(read('a.npy', 'latin1'), 'latin1').subarray(-6 * 3000 * 25);
    const share = draws.filter((value, k) => k % 25 === 7 && value === 2).length / (6 * 3000);
    expect(share).toBeCloseTo(JSON.parse(whole.stdout).probabilities[7][2], 12);
  },
);

test('a plugin for two values is refused by name on a categorical model', async () => {
  const { cwd } = folderWith({
    'old.mjs': `export default { name: 'old',
      scores: { flat: { summary: '', create: () => (x, out) => out.fill(0) } },
      kernels: { noise: { summary: '', create: () => ({ v: { flipLogits: (x, out) => out.fill(0) } }) } } };`,
  });
  const run = 'sample potts:rows=2,cols=2,q=3,J=1 --plugin old.mjs --kernel';
  expect(await refusal(`${run} noise`, { cwd })).toMatch(/"noise" is for variables of two values/);
  expect(await refusal(`${run} dmala --score flat`, { cwd })).toMatch(
    /"flat" is for variables of two values/,
  );
});

test('hiv-p7 comes within 0.01 of the frequencies to which it was fitted', async (context) => {
  const path = (name) => publicModel(context, `potts/hiv-p7.${name}`, 'benchmarks');
  const fitted = JSON.parse(readFileSync(path('frequencies.json'), 'utf8'));
  const { marginals, warnings } = await sample(path('uai.gz'), { seed: 1, draws: 30_000 });
  expect([marginals.length, warnings]).toEqual([fitted.length, []]);
  expect(Math.max(...fitted.map((p, k) => Math.abs(p - marginals[k])))).toBeLessThan(0.01);
});

test('a numeral in text is a name where a value has that name', async () => {
  const { cwd, read } = folderWith({
    'die.bif':
      'variable die { type discrete [3] { 1, 2, "3, 4" }; } variable b { type discrete [2] { y, n }; } probability (die) { table .5 .3 .2; } probability (b) { table .5 .5; }',
    e: '1 die 1',
    start: '"3, 4",n',
    'stay.mjs': `export default { name: 's', kernels: { stay: { summary: '', categorical: true,
      create: () => ({ v: { sample: (x, _, out) => out.set(x), logProb: () => 0 } }) } } };`,
  });
  expect((await json('logz die.bif --evidence e', { cwd })).logZ).toBeCloseTo(Math.log(0.5), 12);
  const quoted = await json(['marginals', 'die.bif', '--clamp', 'die="3, 4"', '--out', 'm.MAR'], {
    cwd,
  });
  expect(quoted.logZ).toBeCloseTo(Math.log(0.2), 12);
  expect(read('m.MAR')).toBe('MAR\n2 3 0 0 1 2 0.5 0.5\n');
  const stay = 'sample die.bif --plugin stay.mjs --kernel stay --warmup 0 --init';
  expect((await json(`${stay} 1,y`, { cwd })).marginals).toEqual([1, 0, 0, 1, 0]);
  expect((await json(`${stay} start`, { cwd })).marginals).toEqual([0, 0, 1, 0, 1]);
});

test('a score or kernel for values alone is refused on a model that runs as spins', async () => {
  const create = (target) => (x, out) =>
    x.forEach((_, i) => [0, 1].forEach((k) => (out[stateSpace(target).offset(i) + k] = k)));
  const visit = () => ({ schedule: 'sweep', valueLogits: (state, i, out) => state.gains(i, out) });
  const entry = { summary: '', categorical: true };
  const plugins = [
    {
      name: 'mine',
      scores: { each: { ...entry, create } },
      kernels: { visit: { ...entry, create: visit } },
    },
  ];
  for (const choice of [{ kernel: 'dula', eta: 1, score: 'each' }, { kernel: 'visit' }]) {
    const run = sample('potts:rows=2,cols=2,q=2,J=1', { plugins, ...choice });
    await expect(run).rejects.toThrow(/runs as spins/);
  }
  expect((await check({ plugins, kernel: ['visit'] })).passed).toBe(true);
});
