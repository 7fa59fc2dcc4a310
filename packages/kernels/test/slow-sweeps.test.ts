// The SIMD loops only predict an update that is defined in double precision. Here that definition
// is run slowly on the same random bits, and every spin must come out the same.
import { Random } from '@cubewalk/core';
import { pairwise } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import { shortWeights } from '../dist/fast-paths/dense-sweep/short-weights.js';
import { denseTables } from '../dist/fast-paths/dense-sweep/tables.js';
import { visitOrder } from '../dist/fast-paths/lane-sweep/visit-order.js';
import {
  gaussian,
  glassOnStrip,
  nearlyInteger,
  randomModel,
  signed,
  spread,
} from './support/models.js';
import { randomStates } from './support/transitions.js';
import { SWEEP, SWEEPS, variant } from './support/variants.js';

/** Gives each site its local field and 16 random bits, which are drawn a block at a time. */
function visitAll({ offsets, neighbours, couplings, fields }, order, x, drawWords, block, visit) {
  for (let first = 0; first < order.length; first += block) {
    const sites = order.subarray(first, first + block);
    const words = drawWords(sites.length);
    sites.forEach((site, k) => {
      let field = fields[site];
      for (let e = offsets[site]; e < offsets[site + 1]; e++)
        field += couplings[e] * x[neighbours[e]];
      visit(site, field, (words[k >> 1] >>> (16 * (k & 1))) & 0xffff);
    });
  }
}

const wordsFrom = (random, length) => Array.from({ length }, () => random.int32());

const SLOW_SWEEPS = {
  lanes(pairwise) {
    const order = visitOrder(pairwise);
    return (x, random, beta) => {
      const drawWords = (sites) => wordsFrom(random, Math.ceil(sites / 2));
      visitAll(pairwise, order, x, drawWords, 128, (site, field, bits) => {
        const margin =
          65536 / (1 + Math.exp(2 * Math.abs(field) * beta)) - (field < 0 ? 65535 - bits : bits);
        const against = margin >= 1 || (margin >= 0 && random.uniform() < margin);
        x[site] = field < 0 === against ? 1 : -1;
      });
    };
  },
  dense(pairwise) {
    const order = Int32Array.from(pairwise.fields.keys());
    return (x, random, beta) => {
      const drawWords = () => wordsFrom(random, 16);
      visitAll(pairwise, order, x, drawWords, 32, (site, field, bits) => {
        const logit = -2 * beta * x[site] * field;
        // U gets more bits where its first ten leave the outcome open.
        const [low, high] = [bits >> 6, (bits >> 6) + 1].map((k) => Math.log(k / (1024 - k)));
        if (logit <= low) return;
        if (logit >= high || random.uniform() < 65536 / (1 + Math.exp(-logit)) - bits)
          x[site] *= -1;
      });
    };
  },
};

/** Every tenth site has a field that makes the others' steps coarse. */
function besideHugeFields(d) {
  const { offsets, neighbours, couplings, fields } = randomModel(d, d, gaussian(0.1)).pairwise;
  const edges = [...fields.keys()].flatMap((i) =>
    Array.from(neighbours.subarray(offsets[i], offsets[i + 1]), (j, k) => [
      i,
      j,
      couplings[offsets[i] + k] / 2,
    ]),
  );
  return pairwise({ fields: [...fields].map((field, i) => (i % 10 ? field : 1e8 * field)), edges });
}

const positive = (random) => 0.05 * random.uniform();
const PARTLY_SHORT = randomModel(215, 215, gaussian(1));

