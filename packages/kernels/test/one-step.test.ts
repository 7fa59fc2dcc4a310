// Transition counts against the exact law. A sound kernel fails a comparison with probability below
// 1e-7, and so this file, with fewer than 1000 of them, for fewer than one seed in 10,000.
import { raise } from '@cubewalk/core/internal';
import { mixture, pairwise } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import { signWords } from '../dist/fast-paths/lane-sweep/tables.js';
import { layerTables } from '../dist/fast-paths/rbm-langevin/tables.js';
import { exactLaw, power } from './support/exact-law.js';
import {
  small,
  smallMachine,
  smallReal,
  smallIntegers,
  withSaturatedUnit,
  withTriple,
} from './support/models.js';
import { countTransitions, FALSE_ALARM, fit, tailBound } from './support/transitions.js';
import { LANGEVIN, SWEEP, SWEEPS, variant } from './support/variants.js';

const SCORES = ['stein', 'gibbs', 'glauber'];

function expectLaw(name, target, choice, { quota = 2500, slips = [], steps = 1 } = {}) {
  const sampler = variant(name, target, choice);
  const { counts, accepted } = countTransitions(sampler, target.dimension, { quota, steps });
  const { matrix, acceptance } = exactLaw(target, choice);
  const what = `${name} ${JSON.stringify(choice)}`;
  expect(fit(counts, power(matrix, steps)), what).toBeGreaterThan(FALSE_ALARM);
  if (steps === 1 && LANGEVIN[choice.kernel]?.adjusted) {
    const bounds = accepted.map((hits, x) => tailBound(hits, quota, acceptance[x]));
    expect(Math.min(...bounds) * bounds.length, what).toBeGreaterThan(FALSE_ALARM);
  }
  for (const slip of slips) {
    const wrong = exactLaw(target, choice, slip).matrix;
    expect(fit(counts, wrong), `${what} with the score times ${slip}`).toBeLessThan(FALSE_ALARM);
  }
}

describe('one step fits the exact law, and fits none with a wrong sign or factor 2', () => {
  const slips = [-1, 2, 0.5];

  it.each([
    { kernel: 'gibbs' },
    { kernel: 'gibbs', eta: 1.2 },
    SWEEP,
    { kernel: 'glauber-dynamics' },
    { kernel: 'proximal', eta: 1.5 },
  ])('plain %o', (choice) => expectLaw('plain', smallReal(), choice, { slips, quota: 6000 }));

  it.each(SWEEPS)('gibbs-sweep, %s', (name) => {
    expectLaw(name, smallReal(), SWEEP, { slips, quota: 30_000 });
    expectLaw(name, smallIntegers(), SWEEP, { slips, quota: 30_000 });
  });

  describe.each(Object.keys(LANGEVIN))('%s', (kernel) => {
    it.each(SCORES)('%s score', (score) => {
      const choice = { kernel, score, eta: 1.5 };
      // On the mixture, unlike on a pairwise model, the three scores all differ.
      expectLaw('plain', mixture({ d: 3, beta: 0.7 }), choice, { slips, quota: 5000 });
      expectLaw('integer', smallIntegers(), choice, { slips, quota: 5000 });
      expectLaw('tracked', score === 'stein' ? smallReal() : withTriple(), choice, {
        slips,
        quota: 5000,
      });
    });

    it.each([
      ['in 16 bits', smallMachine(), true],
      ['tempered, in 16 bits', raise(smallMachine(1.5), 0.6), true],
      ['in doubles', withSaturatedUnit(), false],
    ])('on a hidden layer, %s', (_, target, rounded) => {
      expect(layerTables(target.hiddenLayer).numbers.rounded).toBe(Number(rounded));
      expectLaw('hidden', target, { kernel, score: 'stein', eta: 1.5 }, { slips, quota: 5000 });
    });

    it.each(['integer', 'tracked'])('%s: not with η halved or doubled', (name) => {
      const choice = { kernel, eta: 1.5 };
      const { counts } = countTransitions(variant(name, smallIntegers(), choice), 4, {
        quota: 1000,
      });
      for (const eta of [0.75, 3]) {
        expect(fit(counts, exactLaw(smallIntegers(), { kernel, eta }).matrix)).toBeLessThan(
          FALSE_ALARM,
        );
      }
    });
  });
});

