// A copy with one member replaced must not be run as its original.
import { analyzeKernel } from '@cubewalk/analysis';
import {
  defineKernel,
  defineTarget,
  logProbTable,
  logSumExp,
  sample as run,
  samplerOf,
  temper,
  track,
} from '@cubewalk/core';
import { inspect, logZ, optimize, sample } from '@cubewalk/inference';
import * as kernels from '@cubewalk/kernels';
import { glauberScore, steinScore } from '@cubewalk/scores';
import { bits, clamp, curieWeiss, ising, rbm, readModel } from '@cubewalk/targets';
import { describe, expect, test, vi } from 'vitest';
import { builtIns } from '../../../test-support/registry.js';

const SHORT = { seed: 1, draws: 200, warmup: 50 };
const lattice = ising({ rows: 2, cols: 3, J: 0.4, h: 0.1 });
const setup = { target: lattice, score: glauberScore(lattice), eta: 0.5 };
const read = (text) =>
  readModel({ name: 'f', bytes: new TextEncoder().encode(text) }, { registry: builtIns }).target;

describe('a kernel', () => {
  const v = { flipLogits: (x, out) => x.forEach((spin, i) => (out[i] = -3 * spin)) };
  const flipLogit = (state, site) => -3 * state.spins[site];
  const [dups, dmala, sweep] = [
    kernels.dups(setup),
    kernels.dmala(setup),
    kernels.gibbsSweep(setup),
  ];

  test.for([
    ['v', { ...dups, v }, { u: dups.u, v }],
    ['u', { ...dups, u: undefined }, { v: dups.v }],
    ['v, defined anew', defineKernel({ ...dups, v }), { u: dups.u, v }],
    ['v, in place', Object.assign(kernels.dula(setup), { v }), { v }],
    ['v of an exact kernel', { ...kernels.proximal(setup), v }, { u: dups.u, v }],
    [
      'the proposal',
      { ...dmala, proposal: { v } },
      { proposal: { v }, target: lattice, exact: true },
    ],
    ['flipLogit', { ...sweep, flipLogit }, { schedule: 'sweep', flipLogit }],
    [
      'the schedule',
      { ...sweep, schedule: 'random' },
      { schedule: 'random', flipLogit: sweep.flipLogit, exact: true },
    ],
  ])('with another %s runs as if written out', async ([, copy, written]) => {
    const [given, expected] = await Promise.all(
      [copy, written].map((kernel) => run(lattice, kernel, SHORT)),
    );
    expect({ ...given, eta: null }).toEqual(expected);
    const [analysis, expectedAnalysis] = [copy, written].map((kernel) =>
      analyzeKernel(lattice, kernel, { bounds: true }),
    );
    for (const key of ['stationaryLaw', 'bounds', 'warnings'])
      expect(analysis[key]).toEqual(expectedAnalysis[key]);
  });

  test('keeps its fast path where the description stays, or where it brings its own', () => {
    expect(samplerOf(lattice, { ...dups, bounds: [] })).toBe(dups.tuned);
    const own = { path: 'own', createBatch: dups.tuned.createBatch };
    expect(samplerOf(lattice, { ...dups, v, tuned: own })).toBe(own);
    expect(samplerOf(lattice, { ...defineKernel({ v, tuned: own }), v: dups.v }).path).toBe(
      'plain',
    );
  });

  test('is tempered by its description, and only if that is exact', async () => {
    const lazy = (state, site) => -Math.log(1 + 2 * Math.exp(-state.flipGain(site)));
    const tempered = (logit) =>
      kernels.sampleTempered(lattice, {
        ...SHORT,
        thin: 1,
        kernel: (target) => ({ ...kernels.gibbsSweep({ target }), flipLogit: logit }),
      });
    expect(await tempered(lazy)).toMatchObject({ path: 'plain', exact: true });
    await expect(tempered(flipLogit)).rejects.toThrow(/exact kernel/);
  });

  test('says whether it takes a temperature without building a batch', async () => {
    const createBatch = vi.fn(sweep.tuned.createBatch);
    const kernel = () => ({ ...sweep, tuned: { ...sweep.tuned, createBatch } });
    await kernels.anneal(lattice, { kernel, chains: 3, seed: 1 });
    expect(new Set(createBatch.mock.calls.flat())).toEqual(new Set([3]));
  });
});

