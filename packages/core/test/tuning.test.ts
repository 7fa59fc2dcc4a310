import { analyzeKernel, transitionMatrix } from '@cubewalk/analysis';
import { Random, sample, samplerOf, stateSpace } from '@cubewalk/core';
import { drive, etaTuner, inlineEngine, planRun } from '@cubewalk/core/internal';
import { expect, test } from 'vitest';
import { builtIns } from '../../../test-support/registry.js';
import { moveProbability } from '../src/tuning/crossing-rate.js';
import { exitProbability } from '../src/tuning/holding-time.js';

function family(spec, kernel, score = 'glauber') {
  const target = builtIns.createTarget(spec);
  return [target, (eta) => builtIns.createKernel({ kernel, score, eta }, target)];
}

/** What a tuner ends with when each phase reports the given means, free of noise. */
function tunedTo(at, means) {
  const tuner = etaTuner({ trial: at(1), at }, 1);
  const done = [];
  while (done.length < tuner.shares.length) {
    const setting = tuner.next(done);
    done.push({ setting, steps: 1, counters: means(setting) });
  }
  return tuner.next(done);
}

test.for([0.05, 0.4, 20])(
  'the acceptance rule finds the root of a known curve, at η = %d',
  (root) => {
    const [, dmala] = family('bits:d=100,beta=0', 'dmala');
    const accepted = (eta) => 0.574 ** ((eta / root) * Math.exp(2 / root - 2 / eta));
    const eta = tunedTo(dmala, (setting) => ({ accepted: accepted(setting) }));
    expect(accepted(eta)).toBeCloseTo(0.574, 2);
  },
);

test('the jump rule finds the higher of two peaks, whichever it is', () => {
  const [, dmaps] = family('bits:d=100,beta=0', 'dmaps');
  const peak = (eta, at) => Math.exp(-4 * Math.log(eta / at) ** 2);
  const withLargePeak = (height) =>
    tunedTo(dmaps, (eta) => ({
      accepted: 1,
      flips: 100 * (peak(eta, 0.6) + height * peak(eta, 10)),
    }));
  expect(Math.abs(Math.log(withLargePeak(0.1) / 0.6))).toBeLessThan(0.2);
  expect(Math.abs(Math.log(withLargePeak(2) / 10))).toBeLessThan(0.4);
});

test('the draws are made at the one frozen η, and accept at its exact rate', async () => {
  const [target, dmala] = family('sk:d=7,beta=2,seed=1', 'dmala');
  const runs = await Promise.all(
    Array.from({ length: 20 }, (_, seed) => sample(target, dmala, { seed })),
  );
  const errors = runs.map(
    (run) => run.acceptanceRate - analyzeKernel(target, dmala(run.eta)).acceptanceRate,
  );
  const mean = errors.reduce((a, b) => a + b) / 20;
  const standardError = Math.sqrt(
    errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / 19 / 20,
  );
  expect(Math.abs(mean)).toBeLessThan(4.5 * standardError);
});

test.for(['dmala', 'dmaps'])('%s ends below a cliff past which nothing is accepted', (kernel) => {
  const [, at] = family('bits:d=100,beta=0', kernel);
  for (let cliff = 0.03; cliff < 30; cliff *= 1.3) {
    const eta = tunedTo(at, (setting) => {
      const accepted = Number(setting < cliff);
      return { accepted, flips: accepted * 100 * Math.exp(-2 / setting) };
    });
    expect(eta).toBeLessThan(cliff);
  }
});

test.for([
  // One step crosses the barrier: often, too seldom to be seen, and best at a small η.
  ['mixture:d=8,beta=2', 'stein', {}],
  ['mixture:d=8,beta=2', 'stein', { warmup: 20_000 }],
  ['curie-weiss:d=8,beta=1', 'stein', { chains: 1 }],
  ['curie-weiss:d=16,beta=0.12', 'stein', {}],
  ['curie-weiss:d=8,beta=1', 'glauber', {}],
  // The tails stick: at a large η, and at a small one.
  ['curie-weiss:d=40,beta=0.01', 'glauber', {}],
  ['curie-weiss:d=26,beta=-0.04', 'stein', {}],
])('on %s with %s and %o, DMAPS is tuned near its best', async ([spec, score, options]) => {
  const [target, dmaps] = family(spec, 'dmaps', score);
  const time = (eta) =>
    analyzeKernel(target, dmaps(eta), { scope: 'magnetization' }).relaxationTime;
  const least = Math.min(...[0.7, 1, 1.5, 2, 4, 100].map(time));
  for (const seed of [1, 2, 3]) {
    const { eta } = await sample(target, dmaps, { seed, draws: 1, ...options });
    expect(time(eta)).toBeLessThan(2 * least);
  }
});