describe.each(SWEEPS)('%s', (name) => {
  it.each([
    ['Gaussian weights', randomModel(301, 4, gaussian(1))],
    ['at most four neighbours per site', glassOnStrip(301, gaussian(1))],
    ['the same, from 1e-5 to 1e5', glassOnStrip(301, spread)],
    ['high degrees', randomModel(150, 90, gaussian(0.15))],
    ['all weights positive, so that fields reach their bounds', randomModel(100, 100, positive)],
    ['fields in 16 bits for the last sites alone', PARTLY_SHORT],
    ['a few huge fields', besideHugeFields(70)],
    ['weights from 1e-5 to 1e5', randomModel(301, 4, spread)],
    ['fields that all but cancel', randomModel(301, 4, nearlyInteger)],
    ['integer weights', randomModel(301, 4, signed(0.5))],
    ['integer weights, with fields beyond the table', randomModel(150, 60, signed(0.25))],
  ])('equals the slow sweep with %s', (_, target) => {
    const slowSweep = SLOW_SWEEPS[name](target.pairwise);
    const states = randomStates(target.dimension, 19);
    // Long enough for the tables that are filled only once a temperature has lasted.
    const sweeps = 100;
    for (const betaOf of [() => 1, (chain) => (chain === 0 ? 0 : 3 ** ((chain % 16) - 4))]) {
      const batch = variant(name, target, SWEEP).createBatch(states.length);
      states.forEach((_, chain) => batch.setInverseTemperature(chain, betaOf(chain)));
      batch.load(states);
      const chains = states.map(({ spins, random }) => [spins.slice(), new Random(random)]);
      let differences = 0;
      for (let sweep = 0; sweep < sweeps; sweep++) {
        batch.advance(1);
        batch.save().forEach(({ spins }, chain) => {
          const [x, random] = chains[chain];
          slowSweep(x, random, betaOf(chain));
          differences += spins.filter((spin, i) => spin !== x[i]).length;
        });
      }
      expect(differences).toBe(0);
      expect(batch.save().map(({ random }) => random)).toEqual(
        chains.map(([, random]) => random.save()),
      );
    }
  });
});

it.each([1, 5, 16])(
  'the dense sweep equals the slow one where %i chains read their rows ahead',
  (chains) => {
    const target = randomModel(600, 600, gaussian(0.01));
    const [slowSweep, states] = [SLOW_SWEEPS.dense(target.pairwise), randomStates(600, chains)];
    const batch = variant('dense', target, SWEEP).createBatch(chains);
    batch.load(states);
    batch.advance(10);
    for (const state of states) {
      const random = new Random(state.random);
      for (let sweep = 0; sweep < 10; sweep++) slowSweep(state.spins, random, 1);
      state.random = random.save();
    }
    expect(batch.save()).toEqual(states);
  },
);

it('the lanes visit every two neighbours in index order', () => {
  const { pairwise } = randomModel(301, 4, gaussian(1));
  const order = [...visitOrder(pairwise)];
  const sorted = order.toSorted((a, b) => a - b);
  expect(sorted).toEqual([...order.keys()]);
  expect(order).not.toEqual(sorted);
  for (const site of order) {
    for (const other of pairwise.neighbours.subarray(
      pairwise.offsets[site],
      pairwise.offsets[site + 1],
    )) {
      expect(order.indexOf(other) < order.indexOf(site)).toBe(other < site);
    }
  }
});

it('the weights in 16 bits are off by their stated error at worst, and no sum leaves its range', () => {
  const { numbers, arrays } = denseTables(PARTLY_SHORT.pairwise);
  const { sites, width, step } = numbers;
  const { firstShort, shortStrips, shortSteps, lowest, errors } = shortWeights(
    arrays.strips,
    width,
    step,
  );
  expect(firstShort).toBeGreaterThan(0);
  expect(firstShort).toBeLessThan(sites - 64);
  for (let site = firstShort; site < sites; site++) {
    const [block, pair] = [site >> 5, (site - firstShort) >> 6];
    const later = Array.from({ length: sites - 32 * (block + 1) }, (_, k) => 32 * (block + 1) + k);
    const rows = later.map((j) => ({
      exact: arrays.strips[32 * (block * width + j) + (site % 32)] / 2,
      short: shortStrips[64 * (pair * (width - firstShort) + j - firstShort) + (site % 64)],
    }));
    const sumWhere = (isUp) =>
      rows.reduce((sum, row) => sum + (isUp(row) ? row.short : 0), lowest[site]);
    const errorWhere = (isUp) =>
      Math.abs(
        rows.reduce(
          (sum, row) => sum - (isUp(row) ? row.exact : -row.exact),
          shortSteps[site] * sumWhere(isUp),
        ),
      );
    const isTooHigh = ({ exact, short }) => shortSteps[site] * short > 2 * exact;
    expect(
      Math.max(
        errorWhere(isTooHigh),
        errorWhere((row) => !isTooHigh(row)),
      ),
    ).toBe(errors[site]);
    expect(sumWhere(({ short }) => short > 0)).toBeLessThan(2 ** 15);
    expect(sumWhere(({ short }) => short < 0)).toBeGreaterThanOrEqual(-(2 ** 15));
  }
});
