// Laws that only a large model shows. Each comparison has a false-alarm rate below 1e-7.
import { Random } from '@cubewalk/core';
import { bits, pairwise, rbm } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import { exactLaw, sigma } from './support/exact-law.js';
import { smallIntegers } from './support/models.js';
import {
  countTransitions,
  FALSE_ALARM,
  fit,
  randomStates,
  tailBound,
} from './support/transitions.js';
import { SWEEP, variant } from './support/variants.js';

describe('four sites far apart, among frozen ones, move as they do alone', () => {
  const small = smallIntegers();

  /** A sampler of the small model that runs the large one. */
  function scattered(name, choice, d) {
    const places = [7, Math.floor(d / 3), d - 70, d - 1];
    const { offsets, neighbours, couplings, fields } = small.pairwise;
    const large = pairwise({
      fields: Array.from({ length: d }, (_, i) => fields[places.indexOf(i)] ?? 60),
      edges: [...neighbours].map((j, k) => [
        places[offsets.findLastIndex((start) => start <= k)],
        places[j],
        couplings[k] / 2,
      ]),
    });
    const sampler = variant(name, large, choice);
    const x = new Int8Array(d);
    const widen = ({ spins, random }) => {
      const all = new Int8Array(d).fill(1);
      places.forEach((place, i) => (all[place] = spins[i]));
      return { spins: all, random };
    };
    return {
      createBatch(chains) {
        const batch = sampler.createBatch(chains);
        return {
          load: (states) => batch.load(states.map(widen)),
          save: () => batch.save(),
          advance: (steps) => batch.advance(steps),
          read(chain, out) {
            batch.read(chain, x);
            places.forEach((place, i) => (out[i] = x[place]));
          },
        };
      },
    };
  }

  it.each([
    ['lanes', SWEEP, 300],
    ['dense', SWEEP, 150],
    ['integer', { kernel: 'dmala', eta: 1.5 }, 700],
    ['integer', { kernel: 'dmaps', eta: 1.5 }, 150],
    ['tracked', { kernel: 'dmala', eta: 1.5 }, 600],
    ['tracked', { kernel: 'dmaps', eta: 1.5 }, 120],
  ])('%s %o', (name, choice, d) => {
    const { counts } = countTransitions(scattered(name, choice, d), 4, { quota: 1000 });
    expect(fit(counts, exactLaw(small, choice).matrix)).toBeGreaterThan(FALSE_ALARM);
    expect(fit(counts, exactLaw(small, choice, 2).matrix)).toBeLessThan(FALSE_ALARM);
  });
});

/** How often each site is at −1 one step after the start, over many restarts. */
function downsAfterOneStep(sampler, spins, chains, rounds) {
  const batch = sampler.createBatch(chains);
  let states = randomStates(1, chains);
  for (let round = 0; round < rounds; round++) {
    batch.load(states.map(({ random }) => ({ spins, random })));
    batch.advance(1);
    batch.recorder.count();
    states = batch.save();
  }
  const ups = new Uint32Array(spins.length);
  for (let chain = 0; chain < chains; chain++) batch.recorder.takeCounts(chain, ups);
  return [...ups].map((count) => chains * rounds - count);
}

describe('each of many sites flips with its own probability', () => {
  const fieldsUpTo = (d, most, unit = 1) =>
    pairwise({
      fields: Array.from({ length: d }, (_, i) => unit * (((11 * i) % (2 * most + 1)) - most)),
    });

  it.each([
    ['integer', fieldsUpTo(700, 3)],
    // From this size on the tree has large leaves, of narrow cells and of wide ones.
    ['integer', fieldsUpTo(16_500, 3)],
    ['integer', fieldsUpTo(16_500, 32, 0.05)],
    // Some sites are sure to flip, and take many points of the Poisson process.
    ['integer', fieldsUpTo(100, 45)],
    ['tracked', fieldsUpTo(700, 3)],
    ['tracked', fieldsUpTo(100, 45)],
    ['hidden', rbm({ visible: 1101, hidden: 9, scale: 0.3 })],
    ['hidden', rbm({ visible: 21, hidden: 1101, scale: 0.02 })],
    ['hidden', rbm({ visible: 21, hidden: 37, scale: 1 })],
  ])('%s, model %#', (name, target) => {
    const sampler = variant(name, target, { kernel: 'dula', score: 'stein', eta: 1 });
    const [{ spins }] = randomStates(target.dimension, 1);
    const score = new Float64Array(spins.length);
    target.gradient(spins, score);
    const bounds = downsAfterOneStep(sampler, spins, 10, 100).map((downs, i) =>
      tailBound(spins[i] > 0 ? downs : 1000 - downs, 1000, sigma(-2 - spins[i] * score[i])),
    );
    expect(Math.min(...bounds) * bounds.length).toBeGreaterThan(FALSE_ALARM);
  });
});