test.for([
  ['sk:d=4,beta=2,h=0.3,seed=1', 'dmaps'],
  ['sk:d=4,beta=2,h=0.3,seed=1', 'dmala'],
  ['potts:rows=1,cols=3,q=3,J=1,h=0.2', 'dmaps'],
])('on %s, the probes of %s agree with its exact matrix', ([spec, name]) => {
  const [target, at] = family(spec, name);
  const [space, eta] = [stateSpace(target), 1.5];
  const [from, to] = [1, space.size - 2];
  const [x, y] = [from, to].map((index) => space.stateAt(index, new Int8Array(space.dimension)));
  const matrix = transitionMatrix(target, at(eta));

  const random = Random.fromSeed(1);
  const estimates = Array.from({ length: 40 }, () =>
    moveProbability(at(eta), [x, y], { eta, samples: 100, random }),
  );
  const mean = estimates.reduce((a, b) => a + b) / 40;
  const error = Math.sqrt(estimates.reduce((sum, one) => sum + (one - mean) ** 2, 0) / 39 / 40);
  expect(error).toBeLessThan(mean / 10);
  expect(Math.abs(mean - matrix.get(from, to))).toBeLessThan(4.5 * error + 1e-12 * mean);

  // A sample lies in [0, 1], so its standard deviation is at most ½.
  const exit = exitProbability(at(eta), x, 10_000);
  expect(Math.abs(exit - (1 - matrix.get(from, from)))).toBeLessThan((4.5 * 0.5) / 100);
});

test('a target that is undefined in a probed state, which no chain meets, is still tuned', async () => {
  const [bits] = family('bits:d=40,beta=1', 'dmaps');
  const target = {
    dimension: 40,
    logProb: (x) => bits.logProb(x),
    gradient: (x, out) => out.fill(x.includes(1) ? 1 : NaN),
  };
  const dmaps = (eta) => builtIns.createKernel({ kernel: 'dmaps', score: 'stein', eta }, target);
  const run = await sample(target, dmaps, { seed: 1, init: 'up', draws: 10 });
  expect(run.acceptanceRate).toBe(1);
});

test('a run that is stopped after every segment is tuned like an unbroken one', async () => {
  const [target, at] = family('mixture:d=6,beta=2', 'dmaps', 'stein');
  const tuner = etaTuner({ trial: at(1), at }, 2);
  const plan = planRun(target, tuner, { seed: 1, chains: 2, draws: 5, warmup: 300 });
  const engine = inlineEngine(target, (eta) => samplerOf(target, at(eta)));
  let resume, run;
  do {
    const stop = new AbortController();
    const onState = (state) => ((resume = structuredClone(state)), stop.abort());
    run = await drive(target, engine, tuner, plan, { resume, onState, signal: stop.signal });
  } while (!run.complete);
  expect(run).toEqual(await drive(target, engine, tuner, plan));
});

test.for(['bits:d=1,beta=0', 'bits:d=5,beta=0', 'bits:d=1,beta=1000'])(
  '%s gets a finite η',
  async (spec) => {
    for (const kernel of ['dmala', 'dmaps']) {
      const { eta } = await sample(...family(spec, kernel), { seed: 1, draws: 10 });
      expect(eta).toBeGreaterThanOrEqual(0.01);
      expect(eta).toBeLessThanOrEqual(1000);
    }
  },
);

test('an unadjusted kernel cannot be tuned', async () => {
  await expect(sample(...family('bits:d=2,beta=0', 'dups'))).rejects.toThrow('Give eta');
});