describe.for([
  ['a lattice', lattice],
  ['a tempered one', temper(lattice, 2)],
  ['a clamped one', clamp(ising({ rows: 1, cols: 7, J: 0.3 }), [['6', 1]])],
  ['Curie-Weiss', curieWeiss({ d: 6, beta: 0.05 })],
  ['an RBM', rbm({ visible: 6, hidden: 2 })],
  ['a formula', read('p wcnf 6 2 9\n1 1 2 3 0\n2 -4 5 6 0\n')],
  ['a cut', read('6 3\n1 2 1\n3 4 1\n5 6 1\n')],
])('%s with another logProb', ([, base]) => {
  // It differs in one state of 64, which no probe of a few states would see.
  const isRare = (x) => x.join() === '1,1,-1,1,-1,-1';
  const logProb = (x) => base.logProb(x) + (isRare(x) ? 8 : 0);
  const [copy, written] = [
    { ...base, logProb },
    { dimension: 6, logProb },
  ];

  test('is sampled as if written out', async () => {
    const kernelsOf = (target) => [
      kernels.gibbsSweep({ target }),
      kernels.dmaps({ target, score: glauberScore(target), eta: 0.6 }),
    ];
    for (const k of [0, 1]) {
      const [given, expected] = await Promise.all(
        [copy, written].map((target) => run(target, kernelsOf(target)[k], SHORT)),
      );
      expect(given.marginals).toEqual(expected.marginals);
    }
    const notes = [];
    await sample(copy, { ...SHORT, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([expect.stringMatching(/^Ignored (pairwise|track)/)]);
  });

  test('has its own log Z and best state, also tempered and clamped', async () => {
    const exact = logSumExp(logProbTable(written));
    expect((await logZ(copy)).logZ).toBeCloseTo(exact, 10);
    expect((await logZ(defineTarget(copy))).logZ).toBeCloseTo(exact, 10);
    expect((await optimize(copy)).logProb).toBe(Math.max(...logProbTable(written)));
    const shaping = { temperature: 2, clamp: { [base.labels?.[0] ?? 0]: 1 } };
    expect((await logZ(copy, shaping)).logZ).toBeCloseTo(
      (await logZ(written, { ...shaping, clamp: { 0: 1 } })).logZ,
      10,
    );
    const x = Int8Array.of(-1, 1, -1, 1, -1, -1);
    expect(track(copy, x).flipGain(0)).toBe(track(written, x).flipGain(0));
  });
});

describe('a target', () => {
  test('loses the gradient and the objective of a plainly different distribution', async () => {
    const cut = read('3 2\n1 2 1\n2 3 1\n');
    const copy = { ...cut, logProb: (x) => 2 * x[0] };
    expect(await inspect(copy)).toMatchObject({ capabilities: ['log p'], objective: null });
    const score = new Float64Array(copy.dimension);
    steinScore(copy)(new Int8Array(copy.dimension).fill(1), score);
    expect(Array.from(score, Math.abs)).toEqual(Array.from(score, (_, i) => (i === 0 ? 2 : 0)));
    const shifted = { ...cut, logProb: (x) => cut.logProb(x) + 1 };
    expect((await inspect(shifted)).capabilities).toEqual(['log p', 'gradient']);
  });

  test('keeps what it brings anew, and all where only a label changes', async () => {
    const other = bits({ d: 6, beta: 1 });
    const copy = { ...lattice, logProb: other.logProb, pairwise: other.pairwise };
    expect((await sample(copy, SHORT)).marginals).toEqual((await sample(other, SHORT)).marginals);
    expect((await sample({ ...lattice, name: 'mine' }, SHORT)).path).toBe('simd');
  });

  test('with another gradient has that score, also on an RBM and when clamped', async () => {
    const gradient = (_x, out) => out.fill(2);
    for (const base of [
      rbm({ visible: 6, hidden: 2 }),
      lattice,
      read('p wcnf 6 1 9\n1 1 2 3 0\n'),
    ]) {
      const options = { ...SHORT, kernel: 'dula', score: 'stein', eta: 0.7, clamp: { 3: 1 } };
      const { labels, vartype, logProb } = base;
      const [given, expected] = await Promise.all(
        [
          { ...base, gradient },
          { dimension: 6, labels, vartype, logProb, gradient },
        ].map((target) => sample(target, options)),
      );
      expect(given.marginals).toEqual(expected.marginals);
    }
  });

  const logProb = (x) => lattice.logProb(x) + 0.01 * x[4];
  const far = { offsets: new Int32Array(7), neighbours: new Int32Array(0) };
  test.for([
    ['pairwise', { logProb, pairwise: lattice.pairwise }],
    ['pairwise', { ...lattice, pairwise: bits({ d: 6, beta: 1 }).pairwise }],
    ['pairwise', { ...lattice, dimension: 5 }],
    ['hiddenLayer', { logProb, hiddenLayer: rbm({ visible: 6, hidden: 2 }).hiddenLayer }],
    ['track', { logProb, track: (x) => track(lattice, x) }],
    ['graph', { logProb: lattice.logProb, track: (x) => track(lattice, x), graph: far }],
  ])(
    'whose %s is declared wrongly by hand is refused before the run',
    async ([member, members]) => {
      const target = { dimension: 6, ...members };
      const refusal = new RegExp(`^${member} of the target describes another distribution`);
      await expect(sample(target)).rejects.toThrow(refusal);
      await expect(run(target, kernels.gibbs({ target }))).rejects.toThrow(refusal);
      await expect(kernels.estimateLogZ(target)).rejects.toThrow(refusal);
      expect(() => analyzeKernel(target, kernels.gibbs({ target }))).toThrow(refusal);
    },
  );
});

test("a score with another's traits runs as if written out", async () => {
  const base = glauberScore(lattice);
  // It differs in one state alone.
  const changed = () => (x, out) => (x.every((spin) => spin > 0) ? out.fill(-5) : base(x, out));
  const [given, expected] = await Promise.all(
    [Object.assign(changed(), base), changed()].map((score) =>
      run(lattice, kernels.dula({ ...setup, score }), SHORT),
    ),
  );
  expect(given).toEqual(expected);
});
