// The clock here is a count of calls, each of which stands for 20 ms.
import * as inference from '@cubewalk/inference';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { json, start } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';

function slowModel(members = () => ({})) {
  const clock = { seconds: 0 };
  const now = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * clock.seconds);
  onTestFinished(() => now.mockRestore());
  const slowly = (value) => ((clock.seconds += 0.02), value);
  const logProb = (x) => slowly(0.3 * x.reduce((sum, value) => sum + value, 0));
  return { clock, target: { dimension: 200, logProb, ...members(slowly) } };
}

test.for([
  ['sample', {}],
  ['sample', { draws: 10 }],
  ['sample', { kernel: 'dmala' }],
  ['sample', { kernel: 'gwg' }],
  ['sample', { tempering: true }],
  ['marginals', {}],
  ['logZ', {}],
  ['optimize', {}],
  ['compare', {}],
])('%s with %j keeps a time limit that is shorter than a step', async ([question, options]) => {
  for (const members of [{}, { cardinalities: Array(200).fill(3) }]) {
    const { clock, target } = slowModel(() => members);
    await inference[question](target, { ...options, timeLimit: 1, seed: 1 });
    expect(clock.seconds).toBeGreaterThan(0.5);
    expect(clock.seconds).toBeLessThan(1.4);
  }
});

test('so does a slow gradient, with many chains', async () => {
  const { clock, target } = slowModel((slowly) => ({
    gradient: (x, out) => slowly(out.fill(0.3)),
  }));
  await inference.sample(target, { kernel: 'dula', eta: 1, chains: 500, timeLimit: 1 });
  expect(clock.seconds).toBeLessThan(1.2);
});

test('the step that is cut leaves no trace: the draws are the first of a longer run', async () => {
  const { target } = slowModel();
  const options = { chains: 1, warmup: 0, seed: 1, traces: true };
  const cut = await inference.sample(target, { ...options, draws: 100, timeLimit: 9 });
  expect(cut).toMatchObject({ complete: false, draws: 2 });
  const whole = await inference.sample(target, { ...options, draws: 2 });
  expect(cut.traces).toEqual(whole.traces);
});

test.for(['sample --threads 1', 'sample --chains 1', 'logz'])(
  'Ctrl-C is heard within a step that would last an hour: %s',
  async (command) => {
    const cwd = scratchFolder();
    writeFileSync(
      join(cwd, 'slow.mjs'),
      `import { writeFileSync } from 'node:fs';
       let calls = 0;
       export default { dimension: 200_000, logProb(x) {
         if (++calls === 22) writeFileSync('begun', '');
         Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
         return x[0];
       } };`,
    );
    const { child, ended } = start(`${command} slow.mjs --json`, { cwd });
    await vi.waitUntil(() => existsSync(join(cwd, 'begun')), { timeout: 120_000 });
    child.kill('SIGINT');
    const { status, stdout } = await ended;
    expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 130, complete: false });
  },
);

test('a slow module moves to a thread, or stays where it must, with the same draws', async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'model.mjs'),
    `import { writeFileSync } from 'node:fs';
     import { isMainThread } from 'node:worker_threads';
     const { CASE } = process.env;
     if (!isMainThread) writeFileSync(CASE, '');
     if (!isMainThread && CASE === 'stays') throw new Error('not in a thread');
     let calls = 0;
     performance.now = () => (CASE === 'quick' ? calls / 1000 : 20 * calls);
     export default { dimension: 50, logProb: (x) => (calls++, 0.4 * x[0] * x[1] + 0.2 * x[7]) };`,
  );
  const cases = ['quick', 'moves', 'stays'];
  const results = [];
  for (const CASE of cases)
    results.push(
      await json('sample model.mjs --draws 5 --threads 1 --seed 1', { cwd, env: { CASE } }),
    );
  expect(results).toEqual(cases.map(() => results[0]));
  expect(cases.filter((name) => existsSync(join(cwd, name)))).toEqual(['moves', 'stays']);
});
