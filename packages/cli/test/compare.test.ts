import { compareKernels } from '@cubewalk/cli';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, refusal } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';
import { builtIns } from '../../../test-support/registry.js';

function module(source) {
  const path = join(scratchFolder(), 'module.mjs');
  writeFileSync(path, `export default ${source}`);
  return path;
}

test("by default every kernel that can run does, a plugin's too", async () => {
  const plugin = module(`{ name: 'mine', kernels: { barker: { summary: '', create: () =>
    ({ schedule: 'sweep', exact: true, flipLogit: (state, site) => state.flipGain(site) }) } } }`);
  const { results, absent } = await json(`compare sk:d=6 --plugin ${plugin} --time-limit 3`);
  const byName = Object.fromEntries(results.map((result) => [result.kernel, result]));
  expect(absent).toEqual([{ kernel: 'block-gibbs', reason: expect.stringMatching(/hidden/) }]);
  expect(byName.barker).toMatchObject({ exact: true, score: null, eta: null });
  expect(byName.dups).toMatchObject({ exact: false, score: 'glauber' });
  expect(results).toHaveLength(builtIns.names('kernels').length);
});

test('independent draws are worth one each, however far the run was thinned', async () => {
  const { results } = await compareKernels({
    ...{ target: 'ising:rows=4,cols=4,J=0,h=0.2', kernel: ['gibbs-sweep'] },
    ...{ timeLimit: 1.5, seed: 1 },
  });
  expect(results[0].evaluationsPerStep).toBe(16);
  // An ESS of some thousands is good to about 5%.
  expect(Math.abs(16 * results[0].essPerEvaluation - 1)).toBeLessThan(0.25);
});

test('chains that are caught in two modes give no winner', async () => {
  const request = { target: 'curie-weiss:d=32,beta=1', kernel: ['gibbs-sweep'], timeLimit: 0.3 };
  expect(await compareKernels(request)).toMatchObject({
    winner: null,
    results: [{ converged: false }],
  });
});

test('what cannot run is refused where it is asked for', async () => {
  expect(await refusal('compare sk:d=6 --kernel gibbs,block-gibbs')).toMatch(/no hidden layer/);
  const scoreOnly = module('{ dimension: 3, gradient: (x, out) => out.fill(0.1) }');
  expect(await refusal(`compare ${scoreOnly}`)).toMatch(/Give --eta/);
});
