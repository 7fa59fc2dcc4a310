// What the driver relies on, as exact identities on models large enough for every loop.
import { Random, stateSpace, hammingDistance, spinSum } from '@cubewalk/core';
import { ising, pairwise, rbm } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import { levelFormat } from '../dist/fast-paths/lane-sweep/terms.js';
import { layerTables } from '../dist/fast-paths/rbm-langevin/tables.js';
import { gaussian, glassOnStrip, randomModel, signed, spread } from './support/models.js';
import { randomStates } from './support/transitions.js';
import { SWEEP, variant } from './support/variants.js';

const real = randomModel(301, 5, gaussian(0.5));
const integer = randomModel(301, 5, signed(0.3));
const wide = randomModel(301, 40, signed(0.05));
const machine = rbm({ visible: 71, hidden: 37, visibleBias: 0.1, vartype: 'binary', scale: 0.5 });
// One huge bias leaves the other units too few of 32 bits.
const hiddenBias = Array.from({ length: 37 }, (_, j) => (j === 5 ? 1e5 : 0));
const saturated = rbm({ visible: 71, hidden: 37, hiddenBias, scale: 0.5 });
const dmala = { kernel: 'dmala', eta: 0.7 };
const dmaps = { kernel: 'dmaps', eta: 0.4 };

/** A path that rounds log p may give it a standard error of 1e-4. These models stay far below. */
const ROUNDED = 1e-5;

const CASES = [
  ['lanes, real weights', 'lanes', real, SWEEP],
  ['lanes, integer weights', 'lanes', integer, SWEEP],
  ['lanes, couplings of one size', 'lanes', randomModel(90, 24, signed(0.2)), SWEEP],
  ['lanes, few neighbours', 'lanes', glassOnStrip(301, gaussian(0.5)), SWEEP],
  ['dense', 'dense', real, SWEEP, ROUNDED],
  ['dense, integer weights', 'dense', integer, SWEEP],
  ['integer dmala', 'integer', integer, dmala],
  ['integer dmaps', 'integer', integer, dmaps],
  ['integer dmaps, wide cells', 'integer', wide, dmaps],
  ['tracked dmala', 'tracked', real, dmala],
  ['tracked dmaps', 'tracked', real, dmaps],
  ['hidden dmala', 'hidden', machine, { ...dmala, score: 'stein' }, ROUNDED],
  ['hidden dmaps', 'hidden', machine, { ...dmaps, score: 'stein' }, ROUNDED],
  ['hidden dmala, in doubles', 'hidden', saturated, { ...dmala, score: 'stein' }, 1e-9],
  ['hidden dmaps, in doubles', 'hidden', saturated, { ...dmaps, score: 'stein' }, 1e-9],
];

const errorOf = (logProb, target, spins) => Math.abs(logProb - target.logProb(spins));

function started(sampler, states) {
  const batch = sampler.createBatch(states.length);
  batch.load(states);
  return batch;
}

function measured(batch, chains) {
  const [logProb, sums] = [new Float64Array(chains), new Float64Array(chains)];
  batch.recorder.measure(logProb, sums);
  return { logProb: [...logProb], sums: [...sums] };
}

