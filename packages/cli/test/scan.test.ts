import { sample, scan, startWorker } from '@cubewalk/node';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { need, scratchFolder } from '../../../test-support/files.js';
import { hasRedis, startRedis } from '../../../test-support/redis.mjs';
import { npzBytes } from '../../node/dist/outputs/npz.js';

const LATTICE = 'ising:rows=6,cols=6,J=0.3';
const observe = { pair: (x) => x[0] * x[1] };

function withModule() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'own.mjs'), 'export default { pair: (x) => x[0] * x[1] };');
  return { cwd };
}

/** What a Python expression gives, with `z` for the .npz file. */
function inNumPy(context, path, expression) {
  const python = ['python3', '/usr/bin/python3'].find(
    (name) => spawnSync(name, ['-c', 'import numpy']).status === 0,
  );
  need(context, python, 'NumPy is not installed');
  const code = `import json, sys, numpy; z = numpy.load(sys.argv[1]); print(json.dumps(${expression}))`;
  const { stdout, stderr } = spawnSync(python, ['-c', code, path], { encoding: 'utf8' });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('scan writes its curves as a table, as CSV and as a page', async () => {
  const place = withModule();
  const flags = '--temperature 1:2:3,4 --observe own.mjs --out curves.csv --report curves.html';
  const { stdout, status } = await cubewalk(`scan ising:rows=3,cols=3,J=1 ${flags}`, place);
  expect(status).toBe(0);
  expect(stdout).toMatch(/enumeration \(exact\)[^]*specific heat.*pair\n1 .*\n1.5 .*\n2 .*\n4 /);
  const { results } = await scan('ising:rows=3,cols=3,J=1', {
    temperature: [1, 1.5, 2, 4],
    observe,
  });
  const [header, ...rows] = readFileSync(join(place.cwd, 'curves.csv'), 'utf8').trim().split('\n');
  const column = header.split(',').indexOf('pair');
  expect(rows.map((row) => Number(row.split(',')[column]))).toEqual(
    results.map(({ observables }) => observables.pair.mean),
  );
  const page = readFileSync(join(place.cwd, 'curves.html'), 'utf8');
  expect(page.match(/<svg class="plot"/g)).toHaveLength(6);
  expect(page).toContain('--observe own.mjs --temperature 1,1.5,2,4');
});

test('bad flags and modules are refused before any work', async () => {
  const place = withModule();
  writeFileSync(join(place.cwd, 'single.mjs'), 'export default (x) => x[0];');
  writeFileSync(join(place.cwd, 'clash.mjs'), 'export default { draws: (x) => x[0] };');
  const messages = await Promise.all(
    [
      `scan ${LATTICE}`,
      `scan ${LATTICE} --temperature 1:2`,
      `sample ${LATTICE} --observe single.mjs`,
      `sample ${LATTICE} --observe clash.mjs --out run.npz`,
    ].map((args) => refusal(args, place)),
  );
  [
    /--temperature/,
    /FROM:TO:COUNT/,
    /export of "single.mjs" must be/,
    /"draws" has a name/,
  ].forEach((pattern, k) => expect(messages[k]).toMatch(pattern));
});

test.for(['clusters', 'tempering'])(
  'a scan by %s with --draws is the same on one thread, on two and on a cluster',
  async (method, context) => {
    const options = { temperature: [0.7, 1, 2], method, observe, draws: 300, seed: 1 };
    const alone = await scan(LATTICE, { ...options, threads: 1 });
    expect(await scan(LATTICE, { ...options, threads: 2 })).toEqual(alone);
    need(context, hasRedis(), 'redis-server is not installed');
    const redis = await startRedis();
    const worker = await startWorker({ redis: redis.url, threads: 1 });
    onTestFinished(async () => {
      await worker.close();
      await redis.stop();
    });
    expect(await scan(LATTICE, { ...options, redis: redis.url })).toEqual(alone);
  },
);

test('observables are the same on threads and across a checkpoint, which knows them', async () => {
  const checkpoint = join(scratchFolder(), 'run.checkpoint');
  const options = { kernel: 'wolff', observe, draws: 400, seed: 1, threads: 1 };
  const whole = await sample(LATTICE, options);
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === 'sampling' && stop.abort();
  const part = await sample(LATTICE, { ...options, checkpoint, signal: stop.signal, onProgress });
  expect([part.draws > 0, part.complete]).toEqual([true, false]);
  for (const other of [{}, { pair: (x) => x[0] * x[2] }]) {
    await expect(sample(LATTICE, { ...options, checkpoint, observe: other })).rejects.toThrow(
      /is of a run with observables "pair/,
    );
  }
  expect(await sample(LATTICE, { ...options, checkpoint, threads: 2 })).toEqual(whole);
});

test('NumPy reads draws, log p and observables from a .npz file', async (context) => {
  const place = withModule();
  const flags = '--observe own.mjs --out run.npz --chains 3 --draws 50';
  const { logProb, observables } = await json(`sample ${LATTICE} ${flags}`, place);
  const [shapes, level, pair, isProduct] = inNumPy(
    context,
    join(place.cwd, 'run.npz'),
    "[{k: z[k].shape for k in z}, z['logProb'].mean(), z['pair'].mean(), " +
      "bool((z['pair'] == z['draws'][..., 0] * z['draws'][..., 1]).all())]",
  );
  expect(shapes).toEqual({ draws: [3, 50, 36], logProb: [3, 50], pair: [3, 50] });
  expect(level).toBeCloseTo(logProb.mean, 10);
  expect(pair).toBeCloseTo(observables.pair.mean, 12);
  expect(isProduct).toBe(true);
});

test('NumPy reads the zip64 form of a large .npz file', (context) => {
  const path = join(scratchFolder(), 'large.npz');
  const array = (type, ...bytes) => ({
    type,
    shape: [1, 2],
    content: () => [Uint8Array.from(bytes)],
  });
  const arrays = Object.entries({ a: array('int8', 1, 255), β: array('bool', 0, 1) });
  writeFileSync(path, Buffer.concat([...npzBytes(arrays, 0)]));
  expect(inNumPy(context, path, '{k: z[k].tolist() for k in z}')).toEqual({
    a: [[1, -1]],
    β: [[false, true]],
  });
});
