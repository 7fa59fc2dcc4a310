import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { json } from '../../test-support/cli.js';
import { need, publicModel, scratchFolder } from '../../test-support/files.js';
import target from '../custom-target/autocorrelation.mjs';

const examples = { cwd: fileURLToPath(new URL('..', import.meta.url)) };
const output = (...args) => execFileSync(process.execPath, args, { ...examples, encoding: 'utf8' });
const numbers = (text, pattern) => [...text.matchAll(pattern)].map((match) => Number(match[1]));

test('the likeliest sequence of the custom target is a Barker code, and sampling finds its law', async () => {
  const module = 'custom-target/autocorrelation.mjs';
  // No overlap of the Barker code of length 13 exceeds 1: six are 1, and six are 0.
  expect(target.logProb(Int8Array.from('+++++--++-+-+', (sign) => Number(`${sign}1`)))).toBe(
    -6 / 8,
  );

  let [mass, total, best] = [0, 0, -Infinity];
  for (let k = 0; k < 2 ** 13; k++) {
    const logProb = target.logProb(new Int8Array(13).map((_, i) => ((k >> i) & 1 ? 1 : -1)));
    mass += Math.exp(logProb);
    total += Math.exp(logProb) * logProb;
    best = Math.max(best, logProb);
  }
  expect(best).toBe(-6 / 8);
  const { logProb } = await json(`sample ${module} --seed 1`, examples);
  expect(Math.abs(logProb.mean - total / mass)).toBeLessThan(4 * logProb.mcse);
});

test('the custom score conforms, takes a fast path, and relaxes faster where it is cold', async () => {
  const plugin = '--plugin custom-score/clipped.mjs --seed 1';
  const model = 'ising:rows=20,cols=20,J=0.3 --kernel dmala --score clipped --eta 0.4 --draws 50';
  const [{ checks }, { path }] = await Promise.all([
    json(`check ${plugin}`, examples),
    json(`sample ${model} ${plugin}`, examples),
  ]);
  expect(checks).toContainEqual(expect.objectContaining({ name: 'alignment', passed: true }));
  expect(path).toMatch(/incremental/);

  const [glauber, clipped, more] = numbers(output('custom-score/measure.mjs'), /time +([\d.]+)/g);
  expect(clipped).toBeLessThan(glauber);
  expect(more).toBeLessThan(glauber / 10);
});

test('a briefly trained denoiser of digits fixes most of the wrong pixels', (context) => {
  const data = publicModel(context, 'mnist/digits.npz', 'benchmarks');
  const python = ['python3', '/usr/bin/python3'].find(
    (command) => spawnSync(command, ['-c', 'import numpy, onnx']).status === 0,
  );
  need(context, python, 'there is no python3 with numpy and onnx');
  const folder = scratchFolder();
  const files = ['denoiser.onnx', 'digits.npy', 'a.png'].map((name) => join(folder, name));
  execFileSync(python, ['digits/train.py', data, files[0], '200'], { ...examples, stdio: 'pipe' });
  const [noisy, denoised] = numbers(output('digits/demo.mjs', ...files), /([\d.]+)% wrong/g);
  expect(noisy).toBeGreaterThan(15);
  expect(denoised).toBeLessThan(noisy / 2);
});

test("Binder's cumulants cross within 0.5% of Onsager's critical temperature", () => {
  const [crossing] = numbers(output('binder-crossing/critical-temperature.mjs'), /T = (\d\.\d+)/g);
  expect(Math.abs(crossing / (2 / Math.log(1 + Math.SQRT2)) - 1)).toBeLessThan(0.005);
});
