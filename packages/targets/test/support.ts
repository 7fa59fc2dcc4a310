import { readFileSync } from 'node:fs';
import {
  factorsOf,
  graphOf,
  logProbTable,
  logSumExp,
  Random,
  Registry,
  stateAt,
  track,
} from '@cubewalk/core';
import { readModel, readModelAsync, targetsPlugin } from '@cubewalk/targets';
import { expect } from 'vitest';
import { publicModel } from '../../../test-support/files.js';

export const registry = new Registry([targetsPlugin]);

export const source = (content, name = 'model') => ({
  name,
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
});

export const read = (content, { name, ...options } = {}) =>
  readModel(source(content, name), { registry, ...options });

export const readAsync = (content, options = {}) =>
  readModelAsync(source(content), { registry, ...options });

export const publicSource = (context, name) =>
  source(readFileSync(publicModel(context, name)), name);

export const readPublic = (context, name, options) =>
  readModel(publicSource(context, name), { registry, ...options });

export const allStates = (d) =>
  Array.from({ length: 2 ** d }, (_, k) => stateAt(k, new Int8Array(d)));

export const bitsOf = (x) => Array.from(x, (spin) => (spin + 1) / 2);

/** log p of all states, with the true zeros. */
export function trueTable(target) {
  const x = new Int8Array(target.dimension);
  return logProbTable(target).map((value, k) =>
    (target.isFeasible?.(stateAt(k, x)) ?? true) ? value : -Infinity,
  );
}

export const logZ = (target) => logSumExp(trueTable(target));

export function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const apart = Array.from(expected).findIndex(
    (value, k) => actual[k] !== value && !(Math.abs(actual[k] - value) < 1e-9),
  );
  expect(apart, `entry ${apart} is ${actual[apart]}, not ${expected[apart]}`).toBe(-1);
}

/** The factors, from which exact answers come, sum to log p with its true zeros. */
export function expectTrueFactors(target) {
  const factors = [...factorsOf(target)];
  const valueAt = (x, { sites, logs }) =>
    logs[Array.from(sites).reduce((entry, site) => 2 * entry + Number(x[site] > 0), 0)];
  expectClose(
    allStates(target.dimension).map((x) => factors.reduce((sum, f) => sum + valueAt(x, f), 0)),
    trueTable(target),
  );
}

/** The message of the `InputError` that the action must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return error.message;
  }
  throw new Error('It was not refused.');
}

/** Along a random walk, checks every capability that the target declares against its `logProb`. */
export function expectConsistent(target) {
  const d = target.dimension;
  const random = Random.fromSeed(1);
  const x = new Int8Array(d).map(() => random.spin());
  const gainsAt = (state) =>
    Array.from(state, (_, i) => target.logProb(state.with(i, -state[i])) - target.logProb(state));
  const tracker = track(target, x);
  const graph = graphOf(target);
  let gains = gainsAt(x);
  for (let step = 0; step < 30; step++) {
    expectClose(
      gains.map((_, i) => tracker.flipGain(i)),
      gains,
    );
    if (target.multilinear) {
      const gradient = new Float64Array(d);
      target.gradient(x, gradient);
      expectClose(
        gradient,
        gains.map((gain, i) => (-x[i] * gain) / 2),
      );
    }
    const site = random.below(d);
    const [spin, before] = [x[site], gains];
    tracker.flip(site);
    expect(x[site]).toBe(-spin);
    gains = gainsAt(x);
    if (!graph) continue;
    const near = [site, ...graph.neighbours.subarray(graph.offsets[site], graph.offsets[site + 1])];
    expect(new Set(near).size).toBe(near.length);
    const far = (values) => values.filter((_, i) => !near.includes(i));
    expectClose(far(gains), far(before));
  }
}