it("dmala's normaliser takes in the last sites of a wide machine, which dula gets wrong", () => {
  // One hidden unit makes a mixture of two product laws, from which the chains can start exactly.
  const [d, chains] = [401, 3000];
  const visibleBias = Array.from({ length: d }, (_, i) => (i < 385 ? 4 : 0.5));
  const target = rbm({ weights: [visibleBias.map(() => 0.02)], visibleBias, hiddenBias: [-7.8] });
  const weightOf = (unit) =>
    visibleBias.reduce((sum, bias) => sum + Math.log(Math.cosh(bias + 0.02 * unit)), -7.8 * unit);
  const unitUp = sigma(weightOf(1) - weightOf(-1));
  const upGiven = (unit, i) => sigma(2 * (visibleBias[i] + 0.02 * unit));
  const random = Random.fromSeed('wide machine');
  const states = randomStates(d, chains).map((state) => {
    const unit = random.uniform() < unitUp ? 1 : -1;
    return {
      ...state,
      spins: state.spins.map((_, i) => (random.uniform() < upGiven(unit, i) ? 1 : -1)),
    };
  });
  function fitAfter(kernel) {
    const batch = variant('hidden', target, { kernel, score: 'stein', eta: 1 }).createBatch(chains);
    batch.load(states);
    batch.advance(60);
    const ends = batch.save();
    const bounds = visibleBias.map((_, i) => {
      const ups = ends.filter(({ spins }) => spins[i] > 0).length;
      return tailBound(ups, chains, unitUp * upGiven(1, i) + (1 - unitUp) * upGiven(-1, i));
    });
    return Math.min(...bounds) * d;
  }
  expect(fitAfter('dmala')).toBeGreaterThan(FALSE_ALARM);
  expect(fitAfter('dula')).toBeLessThan(FALSE_ALARM);
});

describe('rare flips are rounded neither to 0 nor up', () => {
  function expectRate(hits, trials, probability) {
    expect(tailBound(hits, trials, probability)).toBeGreaterThan(FALSE_ALARM);
    expect(tailBound(hits, trials, 2 * probability)).toBeLessThan(FALSE_ALARM);
    expect(tailBound(0, trials, probability)).toBeLessThan(FALSE_ALARM);
  }

  it.each([
    ['lanes', 'integer', 0, 2e-6, 1e8],
    ['lanes', 'real', 1e-9, 2e-6, 1e8],
    ['dense', 'real', 1e-9, 5e-6, 3e7],
  ])('%s with %s weights', (name, _, jitter, probability, updates) => {
    const [d, chains] = [256, 16];
    const field = Math.log(1 / probability - 1) / 2;
    const target = pairwise({
      fields: Array.from({ length: d }, (_, i) => (i % 2 ? field : -field - jitter)),
    });
    const batch = variant(name, target, SWEEP).createBatch(chains);
    batch.load(randomStates(d, chains));
    const sweeps = Math.ceil(updates / d / chains);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      batch.advance(1);
      batch.recorder.count();
    }
    const ups = new Uint32Array(d);
    for (let chain = 0; chain < chains; chain++) batch.recorder.takeCounts(chain, ups);
    const against = ups.reduce(
      (sum, count, i) => sum + (i % 2 ? sweeps * chains - count : count),
      0,
    );
    expectRate(against, sweeps * chains * d, probability);
  });

  // With no field every proposal is accepted, so the counters see every flip.
  it.each([
    ['integer', 'dmala', 1],
    ['integer', 'dmaps', 2],
    ['tracked', 'dmala', 1],
    ['tracked', 'dmaps', 2],
  ])('%s %s at 2^-32 / 4', (name, kernel, stages) => {
    const [d, steps, logit] = [2 ** 20, 3e6, -34 * Math.LN2];
    const batch = variant(name, bits({ d, beta: 0 }), { kernel, eta: -2 / logit }).createBatch(1);
    batch.load(randomStates(d, 1));
    batch.advance(steps);
    expectRate(batch.takeCounters(0).flips, stages * d * steps, sigma(logit));
  });
});
