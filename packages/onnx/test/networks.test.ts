import { stateAt, stateIndex, stateSpace } from '@cubewalk/core';
import { analyze, generate, inspect, sample } from '@cubewalk/node';
import { readNetwork } from '@cubewalk/onnx';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { json, refusal } from '../../../test-support/cli.js';
import { publicModel, scratchFolder } from '../../../test-support/files.js';
import { encode } from '../dist/format/message.js';
import { answers, network, pathOf, read, total } from './support.js';

describe.each(answers.filter(({ vartype }) => vartype))('$file', (answer) => {
  const [path, { vartype }] = [pathOf(answer.file), answer];

  test('has the known log Z, marginals and gradient', async () => {
    const { logZ, marginals, warnings } = await inspect(path, { vartype });
    expect(warnings).toEqual([]);
    expect(logZ).toBeCloseTo(answer.logZ, 5);
    marginals.forEach((p, i) => expect(p).toBeCloseTo(answer.marginals[i], 5));
    const { target } = await readNetwork(path, { vartype });
    const x = Int8Array.from(
      answer.input.flatMap((value, k) =>
        vartype === 'categorical' ? (value ? k % 3 : []) : value > 0 ? 1 : -1,
      ),
    );
    expect(target.logProb(x)).toBeCloseTo(answer.logProb, 5);
    const gradient = new Float64Array(stateSpace(target).entries);
    target.gradient(x, gradient);
    const slope = vartype === 'binary' ? 0.5 : 1;
    gradient.forEach((entry, i) => expect(entry).toBeCloseTo(slope * answer.inputGradient[i], 5));
  });

  test('is sampled in batches, alike on one thread and on two', async () => {
    const options = { vartype, chains: 8, draws: 600, seed: 1 };
    const one = await sample(path, { ...options, threads: 1 });
    expect(one.path).toBe('batched');
    one.marginals.forEach((p, i) =>
      expect(Math.abs(p - answer.marginals[i])).toBeLessThan(4.5 * one.standardErrors[i]),
    );
    expect((await sample(path, { ...options, threads: 2 })).marginals).toEqual(one.marginals);
  });
});

test('a time limit ends threads that are within the runtime', async () => {
  const path = join(scratchFolder(), 'wide.onnx');
  const layers = (b, w) => b.op('Conv', [b.op('Conv', ['x', w(48, 1, 3, 3)]), w(48, 48, 3, 3)]);
  writeFileSync(
    path,
    network([null, 1, 40, 40], (b, w) => total(b, b.mul(layers(b, w), 0.01))).bytes,
  );
  const flags = '--vartype spin --kernel dula --eta 0.3 --chains 32 --threads 2 --time-limit 2';
  expect(await json(`sample ${path} ${flags} --draws 100000`)).toMatchObject({ complete: false });
});

describe('the denoiser of a mixture', () => {
  const { file, weights, fields } = answers.find((answer) => answer.fields);
  const chance = (x) =>
    weights.reduce(
      (sum, weight, c) =>
        sum + x.reduce((p, spin, i) => p / (1 + Math.exp(-2 * spin * fields[c][i])), weight),
      0,
    );
  const law = Array.from({ length: 256 }, (_, k) => chance(stateAt(k, new Int8Array(8))));

  test('generates it within 0.03 in total variation', async () => {
    const { states } = await generate(pathOf(file), {
      steps: 64,
      draws: 40_000,
      seed: 1,
      threads: 1,
    });
    const excess = law.map((p) => -p);
    for (const x of states) excess[stateIndex(x)] += 1 / states.length;
    expect(excess.reduce((sum, part) => sum + Math.abs(part) / 2, 0)).toBeLessThan(0.03);
  });

  test('moves DUPS as the ideal denoiser does', async () => {
    const cell = { kernel: 'dups', eta: 0.7, threads: 1 };
    const mixture = { dimension: 8, logProb: (x) => Math.log(chance(x)) };
    const [learned] = (await analyze(pathOf(file), cell)).results;
    const [ideal] = (await analyze(mixture, { ...cell, score: 'denoiser' })).results;
    expect(learned.score).toBe('denoiser');
    learned.marginals.forEach((p, i) => expect(p).toBeCloseTo(ideal.marginals[i], 4));
  });

  test('writes draws that it can denoise, and a picture of them', async () => {
    const cwd = scratchFolder();
    const command = `generate ${pathOf(file)} --seed 1 --draws 1`;
    const { marginals } = await json(`${command} --clamp 0=1,1=-1 --out a.npy`, { cwd });
    expect(marginals.slice(0, 2)).toEqual([1, 0]);
    await json(`${command} --from a.npy --flip-probability 1e-8 --out a.png`, { cwd });
    const png = readFileSync(join(cwd, 'a.png'));
    const [width, scale] = [png.readUInt32BE(16), png.readUInt32BE(20) / 3];
    const line = inflateSync(png.subarray(41)).subarray((width + 1) * scale + 1);
    expect(marginals.map((_, i) => 1 - line[scale * (i + 1)] / 255)).toEqual(marginals);
  });
});

