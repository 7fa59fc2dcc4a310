import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pairwiseTarget, Registry, samplerOf, temper } from '@cubewalk/core';
import { dmala, dula } from '@cubewalk/kernels';
import { glauberScore, steinScore } from '@cubewalk/scores';
import { curieWeiss, ising, rbm, readModel, sk, targetsPlugin } from '@cubewalk/targets';
import { expect, it } from 'vitest';
import { publicModel } from '../../../test-support/files.js';
import { gaussian, randomModel, signed, smallReal, withTriple } from './support/models.js';
import { randomStates, samplerFor } from './support/transitions.js';
import { SWEEP } from './support/variants.js';

const lattice = ising({ rows: 16, cols: 16, J: 0.4, h: 0.1 });
const glass = randomModel(200, 4, gaussian(1));
const machine = rbm({ visible: 20, hidden: 10 });
const { dimension, logProb, pairwise } = glass;
const dense = sk({ d: 100 });
const fields = dense.pairwise.fields.with(0, 1e12);
const withHugeField = pairwiseTarget({ ...dense.pairwise, fields });
const dmaps = (eta, score = 'glauber') => ({ kernel: 'dmaps', eta, score });

it.each([
  ['a lattice', lattice, SWEEP, 'simd'],
  ["a third party's pairwise target", { dimension, logProb, pairwise }, SWEEP, 'simd'],
  ['a dense model', dense, SWEEP, 'simd (dense)'],
  ['a dense model of small integer weights', randomModel(100, 100, signed(0.1)), SWEEP, 'simd'],
  ['a dense model with one huge field', withHugeField, SWEEP, 'simd'],
  ['a bare target', { dimension, logProb }, SWEEP, 'plain'],
  ['weights beyond float32', smallReal(1e30), SWEEP, 'plain'],
  ['a lattice', lattice, dmaps(0.4, 'stein'), 'incremental (whole weights)'],
  ['a tempered lattice', temper(lattice, 0.37), dmaps(0.4, 'gibbs'), 'incremental (whole weights)'],
  ['a spin glass', glass, dmaps(0.4), 'incremental'],
  ['a spin glass where most sites flip', glass, dmaps(100), 'plain'],
  ['a target with updates and a graph', withTriple(), dmaps(0.4), 'incremental'],
  [
    'a target where a flip changes every gain',
    curieWeiss({ d: 50, beta: 0.01 }),
    dmaps(0.4),
    'plain',
  ],
  ['an RBM', machine, dmaps(0.4, 'stein'), 'simd (hidden layer)'],
  ['a tempered RBM', temper(machine, 2), dmaps(0.4, 'stein'), 'simd (hidden layer)'],
  ['an RBM with another score', machine, dmaps(0.4), 'plain'],
])('%s (case %#)', (_, target, choice, path) => {
  expect(samplerFor(target, choice).path).toBe(path);
});

it('takes both fast paths on G22', (context) => {
  const bytes = readFileSync(publicModel(context, 'gset/G22.txt'));
  const { target } = readModel(
    { name: 'G22.txt', bytes },
    { registry: new Registry([targetsPlugin]) },
  );
  expect(samplerFor(target, SWEEP).path).toBe('simd');
  expect(samplerFor(target, dmaps(0.3)).path).toMatch(/^incremental/);
});

it("stays plain where the score is another target's", () => {
  const score = glauberScore(temper(lattice, 2));
  expect(samplerOf(lattice, dmala({ target: lattice, score, eta: 0.4 })).path).toBe('plain');
  const other = steinScore(temper(machine, 2));
  expect(samplerOf(machine, dula({ target: machine, score: other, eta: 0.4 })).path).toBe('plain');
});

it('names the site where a tracker gives NaN', () => {
  const sound = withTriple();
  let broken = false;
  const track = (x) => ({ ...sound.track(x), ...(broken && { flipGain: () => NaN }) });
  const batch = samplerFor({ ...sound, track }, dmaps(0.4)).createBatch(1);
  broken = true;
  expect(() => batch.load(randomStates(4, 1))).toThrow(/site 0 is NaN/);
});

it('does without WebAssembly', () => {
  const from = (name) => JSON.stringify(new URL(`../../${name}/dist/index.js`, import.meta.url));
  const script = `
    delete globalThis.WebAssembly;
    const { dmaps, gibbsSweep } = await import(${from('kernels')});
    const { glauberScore } = await import(${from('scores')});
    const { ising } = await import(${from('targets')});
    const target = ising({ rows: 4, cols: 4, J: 0.4 });
    const kernels = [gibbsSweep({ target }), dmaps({ target, score: glauberScore(target), eta: 0.4 })];
    console.log(kernels.map((kernel) => kernel.tuned?.path ?? 'plain').join());`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script]);
  expect(String(output).trim()).toBe('plain,incremental');
});

it('lets go of the memories of batches that are done with', () => {
  const sampler = samplerFor(smallReal(), SWEEP);
  const states = randomStates(4, 1);
  for (let k = 0; k < 1500; k++) sampler.createBatch(1).load(states);
  const batch = sampler.createBatch(1);
  batch.load(states);
  expect(batch.save()).toEqual(states);
});
