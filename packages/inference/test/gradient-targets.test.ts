import { sample as sampleKernel } from '@cubewalk/core';
import { sample } from '@cubewalk/inference';
import { expect, test } from 'vitest';
import { cardinality } from '../../../bench/support/gradient-targets.mjs';
import { builtIns } from '../../../test-support/registry.js';

/** The fewest different states that any chain drew. */
async function fewestStates(run) {
  const seen = [];
  await run((x, chain) => (seen[chain] ??= new Set()).add(x.join()));
  return Math.min(...seen.map((states) => states.size));
}

test('a target with a gradient and no cheap updates gets DMALA', async () => {
  const result = await sample(cardinality(6, 2, 1), { seed: 1, draws: 1 });
  expect(result).toMatchObject({ kernel: 'dmala', score: 'stein', etaTuned: true });
});

test.for(['dmala', 'dmaps'])('%s is tuned to an η at which every chain moves', async (kernel) => {
  const target = cardinality(30, 3, 3);
  for (let seed = 1; seed <= 20; seed++) {
    const run = (onDraw) => sample(target, { kernel, seed, draws: 500, onDraw });
    expect(await fewestStates(run), `seed ${seed}`).toBeGreaterThan(3);
  }
});

test.for([
  [30, 3, 300],
  [100, 10, 1],
  [12, 6, 5],
  [600, 30, 1],
])('so it is for d = %d, k = %d and penalty %d, with no registry too', async (parameters) => {
  const target = cardinality(...parameters);
  for (const kernel of ['dmala', 'dmaps']) {
    const at = (eta) => builtIns.createKernel({ kernel, score: 'stein', eta }, target);
    const run = (onDraw) => sampleKernel(target, at, { seed: 1, draws: 500, onDraw });
    expect(await fewestStates(run), kernel).toBeGreaterThan(3);
  }
});
