import { definePlugin, InputError } from '@cubewalk/core';
import { analyze, inspect, logZ, optimize, sample } from '@cubewalk/inference';
import { dups, gibbsSweep } from '@cubewalk/kernels';
import { ising, pairwise } from '@cubewalk/targets';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { openBrowser, openPage } from '../../../test-support/browser.js';
import { project } from '../../../test-support/typescript.js';

const lattice = ising({ rows: 2, cols: 2, J: 0.3 });

test('draws and traces are in the values of the model, with fixed variables in place', async () => {
  const target = pairwise({ fields: [0.5, -1, 0], labels: ['a', 'b', 'c'], vartype: 'binary' });
  const draws = [[], []];
  const { marginals, traces } = await sample(target, {
    ...{ seed: 1, chains: 2, draws: 30, clamp: { b: 1 }, init: [[0, 1, 1]], traces: true },
    onDraw: (state, chain) => draws[chain].push([...state]),
  });
  expect(marginals).toEqual(
    [0, 1, 2].map((i) => draws.flat().filter((x) => x[i] === 1).length / 60),
  );
  expect(new Set(draws.flat(2))).toEqual(new Set([0, 1]));
  expect(traces.chains.map(({ lastState }) => [...lastState])).toEqual(draws.map((own) => own[29]));
});

test("a plugin object's kernel is analysed beside the built-ins", async () => {
  const takes = { score: true, eta: 'required' };
  const plugin = definePlugin({
    name: 'mine',
    kernels: { again: { summary: '', takes, create: dups } },
  });
  const { results } = await analyze(lattice, { plugins: [plugin], kernel: ['again', 'dups'] });
  expect({ ...results[0], kernel: 'dups' }).toEqual(results[1]);
});

test('a signal ends a run with what it has, and an analysis with an error', async () => {
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === 'sampling' && stop.abort();
  const { signal } = stop;
  const run = await sample(lattice, { draws: 1e7, warmup: 0, signal, onProgress });
  expect(run.complete).toBe(false);
  expect(run.draws).toBeGreaterThan(0);
  await expect(analyze(lattice, { signal })).rejects.toMatchObject({ name: 'AbortError' });
});

test.for([
  [sample, { chain: 2 }, 'Did you mean "chains"'],
  [sample, { chains: '2' }, 'Option "chains" must be an integer of at least 1, but is "2".'],
  [sample, { tempering: 'no' }, 'true or false'],
  [sample, { init: 'sprad' }, 'Did you mean "spread"'],
  [sample, { init: [[1, 0, 1, 1]] }, 'Initial state 0: variable "1" is 0'],
  [sample, { kernel: gibbsSweep({ target: lattice }) }, 'comes from a plugin'],
  [sample, { threads: 2 }, '@cubewalk/node'],
  [sample, { plugins: ['./mine.ts'] }, 'a plugin object'],
  [logZ, { method: 'stones' }, 'Unknown method'],
  [logZ, { draws: 5 }, 'Unknown option "draws"'],
  [optimize, { timeLimit: NaN }, 'above 0, but is NaN'],
  [analyze, { eta: [0.5, -1] }, 'but is [0.5, -1]'],
  [inspect, { clamp: ['a', 1] }, 'values by name'],
  [inspect, 7, 'must be an object'],
])('%o refuses %o', async ([call, options, message]) => {
  const error = await call(lattice, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test.for([
  [undefined, 'is not a target'],
  [{ logProb: () => 0 }, 'The dimension of'],
  [{ name: 'mine', logProb: () => 0 }, 'The dimension of'],
  ['graph.txt', '@cubewalk/node'],
])('%o is no target', async ([target, message]) => {
  await expect(sample(target)).rejects.toThrow(message);
});

test('a browser gives the same answers', async (context) => {
  const browser = await openBrowser(context);
  const cwd = project({
    'main.js': `import * as inference from '@cubewalk/inference';
      window.ask = (call, target, options) => inference[call](target, options);`,
  });
  const output = { file: join(cwd, 'page.js'), format: 'iife' };
  await build({ input: join(cwd, 'main.js'), platform: 'browser', output, logLevel: 'silent' });
  writeFileSync(join(cwd, 'page.html'), '<meta charset="utf-8"><script src="page.js"></script>');
  const { page, errors } = await openPage(browser, pathToFileURL(join(cwd, 'page.html')));
  const ask = (...words) => page.evaluate((args) => window.ask(...args), words);

  const spec = 'ising:rows=2,cols=3,J=0.3';
  expect((await ask('sample', spec, { seed: 1 })).marginals).toEqual(
    (await sample(spec, { seed: 1 })).marginals,
  );
  // The last bit of exp and log is up to the engine.
  expect((await ask('logZ', spec)).logZ).toBeCloseTo((await logZ(spec)).logZ, 12);
  const [there, here] = await Promise.all([ask('analyze', spec), analyze(spec)]);
  expect(there.results[3].relaxationTime).toBeCloseTo(here.results[3].relaxationTime, 9);
  expect(errors).toEqual([]);
});