describe('three steps in one call fit the cube of the law', () => {
  it.each(SWEEPS)('gibbs-sweep, %s', (name) => {
    for (const target of [smallReal(2), smallIntegers(2)])
      expectLaw(name, target, SWEEP, { steps: 3 });
  });

  it.each(Object.keys(LANGEVIN))('%s', (kernel) => {
    expectLaw('integer', smallIntegers(), { kernel, eta: 2 }, { steps: 3 });
    expectLaw('tracked', smallReal(), { kernel, eta: 2 }, { steps: 3 });
    expectLaw('hidden', smallMachine(), { kernel, score: 'stein', eta: 2 }, { steps: 3 });
  });
});

describe('extremes', () => {
  // The weights of 1e5 cancel in some states, and then the small ones decide.
  const mixed = small([1e5, -0.47, 1e-5, 0.6], [1e5 + 0.3, -1e5 + 0.4, -0.5, 1e-5]);
  const models = [
    ['weights of order 1e5', smallReal(1e5), smallIntegers(1e5)],
    ['weights of order 1e-5', smallReal(1e-5), smallIntegers(1e-5)],
    ['weights of both orders', mixed],
    [
      'fields of 1000',
      small([0.6, -0.5, 0.3, 0.8], [1000, -1000, 0.1, 0]),
      small([1, -1, 1, 1], [1000, -1000, 0, 0]),
    ],
    ['one site', pairwise({ fields: [0.4] }), pairwise({ fields: [-0.4] })],
    ['no weights', small([0, 0, 0, 0], [0, 0, 0, 0]), pairwise({ d: 3 })],
  ].map(([title, real, integer]) => ({ title, real, integer }));

  it.each(models)('gibbs-sweep with $title', ({ real, integer }) => {
    for (const name of SWEEPS)
      for (const target of [real, integer ?? real]) expectLaw(name, target, SWEEP);
  });

  it.each(models)('the Langevin kernels with $title', ({ real, integer }) => {
    for (const kernel of Object.keys(LANGEVIN)) {
      for (const [eta, score] of [
        [0.01, 'glauber'],
        [1, 'gibbs'],
        [1000, 'glauber'],
      ]) {
        const choice = { kernel, score, eta };
        expectLaw('plain', real, choice, { quota: 100 });
        expectLaw('tracked', real, choice, { quota: 300 });
        if (integer) expectLaw('integer', integer, choice, { quota: 300 });
      }
    }
  });

  it.each([1e5, 1e-5, 0])(
    'the Langevin kernels on a hidden layer with weights of order %d',
    (scale) => {
      for (const kernel of Object.keys(LANGEVIN)) {
        for (const eta of [0.01, 1, 1000]) {
          expectLaw('hidden', smallMachine(scale), { kernel, score: 'stein', eta }, { quota: 300 });
        }
      }
    },
  );
});

describe.each(SWEEPS)('a sweep at an inverse temperature, %s', (name) => {
  it.each([0, 0.4, 3, 1e9])('β = %d', (beta) => {
    for (const target of [smallReal(), smallIntegers()]) {
      const prepare = (batch, chains) => {
        for (let chain = 0; chain < chains; chain++) batch.setInverseTemperature(chain, beta);
      };
      const { counts } = countTransitions(variant(name, target, SWEEP), 4, {
        quota: 2500,
        prepare,
      });
      // Rounding in log p, times 1e9, would move a tie off ½. At 3000 the rest is as good as frozen.
      const { matrix } = exactLaw(raise(target, Math.min(beta, 3000)), SWEEP);
      expect(fit(counts, matrix)).toBeGreaterThan(FALSE_ALARM);
    }
  });
});

it.each([[[1, 1, 1, 1]], [[-1, -1, -1, -1]], [[1, 1, 1, -1]]])(
  'the lanes fit the exact law where they count neighbours, with couplings %j',
  (couplings) => {
    const target = small(couplings, [1, -1, 0, 2], 0.4);
    expect(signWords(target.pairwise, 0.4)).toBeDefined();
    expectLaw('lanes', target, SWEEP, { slips: [-1, 2, 0.5] });
  },
);
