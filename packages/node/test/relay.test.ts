// The runners here compute in this thread, and report the time that a core of some pace would take.
import { samplerOf } from '@cubewalk/core';
import { drive, fixedSetting, inlineEngine, planRun } from '@cubewalk/core/internal';
import { expect, test } from 'vitest';
import { builtIns } from '../../../test-support/registry.js';
import { Relay } from '../dist/engine/relay.js';

const glass = builtIns.createTarget('sk:d=11,beta=1,seed=1');

function engineOf(choice) {
  return inlineEngine(glass, () => samplerOf(glass, builtIns.createKernel(choice, glass)));
}

/** `legs` gets, for each runner, the steps of each segment that it was given. */
function runnersAt(paces, run) {
  const legs = paces.map(() => []);
  const runners = paces.map((pace, k) => async (segment) => {
    const steps = segment.to - segment.from;
    legs[k].push(steps);
    return { results: run(segment), seconds: pace * steps };
  });
  return { runners, legs };
}

const partsOf = (segment) => segment.states.map((state) => ({ ...segment, states: [state] }));

test.for([
  [{ kernel: 'gibbs-sweep' }, 1],
  [{ kernel: 'gibbs-sweep' }, 7],
  [{ kernel: 'dmala', score: 'glauber', eta: 0.8 }, 60],
  [{ kernel: 'proximal', eta: 0.8 }, 2],
])('trading chains changes no draw, count or block: %o', async ([choice, thin]) => {
  const tuner = fixedSetting(null);
  const plan = planRun(glass, tuner, { seed: 0, chains: 5, draws: 700, thin, warmup: 50 });
  async function runOn(engine) {
    const packed = Array.from({ length: plan.chains }, () => []);
    const onDraws = (records) => records.forEach((record, k) => packed[k].push(...record.packed));
    return { run: await drive(glass, engine, tuner, plan, { onDraws }), packed };
  }

  const [{ sampler, run }, relay] = [engineOf(choice), new Relay()];
  const { runners, legs } = runnersAt([1, 3.1, 1.7, 1.2, 2], (segment) => run(null, segment));
  const quantum = sampler(null).reloadInterval ?? 1;
  const relayed = { sampler, run: (_, segment) => relay.run(runners, partsOf(segment), quantum) };
  expect(await runOn(relayed)).toEqual(await runOn(engineOf(choice)));
  // The runner of middle pace has no partner.
  expect(legs[1].length).toBeGreaterThan(legs[2].length);
});

test.for([
  [
    'a core of half the speed does a third of the steps',
    [2e-3, 1e-3],
    1,
    [
      [300, 300],
      [600, 600],
    ],
  ],
  [
    'cuts keep to the reload interval',
    [2e-3, 1e-3],
    140,
    [
      [280, 340],
      [560, 620],
    ],
  ],
  ['equal cores do not trade', [1e-3, 1e-3], 1, [[900], [900]]],
  ['nor do any whose segment is too short to gain', [2e-6, 1e-6], 1, [[900], [900]]],
])('%s', async ([, paces, quantum, expected]) => {
  const relay = new Relay();
  const state = { spins: new Int8Array(4) };
  const { runners, legs } = runnersAt(paces, () => [{ state, counters: {} }]);
  const parts = partsOf({ states: [state, state], from: 0, to: 900 });
  // The first segment shows the paces.
  for (let segment = 0; segment < 2; segment++) await relay.run(runners, parts, quantum);
  expect(legs.map((steps) => steps.slice(1))).toEqual(expected);
});
