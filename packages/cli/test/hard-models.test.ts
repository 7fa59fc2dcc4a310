import { logZModel, optimizeModel, sampleModel } from '@cubewalk/cli';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { publicModel, scratchFolder } from '../../../test-support/files.js';

function file(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

async function onOneAndTwoThreads(args) {
  const [one, two] = await Promise.all([1, 2].map((n) => json(`${args} --seed 5 --threads ${n}`)));
  expect(two).toEqual(one);
  return one;
}

describe('sample --tempering', () => {
  test('crosses a barrier, alike on any number of threads', async () => {
    const result = await onOneAndTwoThreads(
      'sample curie-weiss:d=16,beta=0.3 --tempering --draws 300 --warmup 500',
    );
    expect(Math.abs(result.marginals[0] - 0.5)).toBeLessThan(4 * result.standardErrors[0]);
    expect(result.standardErrors[0]).toBeLessThan(0.025);
    expect(result.tempering.roundTrips).toBeGreaterThan(1000);
  });

  test('tunes eta and then the ladder, and warns of a short run', async () => {
    const result = await onOneAndTwoThreads(
      'sample sk:d=10 --tempering --kernel dmala --draws 40 --thin 3 --warmup 200',
    );
    expect(result).toMatchObject({ etaTuned: true, converged: false });
    expect(result.acceptanceRate).toBeGreaterThan(0.2);
    expect(result.acceptanceRate).toBeLessThan(1);
    expect(result.warnings[0]).toMatch(/Too few round trips/);
    expect(result.warnings.join()).not.toMatch(/--tempering/);
  });

  test('resumes from a checkpoint as if it had not been stopped', async () => {
    const request = { target: 'sk:d=30', tempering: true, seed: 2, draws: 200, warmup: 300 };
    const checkpoint = join(scratchFolder(), 'run');
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === 'sampling' && stop.abort();
    const part = await sampleModel({ ...request, checkpoint }, { signal: stop.signal, onProgress });
    expect(part.complete).toBe(false);
    expect(await sampleModel({ ...request, checkpoint })).toEqual(await sampleModel(request));
    await expect(sampleModel({ ...request, checkpoint, tempering: false })).rejects.toThrow(
      /tempering true, not false/,
    );
  });

  test('refuses a biased kernel', async () => {
    const message = await refusal('sample sk:d=8 --tempering --kernel dups --eta 0.5');
    expect(message).toMatch(/"dups" is biased/);
  });
});

describe('logz', () => {
  test('enumerates a small model, over its free variables', async () => {
    const result = await json('logz bits:d=21,beta=0.3 --clamp 0=1,1=1,2=1,3=1,4=1,5=1,6=-1');
    expect(result).toMatchObject({ method: 'enumeration', standardError: 0, warnings: [] });
    expect(result.logZ).toBeCloseTo(14 * Math.log(2 * Math.cosh(0.3)) + 5 * 0.3, 10);
  });

  test('counts solutions, and says where there is none', async () => {
    const some = await logZModel({ target: file('a.cnf', 'p cnf 3 2\n1 2 0\n-1 3 0\n') });
    expect(some.logZ).toBeCloseTo(Math.log(4), 12);
    const none = await logZModel({ target: file('b.cnf', 'p cnf 2 3\n1 2 0\n-1 0\n-2 0\n') });
    expect(none).toMatchObject({ logZ: null, warnings: [expect.stringMatching(/Z is 0/)] });
  });

  test('estimates a larger one, alike on any number of threads', async () => {
    const result = await onOneAndTwoThreads('logz ising:rows=1,cols=30,J=0.8 --runs 6');
    const exact = Math.log(2) + 29 * Math.log(2 * Math.cosh(0.8));
    expect(result).toMatchObject({ method: 'stepping-stones', warnings: [] });
    expect(result.standardError).toBeLessThan(0.02);
    expect(Math.abs(result.logZ - exact)).toBeLessThan(4 * result.standardError);
  });

  test('does not enumerate what would outlast its time limit', async () => {
    const target = file(
      'slow.mjs',
      `export default { dimension: 20, logProb(x) {
        for (const end = performance.now() + 0.02; performance.now() < end; );
        return x[0];
      } }`,
    );
    const { method } = await logZModel({ target, timeLimit: 0.2, runs: 2, threads: 1 });
    expect(method).toBe('stepping-stones');
  });

  test('refuses an unknown method', async () => {
    expect(await refusal('logz sk:d=8 --method stones')).toMatch(/Unknown method/);
  });
});

describe('optimize', () => {
  test("gives the objective and state in the file's terms, clamped variables too", async () => {
    const target = file('m.csv', 'u,v,w\na,a,1.5\na,"b,c",-4\n"b,c",=d,2\n=d,=d,-1\n');
    const out = join(scratchFolder(), 'best.csv');
    const { stdout } = await cubewalk(['optimize', target, '--vartype', 'binary', '--out', out]);
    expect(stdout).toMatch(/Lowest energy: -2.5/);
    expect(readFileSync(out, 'utf8')).toBe(`variable,value\na,1\n"b,c",1\n'=d,0\n`);
    const held = await optimizeModel({ target, vartype: 'binary', clamp: [['a', 0]] });
    expect(held).toMatchObject({ objective: -1, state: [0, 0, 1], method: 'enumeration' });
  });

  test('anneals alike on any number of threads', async () => {
    const result = await onOneAndTwoThreads('optimize ising:rows=5,cols=5,J=-1,h=0.1 --chains 32');
    expect(result.objective).toBeCloseTo(40.1, 12);
    expect(result.state).toEqual(Array.from({ length: 25 }, (_, i) => (i % 2 ? -1 : 1)));
  });

  test('searches alike on any number of threads, and lists the runners-up', async () => {
    const { states, proven } = await onOneAndTwoThreads('optimize sk:d=70 --top 3');
    expect([states.length, proven]).toEqual([3, false]);
    expect(states[1].state).toEqual(states[0].state.map((spin) => -spin));
    const { stdout } = await cubewalk('optimize ising:rows=2,cols=2,J=1,h=0.25 --top 2');
    expect(stdout).toMatch(/proves these states the best[^]*\n1 +5 +0\n2 +3 +4\n/);
  });

  test('reaches a published optimum', async (context) => {
    const target = publicModel(context, 'biqmac/w01_100.0');
    expect((await optimizeModel({ target, seed: 1, threads: 1 })).objective).toBe(651);
  });

  test('says where no state is feasible', async () => {
    const target = file('b.cnf', 'p cnf 2 3\n1 2 0\n-1 0\n-2 0\n');
    const { feasible, warnings } = await optimizeModel({ target, seed: 1, timeLimit: 0.1 });
    expect(feasible).toBe(false);
    expect(warnings[0]).toMatch(/No state meets/);
  });

  test.each(['best.csv', 'best.json'])('sample starts from its %s', async (name) => {
    const out = join(scratchFolder(), name);
    // Both ordered states are frozen, so a chain stays in the one that it starts from.
    const model = {
      target: 'ising:rows=3,cols=3,J=-20,h=-0.1',
      clamp: [['1', 1]] as [string, number][],
    };
    const { state } = await optimizeModel({ ...model, out });
    const { marginals } = await sampleModel({ ...model, init: out, draws: 20, warmup: 0 });
    expect(marginals).toEqual(state.map((spin) => (spin + 1) / 2));
  });
});
