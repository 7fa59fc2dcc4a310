import { hammingDistance, metropolis, Random, samplerOf, temper } from '@cubewalk/core';
import { dmala, dula, dups, gibbs, gibbsSweep } from '@cubewalk/kernels';
import { describe, expect, it } from 'vitest';
import { FALSE_ALARM_RATE, isUnlikely } from '../../dist/conformance/kernel/frequencies.js';
import { crowdStages, mirroredStages } from '../plugin-kernels.js';
import { checked, expectFault, expectPass, namesOf, STATE_AND_NUMBERS } from './support.js';

const takes = { score: true, eta: 'required' };
const kernel = (create) => checked('kernels', create, { takes });
const plain = (built) => ({ ...built, tuned: undefined });

/** Metropolis with one uniformly chosen flip, whose stage can be changed. */
const oneFlip =
  (change = () => ({})) =>
  ({ target }) => {
    const d = target.dimension;
    const v = {
      sample: (from, random, out) => flipInto(from, random.below(d), out),
      logProb: (from, to) => (hammingDistance(from, to) === 1 ? -Math.log(d) : -Infinity),
    };
    return metropolis({ v: { ...v, ...change(d, v) } }, target);
  };
function flipInto(from, site, out) {
  out.set(from);
  out[site] *= -1;
}

/** A kernel whose fast path is a batch of `source`, with some members replaced. */
const tunedBy =
  (create, source, change = () => ({})) =>
  (setup) => {
    if (!setup.target.lattice) throw new Error('One target is enough here.');
    const sampler = samplerOf(setup.target, source(setup));
    function createBatch(chains) {
      const batch = sampler.createBatch(chains);
      const own = change(batch);
      const get = (_, key) => own[key] ?? batch[key]?.bind?.(batch) ?? batch[key];
      return new Proxy({}, { get });
    }
    return { ...create(setup), tuned: { ...sampler, path: 'mine', createBatch } };
  };

it('a fast path passes, and only a kernel that claims to be exact is held to it', () => {
  const sweep = kernel(tunedBy(gibbsSweep, gibbsSweep));
  expectPass(sweep, ['invariance', 'tuned-law', 'tuned-records', 'tuned-temperature']);
  const biased = kernel(tunedBy(dups, dups));
  expectPass(biased, ['tuned-law']);
  expect(namesOf(biased.checks)).not.toContain('invariance');
});

it.each([
  ['a stage with its own sampler', oneFlip(), ['sampler', 'invariance']],
  ['its own way back', ({ target }) => metropolis(mirroredStages, target), ['reversal']],
])('a kernel with %s passes', (_, create, names) => expectPass(kernel(create), names));