describe('an awkward file', () => {
  const x = Int8Array.of(1, -1, 1, 1);
  const sines = (b) => total(b, 'x');

  test.each([
    ['a batch of 1', network([1, 4], sines), /derived$/],
    [
      'a batch of 1 that its operators need',
      network([1, 4], (b) => total(b, b.reshape('x', [1, 2, 2]))),
      /fixed at 1/,
    ],
    [
      'a batch of 2 that its operators need',
      network([2, 4], (b) => total(b, b.reshape('x', [2, 2, 2]))),
      /fixed at 2/,
    ],
    [
      'float64',
      network([null, 4], (b) => b.sum(b.mul('x', Math.sin(1)), [1]), { element: 11 }),
      /derived$/,
    ],
  ])('works with %s', async (_name, file, reading) => {
    const { target, description } = await read(file);
    expect(description).toMatch(reading);
    const logProbs = new Float64Array(3);
    target.evaluateBatch([x, x.map((spin) => -spin), x], logProbs);
    logProbs.forEach((value, k) => expect(value).toBeCloseTo((k === 1 ? 2 : -2) * Math.sin(1), 6));
  });

  test.each([
    [/first axis must be the batch/, network([4], (b) => b.sum('x', [0]))],
    [/do not sum over it/, network([null, 4], (b) => b.sum('x', [0, 1]))],
    [/number of variables open/, network([null, null], sines)],
    [/model\.eval/, network([null, 4], (b) => total(b, b.add('x', b.sum('x', [0]))))],
    [/float16/, network([null, 4], sines, { element: 10 })],
    [/second input/, network([null, 4], (b) => b.op('Sin', ['x']))],
    [/cannot load.*Mystery/, network([null, 4], (b) => b.op('Mystery', ['x']))],
    [/cut off/, { name: 'test.onnx', bytes: network([null, 4], sines).bytes.subarray(0, 60) }],
  ])('is refused with %s', async (message, file) => {
    await expect(read(file)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ['Identity', []],
    ['Sigmoid', [expect.stringContaining('must hold logits')]],
    ['Tanh', [expect.stringContaining('must hold logits')]],
  ])('a denoiser that ends in %s is warned of unless that gives logits', async (last, warnings) => {
    const build = (b) => b.op(last, [b.mul('x', 'alpha', 2)]);
    expect(await read(network([null, 4], build, { withAlpha: true }))).toMatchObject({ warnings });
  });

  test('names the state of a NaN', async () => {
    const { target } = await read(network([null, 4], (b) => total(b, b.op('Log', ['x']))));
    expect(() => target.logProb(x)).toThrow(/is NaN at state/);
  });

  test('finds its external data, within its folder alone', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'a.onnx');
    function save(location) {
      const entries = Object.entries({ location, offset: '4', length: '16' });
      const tensor = {
        1: 4,
        2: 1,
        8: 'w',
        13: entries.map(([k, v]) => encode({ 1: k, 2: v })),
        14: 1,
      };
      const build = (b) => b.sum(b.mul('x', 'w'), [1]);
      writeFileSync(path, network([null, 4], build, { initializers: [encode(tensor)] }).bytes);
    }
    writeFileSync(join(folder, 'a.data'), Float32Array.of(9, 1, 0, 0, -2));
    save('a.data');
    const { logZ } = await inspect(path, { vartype: 'spin' });
    expect(logZ).toBeCloseTo(Math.log(16 * Math.cosh(1) * Math.cosh(2)), 6);
    rmSync(join(folder, 'a.data'));
    await expect(read(path)).rejects.toThrow(/"a.data", which cannot be read/);
    save('../a.data');
    await expect(read(path)).rejects.toThrow(/outside its own folder/);
  });
});

test('an energy needs --vartype', async () => {
  expect(await refusal(['sample', pathOf('mlp.onnx')])).toMatch(/Add --vartype/);
});

test('a classifier is told from an energy, and one of its outputs has a gradient', async (context) => {
  const path = publicModel(context, 'mnist/mnist.onnx', 'benchmarks');
  await expect(sample(path)).rejects.toThrow(/10 numbers.*classifier/);
  const { target, warnings } = await readNetwork(path, {
    vartype: 'binary',
    output: 3,
    maximize: true,
  });
  expect(warnings).toEqual([]);
  expect(target).toMatchObject({ lattice: { rows: 28, cols: 28 }, gradient: expect.any(Function) });
});

test('without the package, the error says what to install', async () => {
  const folder = scratchFolder();
  const hooks = `export const resolve = (name, context, next) =>
    next(name === '@cubewalk/onnx' ? '@cubewalk/absent' : name, context);`;
  writeFileSync(join(folder, 'hooks.mjs'), hooks);
  const register = "(await import('node:module')).register('./hooks.mjs', import.meta.url);";
  writeFileSync(join(folder, 'hide.mjs'), register);
  const options = { cwd: folder, env: { NODE_OPTIONS: '--import ./hide.mjs' } };
  expect(await refusal(['inspect', pathOf('mlp.onnx')], options)).toMatch(
    'npm install --ignore-scripts @cubewalk/onnx',
  );
});
