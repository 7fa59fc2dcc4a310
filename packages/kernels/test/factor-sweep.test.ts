// The fast sweep of factor graphs against the exact law, as in one-step.test.ts.
import { Random, Registry, sample, stateSpace, temper } from '@cubewalk/core';
import { raise } from '@cubewalk/core/internal';
import { gibbsSweep } from '@cubewalk/kernels';
import { clamp, readModel, targetsPlugin } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import { categoricalLaw, product } from '../../../test-support/categorical.js';
import { exactLaw } from './support/exact-law.js';
import {
  countTransitions,
  FALSE_ALARM,
  fit,
  samplerFor,
  tailBound,
} from './support/transitions.js';
import { SWEEP } from './support/variants.js';

const registry = new Registry([targetsPlugin]);
const read = (name, text, options = {}) =>
  readModel({ name, bytes: new TextEncoder().encode(text) }, { registry, ...options }).target;

/** Random tables over these scopes, with a zero in every seventh place. */
function network(sizes, scopes, options = { penalty: 2 }) {
  const random = Random.fromSeed('network');
  const tables = scopes.map((scope) => {
    const length = scope.reduce((count, site) => count * sizes[site], 1);
    const entry = (_, k) => (k % 7 === 3 ? 0 : Math.exp(0.7 * random.normal()));
    return [length, ...Array.from({ length }, entry)].join(' ');
  });
  const lines = ['MARKOV', sizes.length, sizes.join(' '), scopes.length];
  const heads = scopes.map((scope) => [scope.length, ...scope].join(' '));
  return read('network.uai', [...lines, ...heads, ...tables].join('\n'), options);
}

const weighted = (clauses) =>
  read('soft.wcnf', `p wcnf 4 ${clauses.length}\n${clauses.join(' 0\n')} 0\n`);
const MODELS = {
  'soft clauses': weighted(['1.3 1 -2 3', '0.8 -1 -3 4', '0.6 2', '0.9 -4 -2', '1.1 1 2 -3 -4']),
  'hard clauses and an XOR': read('hard.cnf', 'p cnf 4 3\n1 -2 3 0\n-3 -4 0\nx 1 -2 4 0\n', {
    penalty: 1.2,
  }),
  'two-valued tables': network([2, 2, 2, 2], [[2, 0, 1], [3], [1, 3, 2, 0]]),
  'categorical tables': network([3, 2, 1, 4], [[3, 0, 1], [0], [1, 3], [2]]),
  'a site in no factor': network([2, 2, 2, 3], [[2, 0, 1]]),
};

function fastSweep(target) {
  const sampler = samplerFor(target, SWEEP);
  expect(sampler.path).toBe('simd (factors)');
  return sampler;
}

const lawOf = (target, slip = 1) =>
  target.cardinalities ? categoricalLaw(target, SWEEP, slip) : exactLaw(target, SWEEP, slip).matrix;

function startsOf(target, chains) {
  return Array.from({ length: chains }, (_, chain) => {
    const random = Random.fromSeed('starts', chain);
    return { spins: stateSpace(target).uniform(random), random: random.save() };
  });
}

describe.each(Object.entries(MODELS))('on %s', (_, target) => {
  it('one sweep fits its law, and none that is a fifth too warm or too cold', () => {
    const { counts } = countTransitions(fastSweep(target), target, { quota: 12_000 });
    expect(fit(counts, lawOf(target))).toBeGreaterThan(FALSE_ALARM);
    for (const slip of [-1, 0.8, 1.2])
      expect(fit(counts, lawOf(target, slip))).toBeLessThan(FALSE_ALARM);
  });

  it('three sweeps of the tempered model fit the cube of its law', () => {
    const cold = temper(target, 0.6);
    const { counts } = countTransitions(fastSweep(cold), cold, { quota: 1500, steps: 3 });
    expect(fit(counts, Array(3).fill(lawOf(cold)).reduce(product))).toBeGreaterThan(FALSE_ALARM);
  });

  it.each([0, 0.4, 1e6, Infinity])('a sweep at β = %d fits its law', (beta) => {
    const prepare = (batch, chains) => {
      for (let chain = 0; chain < chains; chain++) batch.setInverseTemperature(chain, beta);
    };
    const { counts } = countTransitions(fastSweep(target), target, { quota: 1000, prepare });
    expect(fit(counts, lawOf(raise(target, Math.min(beta, 1e6))))).toBeGreaterThan(FALSE_ALARM);
  });

  it('a chain has the same path in any lane of any batch, with or without a pause', () => {
    function ends(chains, steps) {
      const batch = fastSweep(target).createBatch(chains.length);
      batch.load(chains);
      batch.advance(steps);
      return batch.save();
    }
    const starts = startsOf(target, 7);
    expect(starts.flatMap((start) => ends(ends([start], 9000), 1000))).toEqual(
      ends(starts, 10_000),
    );
  });
});

