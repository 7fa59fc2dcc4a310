import { logProbTable, logSumExp, Random, track } from '@cubewalk/core';
import { rbm } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { allStates, bitsOf, expectClose, expectConsistent, refusal, registry } from './support.js';

const weights = [
  [0.5, -1, 2],
  [1.5, 0.25, -0.75],
];
const given = { weights, visibleBias: [0.1, -0.2, 0.3], hiddenBias: [-0.4, 0.6] };
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The joint law, summed over the hidden states one by one. It takes real x too. */
function summedOut(x, vartype) {
  const own = vartype === 'binary' ? bitsOf : Array.from;
  const v = own(x);
  const joint = (h) =>
    dot(given.visibleBias, v) +
    dot(given.hiddenBias, h) +
    dot(
      h,
      weights.map((row) => dot(row, v)),
    );
  return logSumExp(allStates(2).map((h) => joint(own(h))));
}

test.each(['spin', 'binary'])(
  'on %s units, log p and its gradient are the marginal of the joint law',
  (vartype) => {
    const target = rbm({ ...given, vartype });
    expectClose(
      logProbTable(target),
      allStates(3).map((x) => summedOut(x, vartype)),
    );
    expectConsistent(target);
    const gradient = new Float64Array(3);
    for (const x of allStates(3)) {
      target.gradient(x, gradient);
      const moved = (i, by) => summedOut([...x].with(i, x[i] + by), vartype);
      gradient.forEach((slope, i) =>
        expect(slope).toBeCloseTo((moved(i, 1e-5) - moved(i, -1e-5)) / 2e-5, 7),
      );
    }
  },
);

test('weights of 1000 stay finite', () => {
  const target = rbm({ weights: [[1000, -1000]] });
  expectClose(logProbTable(target), [Math.LN2, 2000, 2000, Math.LN2]);
  expectConsistent(target);
});

test('random weights depend on the seed alone', () => {
  const table = (seed) =>
    logProbTable(registry.createTarget(`rbm:visible=4,hidden=3,seed=${seed}`));
  expect(table(1)).toEqual(logProbTable(rbm({ visible: 4, hidden: 3, seed: 1 })));
  expect(table(1)).not.toEqual(table(2));
});

test.each([
  [{ visible: 3 }, /needs its weights, or its size/],
  [{ weights: [[1, 2], [3]] }, /weights\[1\] must have 2 entries/],
  [{ weights, visibleBias: [1, 2] }, /visibleBias must have 3/],
  [{ weights, seed: 1 }, /Leave seed/],
  [{ visible: 1e5, hidden: 1e5 }, /limit/],
])('refuses %j', (parameters, message) => {
  expect(refusal(() => rbm(parameters))).toMatch(message);
});

test.each([0.05, 1, 2, 30])('the gains of weights up to %d are differences of log p', (size) => {
  const random = Random.fromSeed(size);
  // Many hidden units are saturated, and each site's weights have a size of their own.
  const target = rbm({
    weights: Array.from({ length: 300 }, () =>
      [1, 0.9, 0.5, 0.1].map((share) => share * size * random.spin()),
    ),
    hiddenBias: Array.from({ length: 300 }, (_, j) =>
      j % 3 ? 500 * random.spin() : random.normal(),
    ),
  });
  const tracker = track(target, Int8Array.of(1, -1, 1, 1));
  for (let step = 0; step < 40; step++) {
    const [site, x] = [random.below(4), tracker.spins.slice()];
    const gain = target.logProb(x.with(site, -x[site])) - target.logProb(x);
    expect(tracker.flipGain(site)).toBeCloseTo(gain, 8);
    if (step % 2) tracker.flip(site);
  }
});