describe.each(CASES)('%s', (_, name, target, choice, tolerance = 1e-11) => {
  const sampler = variant(name, target, choice);
  const states = randomStates(target.dimension, 37);

  it("a chain's path depends on its own state alone, however the steps are cut", () => {
    const all = started(sampler, states);
    all.advance(60);
    const [ends, { logProb }] = [all.save(), measured(all, states.length)];
    expect(
      ends.filter((end, chain) => hammingDistance(end.spins, states[chain].spins) > 0).length,
    ).toBeGreaterThan(30);
    for (const [from, to] of [
      [36, 37],
      [3, 7],
      [9, 20],
    ]) {
      const some = started(sampler, states.slice(from, to));
      for (const steps of [1, 0, 17, 42]) {
        // Only a tracker's rounding depends on when it was built.
        if (name !== 'tracked') some.load(some.save());
        measured(some, to - from);
        some.advance(steps);
      }
      expect(some.save()).toEqual(ends.slice(from, to));
      expect(measured(some, to - from).logProb).toEqual(logProb.slice(from, to));
    }
  });

  it('the recorder and the counters agree with the states', () => {
    const chains = 18;
    const batch = started(sampler, states.slice(0, chains));
    const ups = Array.from({ length: chains }, () => new Uint32Array(target.dimension));
    let worst = 0;
    let before = batch.save();
    for (let draw = 1; draw <= 600; draw++) {
      // Counts outlast a load, and one chain's are taken apart from the others'.
      if (draw === 100) batch.load((before = states.slice(chains, 2 * chains)));
      batch.advance(1);
      const after = batch.save();
      const { logProb, sums } = measured(batch, chains);
      batch.recorder.count();
      after.forEach(({ spins }, chain) => {
        for (let i = 0; i < spins.length; i++) if (spins[i] > 0) ups[chain][i]++;
        const counters = batch.takeCounters?.(chain);
        if (draw % 25 !== 0) return;
        worst = Math.max(worst, errorOf(logProb[chain], target, spins));
        expect(sums[chain]).toBe(spinSum(spins));
        if (!counters) return;
        const flips = hammingDistance(spins, before[chain].spins);
        expect(counters).toMatchObject({ flips, squaredFlips: flips ** 2 });
      });
      before = after;
      for (const chain of { 200: [1, 17], 600: ups.keys() }[draw] ?? []) {
        const out = new Uint32Array(target.dimension).fill(5);
        batch.recorder.takeCounts(chain, out);
        expect(out).toEqual(ups[chain].map((count) => count + 5));
        ups[chain].fill(0);
      }
    }
    expect(worst).toBeLessThan(tolerance);
  });
});

describe.each(CASES.filter((row) => row[3] === SWEEP))('%s, tempered', (_, name, target) => {
  it("a chain's path and log p do not depend on the temperatures beside it", () => {
    const sampler = variant(name, target, SWEEP);
    const states = randomStates(target.dimension, 6);
    const betas = [0, 0.2, 1, 2.5, 40, Infinity];
    const run = (chains) => {
      const batch = sampler.createBatch(chains.length);
      chains.forEach((chain, k) => batch.setInverseTemperature(k, betas[chain]));
      batch.load(chains.map((chain) => states[chain]));
      measured(batch, chains.length);
      batch.advance(300);
      const { logProb } = measured(batch, chains.length);
      return batch.save().map((state, k) => ({ state, logProb: logProb[k] }));
    };
    run([...betas.keys()]).forEach((together, chain) => {
      expect(run([chain])).toEqual([together]);
      expect(together.logProb).toBeCloseTo(target.logProb(together.state.spins), 10);
    });
  });
});

/** The largest error of log p, after some steps from the states. */
function worstError(name, target, choice, states, steps) {
  const batch = started(variant(name, target, choice), states);
  return Math.max(
    ...[0, steps, 1].flatMap((more) => {
      batch.advance(more);
      const { logProb } = measured(batch, states.length);
      return batch.save().map(({ spins }, chain) => errorOf(logProb[chain], target, spins));
    }),
  );
}

const allUp = (d) => randomStates(d, 1).map((state) => ({ ...state, spins: state.spins.fill(1) }));

function allPairs(d, weight, field) {
  const edges = Array.from({ length: d }, (_, i) =>
    Array.from({ length: i }, (_, j) => [i, j, weight(i, j)]),
  );
  return pairwise({ fields: Array(d).fill(field), edges: edges.flat() });
}

it.each([
  ['weights of all sizes', randomModel(70, 70, spread)],
  ['equal weights, whose roundings would add up', allPairs(100, () => 0.2, 0.074)],
  [
    'integer weights, whose ties they would break',
    allPairs(60, (i, j) => -(3 + (i % 7)) * (3 + (j % 7)), 0),
  ],
])('the dense sweep does not round log p with %s', (_, target) => {
  const { dimension, pairwise: model } = target;
  const size = model.couplings.reduce((sum, coupling) => sum + Math.abs(coupling), 0);
  const states = [...allUp(dimension), ...randomStates(dimension, 3)];
  // Integer steps alone would be off by about 1e-9 of the size.
  expect(worstError('dense', target, SWEEP, states, 20)).toBeLessThan(1e-13 * size);
});