it('fits its law where large weights cancel, and the small ones decide', () => {
  const target = weighted([
    '1e9 1 2 3',
    '1e9 -1 2 3',
    '1e9 1 -2',
    '1e9 -1 -2',
    '0.9 1 -4',
    '0.7 -3 4 -1',
  ]);
  const { counts } = countTransitions(fastSweep(target), target, { quota: 8000 });
  expect(fit(counts, lawOf(target))).toBeGreaterThan(FALSE_ALARM);
  expect(fit(counts, lawOf(target, 1.3))).toBeLessThan(FALSE_ALARM);
});

// Float32 is never sure of a chance below 1.5e-4, so these moves all come from the doubles.
it.each([2, 3])('takes a rare one of %i values at its rate', (size) => {
  // Site 0 is held at 0, where the last site's first value is rare.
  const table = Array.from({ length: 4 * size }, (_, k) => (k === 0 || k === size ? 3e-5 : 1));
  const tables = `${table.length} ${table.with(-1, 2).join(' ')}\n2 1 1e-30`;
  const target = read('rare.uai', `MARKOV\n3\n2 2 ${size}\n2\n3 0 1 2\n1 0\n${tables}`);
  const batch = fastSweep(target).createBatch(4);
  batch.load(startsOf(target, 4));
  const [counts, steps] = [new Uint32Array(stateSpace(target).entries), 1e6];
  for (let step = 0; step < steps; step++) {
    batch.advance(1);
    batch.recorder.count();
  }
  for (let chain = 0; chain < 4; chain++) batch.recorder.takeCounts(chain, counts);
  const hits = size === 2 ? 4 * steps - counts[2] : counts[4];
  const chance = 3e-5 / (size - 1 + 3e-5);
  expect(tailBound(hits, 4 * steps, chance)).toBeGreaterThan(FALSE_ALARM);
  expect(tailBound(hits, 4 * steps, 3 * chance)).toBeLessThan(FALSE_ALARM);
});

describe('its records are those that logProb and isFeasible give', () => {
  const options = { chains: 6, draws: 300, seed: 1 };
  const byFunctions = (kernel) => ({
    ...kernel,
    tuned: {
      path: kernel.tuned.path,
      createBatch(chains) {
        const batch = kernel.tuned.createBatch(chains);
        const methods = ['load', 'save', 'advance', 'read'];
        return Object.fromEntries(methods.map((name) => [name, batch[name].bind(batch)]));
      },
    },
  });

  it.each([
    ...Object.entries(MODELS).map(([name, target]) => [name, target, 'simd (factors)']),
    [
      'a clamped network',
      clamp(network([3, 2, 2, 4], [[3, 0, 1, 2]]), [['1', 0]]),
      'simd (factors)',
    ],
    ['clauses of two', read('pairs.cnf', 'p cnf 3 2\n1 -2 0\n2 3 0\n', { penalty: 1 }), 'simd'],
    [
      'tables of two',
      network(
        [3, 4, 2],
        [
          [0, 1],
          [2, 1],
        ],
      ),
      'simd (categorical)',
    ],
  ])('on %s', async (_, target, path) => {
    const kernel = gibbsSweep({ target });
    const run = await sample(target, kernel, options);
    expect(run.path).toBe(path);
    expect(run).toEqual(await sample(target, byFunctions(kernel), options));
    expect(run.chains[0].feasible.includes(0)).toBe(Boolean(target.isFeasible));
    expect(Boolean(kernel.tuned.createBatch(1).screeningRecorder)).toBe(Boolean(target.isFeasible));
  });

  it('also where the run has another isFeasible than the kernel', async () => {
    const target = MODELS['hard clauses and an XOR'];
    const stricter = { ...target, isFeasible: (x) => x[0] > 0 && target.isFeasible(x) };
    for (const kernel of [gibbsSweep({ target }), gibbsSweep({ target: stricter })])
      expect((await sample(stricter, kernel, options)).marginals[0]).toBe(1);
  });
});

it("passes over a copy's outdated factor graph, and other data of that name", () => {
  const target = MODELS['soft clauses'];
  const tilted = { ...target, logProb: (x) => target.logProb(x) + x[0] };
  const namesake = { dimension: 4, logProb: target.logProb, factorGraph: { edges: [] } };
  for (const model of [tilted, namesake, temper(namesake, 2)])
    expect(samplerFor(model, SWEEP).path).toBe('plain');
});