describe('a subtly wrong kernel fails', () => {
  it.each([
    ['invariance', 'has no Metropolis step', (setup) => ({ ...plain(dups(setup)), exact: true })],
    [
      'invariance',
      'is 0.001% too cold',
      (setup) => ({
        ...gibbs({ target: setup.target }),
        flipLogit: (x, i) => 1.00001 * x.flipGain(i),
      }),
    ],
    [
      'invariance',
      'is exact with the Glauber score alone',
      ({ score }) => ({
        schedule: 'sweep',
        exact: true,
        flipLogit({ spins }, site) {
          const out = new Float64Array(spins.length);
          score(spins, out);
          return -2 * spins[site] * out[site];
        },
      }),
    ],
    [
      'invariance',
      'accepts by another target',
      (setup) => metropolis(dula(setup), temper(setup.target, 1.001)),
    ],
    [
      'probabilities',
      'leaves out the normaliser',
      oneFlip((d, v) => ({ logProb: (from, to) => v.logProb(from, to) + 1e-6 })),
    ],
    [
      'probabilities',
      'adds to its logits',
      () => ({ v: { flipLogits: (x, out) => x.forEach((_, i) => (out[i] -= 1)) } }),
    ],
    [
      'sampler',
      'draws its first site 5% too often',
      oneFlip((d) => ({
        sample: (from, random, out) =>
          flipInto(from, random.uniform() < 0.05 / (d - 1) ? 0 : random.below(d), out),
      })),
    ],
    [
      'sampler',
      'stays put once in 10 000 draws',
      oneFlip((d) => ({
        sample: (from, random, out) => flipInto(from, random.below(1e4) ? random.below(d) : d, out),
      })),
    ],
    [
      'symmetric',
      'claims so for any score',
      (setup) => ({ ...plain(dula(setup)), symmetric: true }),
    ],
    [
      'tuned-law',
      'runs a step size that is 3% too large',
      tunedBy(dula, (setup) => dula({ ...setup, eta: 1.03 * setup.eta })),
    ],
    [
      'tuned-temperature',
      'forgets a temperature',
      tunedBy(gibbsSweep, gibbsSweep, () => ({ setInverseTemperature() {} })),
    ],
    [
      'tuned-records',
      'records log p without its constant',
      tunedBy(gibbsSweep, gibbsSweep, ({ recorder }) => ({
        recorder: {
          count: () => recorder.count(),
          takeCounts: (chain, out) => recorder.takeCounts(chain, out),
          measure(logProb, sums) {
            recorder.measure(logProb, sums);
            logProb.forEach((value, chain) => (logProb[chain] = value - 1.5));
          },
        },
      })),
    ],
  ])('%s, where it %s', (name, _, create) => expectFault(kernel(create), name, STATE_AND_NUMBERS));

  let turn = 0;
  it.each([
    [
      'sampler',
      'writes only the site that it flips',
      oneFlip((d) => ({ sample: (from, random, out) => (out[random.below(d)] = 1) })),
      /state ----, sample of stage v leaves 0 at site \d/,
    ],
    [
      'seed',
      'draws from Math.random',
      oneFlip((d) => ({
        sample: (from, _, out) => flipInto(from, Math.floor(Math.random() * d), out),
      })),
      /state [+-]+ .* ends at [+-]+, but at [+-]+ in a second run/,
    ],
    [
      'seed',
      'has a generator of its own',
      oneFlip((d) => {
        const own = Random.fromSeed(1);
        return { sample: (from, _, out) => flipInto(from, own.below(d), out) };
      }),
      /in a smaller batch/,
    ],
    [
      'seed',
      'does not save its generator',
      tunedBy(dula, dula, (batch) => ({
        save: () => batch.save().map((state) => ({ ...state, random: Uint32Array.of(1, 2, 3, 4) })),
      })),
      /after a pause/,
    ],
    [
      'reach',
      'never flips its last site',
      ({ target }) => ({
        ...gibbs({ target }),
        symmetric: false,
        flipLogit: (x, i) => (i === target.dimension - 1 ? -Infinity : x.flipGain(i)),
      }),
      /From state ----, .* ---\+: only 8 of 16/,
    ],
    [
      'reversal',
      'does not undo its way back',
      ({ target }) => metropolis({ ...crowdStages, reverseAuxiliary: (x) => x }, target),
      /state [+-]+, the move by [+-]+ .* but the reverse of that goes by [+-]+/,
    ],
    [
      'probabilities',
      'keeps count of its calls',
      () => ({ schedule: 'random', flipLogit: () => turn++ % 7 }),
      /on a later call/,
    ],
    [
      'tuned-records',
      'counts no acceptances',
      tunedBy(dmala, dmala, () => ({ takeCounters: () => ({}) })),
      /counts undefined for "accepted", not 1/,
    ],
    [
      'traits',
      'lists a bound that there is not',
      () => ({ ...crowdStages, bounds: ['theorem-66'] }),
      /theorem-6/,
    ],
    ['instances', 'is none', () => ({ step() {} }), /is not a kernel/],
  ])('%s, where it %s', (name, _, create, pattern) => expectFault(kernel(create), name, pattern));
});

it.each([
  [50, 0.3],
  [2000, 0.001],
  [20_000, 0.5],
])('the test of %d draws at chance %d keeps its false-alarm rate', (draws, chance) => {
  let [logMass, alarms] = [draws * Math.log1p(-chance), 0];
  for (let hits = 0; hits <= draws; hits++) {
    if (isUnlikely(hits, draws, chance, 1)) alarms += Math.exp(logMass);
    logMass += Math.log(((draws - hits) / (hits + 1)) * (chance / (1 - chance)));
  }
  expect(alarms).toBeLessThan(FALSE_ALARM_RATE);
  // Nor does it give much power away.
  expect(alarms).toBeGreaterThan(FALSE_ALARM_RATE / 100);
});
