// Each command, against its call on a target object.
import * as inference from '@cubewalk/inference';
import * as node from '@cubewalk/node';
import { reproduce } from '@cubewalk/paper';
import { ising, mixture, sk } from '@cubewalk/targets';
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { json } from '../../../test-support/cli.js';
import { project } from '../../../test-support/typescript.js';

const asJson = (result) => JSON.parse(JSON.stringify(result));

const LATTICE = ['ising:rows=5,cols=5,J=0.3', ising({ rows: 5, cols: 5, J: 0.3 })];
const GLASS = ['sk:d=6,beta=2', sk({ d: 6, beta: 2 })];
const MIXTURE = ['mixture:d=6,beta=0.4', mixture({ d: 6, beta: 0.4 })];

test.for([
  ['sample', '', LATTICE, {}],
  ['sample', '--kernel dmaps --temperature 2', MIXTURE, { kernel: 'dmaps', temperature: 2 }],
  [
    'sample',
    '--tempering --draws 50 --clamp 1=-1',
    GLASS,
    { tempering: true, draws: 50, clamp: { 1: -1 } },
  ],
  ['logZ', '--runs 2', LATTICE, { runs: 2 }],
  ['logZ', '', MIXTURE, {}],
  ['optimize', '--chains 2', LATTICE, { chains: 2 }],
  ['optimize', '', GLASS, {}],
  ['analyze', '--eta none,0.4 --bounds', GLASS, { eta: [null, 0.4], bounds: true }],
  ['inspect', '--clamp 0=1', GLASS, { clamp: [['0', 1]] }],
])('%s %s', async ([call, flags, [spec, target], own]) => {
  const options = { ...own, seed: 3 };
  const printed = json(`${call.toLowerCase()} ${spec} ${flags} --seed 3`);
  const named = { ...target, name: spec };
  expect(asJson(await inference[call](named, options))).toEqual(await printed);
  expect(asJson(await node[call](named, { ...options, threads: 2 }))).toEqual(await printed);
});

test('compare, on a clock that counts the calls of log p', async () => {
  const cwd = project({
    'model.mjs': `let calls = 0;
      performance.now = () => calls / 16;
      export default { dimension: 4, name: 'model.mjs', logProb: (x) => (calls++, 0.3 * x[0] * x[1] + 0.2 * x[3]) };`,
    'call.mjs': `import { compare } from '@cubewalk/inference';
      import target from './model.mjs';
      console.log(JSON.stringify(await compare(target, { kernel: ['gibbs', 'dmala', 'dula'], seed: 3 })));`,
  });
  const printed = await json('compare model.mjs --kernel gibbs,dmala,dula --seed 3', { cwd });
  expect(printed.results.map(({ essPerSecond }) => essPerSecond > 0)).toEqual([true, true, true]);
  expect(JSON.parse(execFileSync(process.execPath, ['call.mjs'], { cwd }))).toEqual(printed);
});

test('check and list', async () => {
  const cwd = project({
    'model.mjs':
      'export default { dimension: 3, logProb: (x) => x[0] * x[1], gradient: (x, out) => out.set([x[1], x[0], 0]) };',
    'plugin.mjs': `import model from './model.mjs';
      export default { name: 'mine', targets: { pair: { summary: 'two spins', create: () => model } } };`,
  });
  const [target, plugin] = await Promise.all(
    ['model', 'plugin'].map(async (name) => (await import(`${cwd}/${name}.mjs`)).default),
  );
  const targets = [{ ...target, name: 'model.mjs' }];
  for (const { check, list } of [inference, node]) {
    expect(await check({ targets, seed: 3 })).toEqual(
      await json('check model.mjs --seed 3', { cwd }),
    );
    expect(asJson(await list({ plugins: [plugin] }))).toEqual(
      await json('list --plugin plugin.mjs', { cwd }),
    );
  }
});

test('reproduce', async () => {
  const printed = json('reproduce --eta 0.5 --threads 1');
  expect(asJson(await reproduce({ eta: [0.5], threads: 1 }))).toEqual(await printed);
});
