// Transition counts on categorical models against the exact law, as in one-step.test.ts.
import { Random, stateSpace } from '@cubewalk/core';
import { raise } from '@cubewalk/core/internal';
import { potts } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import {
  categoricalLaw,
  CHOICES,
  product,
  randomTables,
  randomValues,
} from '../../../test-support/categorical.js';
import {
  countTransitions,
  FALSE_ALARM,
  fit,
  samplerFor,
  tailBound,
} from './support/transitions.js';

const SWEEP = { kernel: 'gibbs-sweep' };

function expectLaw(sampler, target, choice, { slips = [], ...options }) {
  const { counts } = countTransitions(sampler, target, options);
  expect(fit(counts, categoricalLaw(target, choice))).toBeGreaterThan(FALSE_ALARM);
  for (const slip of slips)
    expect(fit(counts, categoricalLaw(target, choice, slip)), `times ${slip}`).toBeLessThan(
      FALSE_ALARM,
    );
}

it.each(CHOICES)(
  'one step of %o fits its law, and none with a wrong sign or factor 2',
  (choice) => {
    for (const target of [randomValues([3, 1, 2, 2]), randomTables([4, 3])])
      expectLaw(samplerFor(target, choice, true), target, choice, {
        quota: 9000,
        slips: [-1, 2, 0.5],
      });
  },
);

describe('the fast sweep', () => {
  function fastSweep(target) {
    const sampler = samplerFor(target, SWEEP);
    expect(sampler.path).toBe('simd (categorical)');
    return sampler;
  }

  it.each([[[3, 2, 4]], [[5, 1, 3]], [[9, 2]]])('fits its law with cardinalities %j', (sizes) => {
    const target = randomTables(sizes);
    expectLaw(fastSweep(target), target, SWEEP, { quota: 20_000, slips: [-1, 1.2, 0.8] });
  });

  it.each([
    [2, 2, 3],
    [1, 3, 5],
    [2, 3, 2],
  ])(
    'fits its law where the edges of %d × %d sites share a table of %d values',
    (rows, cols, q) => {
      const target = potts({ rows, cols, q, J: 0.9, h: 0.4 });
      // With the table no longer symmetric in the values, a wrong row would show.
      target.pairTables.tables[0] += 0.7;
      expectLaw(fastSweep(target), target, SWEEP, { quota: 5000, slips: [1.3] });
    },
  );

  it.each([0, 1e-5, 30, 1e5, 1e11])('fits its law with terms of order %d', (scale) => {
    const target = randomTables([3, 5], scale);
    expectLaw(fastSweep(target), target, SWEEP, { quota: 2000 });
  });

  it('fits its law where large terms cancel, and the small ones decide', () => {
    const target = randomTables([3, 2]);
    const { fields, tables, tableStarts } = target.pairTables;
    // Value 0 of site 0 gains 1e7 from its field, and loses it in the table.
    fields[0] += 1e7;
    for (const l of [0, 1]) {
      tables[tableStarts[0] + 3 * l] -= 1e7;
      tables[tableStarts[1] + l] -= 1e7;
    }
    expectLaw(fastSweep(target), target, SWEEP, { quota: 20_000, slips: [1.3] });
  });

  it('fits the cube of its law in three steps', () => {
    const target = randomTables([3, 2, 4], 2);
    const { counts } = countTransitions(fastSweep(target), target, { quota: 2500, steps: 3 });
    const law = categoricalLaw(target, SWEEP);
    expect(fit(counts, [law, law, law].reduce(product))).toBeGreaterThan(FALSE_ALARM);
  });

  it.each([0, 0.4, 3, 1e9, Infinity])('fits its law at β = %d', (beta) => {
    const target = randomTables([3, 5]);
    const prepare = (batch, chains) => {
      for (let chain = 0; chain < chains; chain++) batch.setInverseTemperature(chain, beta);
    };
    expectLaw(fastSweep(target), raise(target, Math.min(beta, 1e9)), SWEEP, {
      quota: 2500,
      prepare,
    });
  });

  it('draws each of 127 values at its rate', () => {
    const target = randomTables([127], 3);
    const batch = fastSweep(target).createBatch(4);
    batch.load(
      [0, 1, 2, 3].map((chain) => ({
        spins: Int8Array.of(0),
        random: Random.fromSeed(1, chain).save(),
      })),
    );
    const [counts, steps] = [new Uint32Array(127), 250_000];
    for (let step = 0; step < steps; step++) {
      batch.advance(1);
      batch.recorder.count();
    }
    for (let chain = 0; chain < 4; chain++) batch.recorder.takeCounts(chain, counts);
    const [law] = categoricalLaw(target, SWEEP);
    const bounds = law.map((p, k) => tailBound(counts[k], 4 * steps, p));
    expect(Math.min(...bounds) * 127).toBeGreaterThan(FALSE_ALARM);
  });

  it.each([
    ['an ordered lattice', potts({ rows: 35, cols: 33, q: 5, J: 3, h: 2 })],
    ['a disordered lattice', potts({ rows: 3, cols: 7, q: 13, J: 0.2 })],
    ['fields that differ', randomTables([4, 4, 17, 2, 2, 9])],
  ])('measures log p and the commonest value of %s', (_, target) => {
    const space = stateSpace(target);
    const batch = fastSweep(target).createBatch(5);
    const [logProb, tallies] = [new Float64Array(5), new Float64Array(5)];
    batch.load(
      Array.from(logProb, (_, chain) => {
        const random = Random.fromSeed(3, chain);
        return { spins: space.uniform(random), random: random.save() };
      }),
    );
    batch.advance(30);
    batch.recorder.measure(logProb, tallies);
    batch.save().forEach(({ spins }, chain) => {
      expect(logProb[chain]).toBeCloseTo(target.logProb(spins), 8);
      expect(tallies[chain]).toBe(space.tally(spins));
    });
  });

  it('gives a chain the same path in any lane of any batch', () => {
    const target = potts({ rows: 12, cols: 12, q: 10, J: 1.4, periodic: true });
    const starts = Array.from({ length: 7 }, (_, chain) => {
      const random = Random.fromSeed(2, chain);
      return { spins: stateSpace(target).uniform(random), random: random.save() };
    });
    function ends(chains) {
      const batch = fastSweep(target).createBatch(chains.length);
      batch.load(chains);
      batch.advance(200);
      return batch.save();
    }
    expect(starts.flatMap((start) => ends([start]))).toEqual(ends(starts));
  });
});