it.each([
  ['in five bytes', glassOnStrip(1000, gaussian(1)), 5, 1e-12],
  ['in seven, with weights of all sizes', glassOnStrip(1000, spread), 7, 1e-14],
  ['from the rows', ising({ rows: 600, cols: 600, J: 0.4123456, h: -0.1098765 }), 0, 1e-11],
])('the lanes sum log p of many terms %s', (_, target, levelBytes, tolerance) => {
  const { fields, couplings } = target.pairwise;
  expect(levelFormat(target.pairwise)).toMatchObject({ levelBytes });
  const sizeOf = (weights) => weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const states = Array.from({ length: 18 }, (_, chain) => {
    const random = Random.fromSeed('many', chain);
    return { spins: stateSpace(target).uniform(random), random: random.save() };
  });
  const error = worstError('lanes', target, SWEEP, states, 1);
  expect(error).toBeLessThan(tolerance * (sizeOf(fields) + sizeOf(couplings) / 2));
});

const likeUnits = (visible, hidden, weight, hiddenBias) =>
  rbm({ weights: Array(hidden).fill(Array(visible).fill(weight)), hiddenBias });

it.each([
  ['random weights', rbm({ visible: 401, hidden: 803, hiddenBias: 0.2, visibleBias: -0.1 })],
  ['equal weights', likeUnits(600, 600, 0.0101, 0)],
  ['like units that are far from 0', likeUnits(30, 4000, 0.002, 20.3)],
])('a large hidden layer rounds log p within its stated error, with %s', (_, target) => {
  expect(layerTables(target.hiddenLayer).numbers.rounded).toBe(1);
  const states = [...allUp(target.dimension), ...randomStates(target.dimension, 8)];
  expect(worstError('hidden', target, { ...dmala, score: 'stein' }, states, 20)).toBeLessThan(1e-4);
});

it.each([dmala, dmaps])(
  'a large lattice, with shared rows and large leaves, stays true: %o',
  (choice) => {
    const target = ising({ rows: 129, cols: 131, J: 0.2, h: 0.1 });
    const sampler = variant('integer', target, { ...choice, eta: choice.eta / 1.5 });
    const worn = started(sampler, randomStates(target.dimension, 1));
    worn.advance(1000);
    expect(worn.takeCounters(0).flips).toBeGreaterThan(target.dimension);
    const fresh = started(sampler, worn.save());
    for (const batch of [worn, fresh]) batch.advance(50);
    expect(worn.save()).toEqual(fresh.save());
    expect(measured(worn, 1).logProb[0]).toBeCloseTo(target.logProb(worn.save()[0].spins), 7);
  },
);

describe('after 1e9 incremental updates', () => {
  const d = 200;
  // At this η half the sites flip in each stage, and each flip updates d − 1 fields or more.
  const hot = { kernel: 'dups', score: 'stein', eta: 1000 };
  const steps = 1.05e9 / (d * (d - 1));

  it.each([
    ['dense', randomModel(d, d, gaussian(0.01)), SWEEP, 2.1 * steps],
    ['integer', randomModel(d, d, signed(0.003)), hot, steps],
    ['hidden', rbm({ visible: d, hidden: d, scale: 0.01 }), hot, steps],
    ['tracked', randomModel(d, d, gaussian(0.003)), hot, steps],
  ])('%s has not drifted, with no reload', (name, target, choice, count) => {
    const sampler = variant(name, target, choice);
    const worn = started(sampler, randomStates(d, 1));
    worn.advance(Math.ceil(count));
    const fresh = started(sampler, worn.save());
    for (const batch of [worn, fresh]) batch.advance(50);
    expect(worn.save()).toEqual(fresh.save());
    const [wornLogProb, freshLogProb] = [worn, fresh].map((batch) => measured(batch, 1).logProb[0]);
    // Only a tracker's sums are rounded.
    expect(Math.abs(wornLogProb - freshLogProb)).toBeLessThanOrEqual(name === 'tracked' ? 1e-9 : 0);
  });
});
