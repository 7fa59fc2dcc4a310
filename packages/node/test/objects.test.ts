// Target and plugin objects, with what this package adds.
import { sample } from '@cubewalk/node';
import { clamp, ising, mixture, rbm } from '@cubewalk/targets';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openModel } from '../dist/model/open-model.js';
import { scratchFolder } from '../../../test-support/files.js';

const lattice = ising({ rows: 3, cols: 3, J: 0.31, h: 0.07 });

/** The result, the notes, and how many threads were started. */
async function watchedSample(target, options) {
  const [notes, onThread] = [[], vi.fn()];
  process.on('worker', onThread);
  const result = await sample(target, {
    seed: 1,
    draws: 100,
    ...options,
    onNote: (note) => notes.push(note),
  });
  process.off('worker', onThread);
  return { result, notes, threads: onThread.mock.calls.length };
}

test.for([
  ['a lattice', lattice, { chains: 32, temperature: 0.7 }],
  ['a clamped one', clamp(lattice, [['4', 1]]), { kernel: 'gwg', clamp: { 0: -1 } }],
  ['an RBM', rbm({ visible: 6, hidden: 3, vartype: 'binary' }), { kernel: 'block-gibbs' }],
])('%s runs on threads, with the same result', async ([, target, options]) => {
  const { result, notes, threads } = await watchedSample(target, { ...options, threads: 2 });
  expect(threads).toBeGreaterThan(0);
  expect(notes).toEqual([]);
  expect(result).toEqual((await watchedSample(target, { ...options, threads: 1 })).result);
});

test.for([
  ['functions of its own', mixture({ d: 4, beta: 0.3 }), {}],
  ['a constraint', { ...lattice, isFeasible: (x) => x[0] > 0 }, {}],
  ['a member of its own', { ...lattice, weights: [1] }, {}],
  ['a plugin object', lattice, { plugins: [{ name: 'mine' }] }],
])('with %s it stays in this thread, and says so', async ([, target, options]) => {
  const { result, notes, threads } = await watchedSample(target, {
    ...options,
    chains: 32,
    threads: 2,
  });
  expect({ threads, complete: result.complete }).toEqual({ threads: 0, complete: true });
  expect(notes).toEqual([expect.stringMatching(/one thread.*cannot leave/)]);
});

test('a run on an object resumes from its checkpoint, which refuses another object', async () => {
  const folder = scratchFolder();
  const targetOf = (field) => ({ dimension: 5, logProb: (x) => field * x[0] + 0.3 * x[1] * x[2] });
  const files = (name) => ({ checkpoint: join(folder, name), out: join(folder, `${name}.npy`) });
  const options = { seed: 1, warmup: 0, draws: 5000 };
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === 'sampling' && stop.abort();
  const part = await sample(targetOf(1), {
    ...options,
    ...files('a'),
    signal: stop.signal,
    onProgress,
  });
  expect(part.complete).toBe(false);

  const { result, notes } = await watchedSample(targetOf(1), { ...options, ...files('a') });
  expect(notes).toEqual([expect.stringContaining(`at draw ${part.draws}.`)]);
  expect(result).toEqual(await sample(targetOf(1), { ...options, ...files('b') }));
  expect(readFileSync(files('a').out).equals(readFileSync(files('b').out))).toBe(true);
  await expect(sample(targetOf(2), { ...options, ...files('a') })).rejects.toThrow('another model');
});

test("threads get a model's weights in shared memory, and leave a caller's object alone", async () => {
  const named = await openModel('ising:rows=3,cols=3,J=0.31', {});
  const { shared } = named.forThreads().resources;
  expect(shared.pairwise.couplings.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(shared.pairwise.couplings).toBe(named.model.pairwise.couplings);

  const { couplings } = lattice.pairwise;
  const copy = (await openModel(lattice, {})).forThreads().resources.shared.pairwise.couplings;
  expect([copy.buffer instanceof SharedArrayBuffer, [...copy]]).toEqual([true, [...couplings]]);
  expect(lattice.pairwise.couplings).toBe(couplings);
});
