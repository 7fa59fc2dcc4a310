import { Random, stateSpace } from '@cubewalk/core';
import { optimize } from '@cubewalk/inference';
import { ising, pairwise, potts, sk } from '@cubewalk/targets';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as penalties from '../../../test-support/penalties.js';

/** Of all feasible states, from the highest. */
function levelsOf(target) {
  const space = stateSpace(target);
  return Array.from({ length: space.size }, (_, k) =>
    space.stateAt(k, new Int8Array(space.dimension)),
  )
    .filter((x) => target.isFeasible?.(x) ?? true)
    .map((x) => target.logProb(x))
    .sort((a, b) => b - a);
}

function expectTop({ states, state, objective }, levels) {
  expect(states.map(({ logProb }) => logProb)).toEqual(
    levels.map((level) => expect.closeTo(level, 7)),
  );
  expect(new Set(states.map((each) => each.state.join())).size).toBe(levels.length);
  expect(states[0]).toMatchObject({ state, objective });
}

/** The search's fixed work, cut short once there is nothing more to find. */
async function searchFor(target, logProb) {
  const stop = new AbortController();
  const onProgress = ({ best }) => Math.abs(best) === Math.abs(logProb) && stop.abort();
  const options = { method: 'annealing', seed: 1, onProgress, signal: stop.signal };
  return (await optimize(target, options)).logProb;
}

function factorGraph(seed) {
  const random = Random.fromSeed(seed);
  const cardinalities = Array.from({ length: 1 + random.below(6) }, () => 1 + random.below(4));
  const factors = Array.from({ length: random.below(8) }, () => {
    const sites = [...new Set([0, 1, 2].map(() => random.below(cardinalities.length)))];
    const length = sites.reduce((size, site) => size * cardinalities[site], 1);
    const scale = random.below(4) === 0 ? 1e5 : 1;
    const logs = Array.from({ length }, () =>
      random.below(8) === 0 ? -Infinity : scale * random.below(4),
    );
    return { sites, logs };
  });
  const terms = (x) =>
    factors.map(
      ({ sites, logs }) => logs[sites.reduce((entry, i) => entry * cardinalities[i] + x[i], 0)],
    );
  return {
    dimension: cardinalities.length,
    cardinalities,
    factors: () => factors,
    logProb: (x) => terms(x).reduce((sum, log) => sum + Math.max(log, -1e7), 0),
    isFeasible: (x) => !terms(x).includes(-Infinity),
  };
}

function glass(seed, d, edgeCount, weight = (random) => random.below(7) - 3) {
  const random = Random.fromSeed(seed);
  const edges = Array.from({ length: edgeCount }, () => {
    const site = random.below(d);
    return [site, (site + 1 + random.below(d - 1)) % d, weight(random)];
  });
  return pairwise({
    d,
    edges,
    fields: Array.from({ length: d }, () => (seed % 2) * weight(random)),
  });
}

describe.each(['enumeration', 'elimination'])('the best states by %s', (method) => {
  test('are those of a sorted list, with zeros, ties and independent parts', async () => {
    const property = fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 2, max: 40 }),
      async (seed, top) => {
        const target = factorGraph(seed);
        const levels = levelsOf(target).slice(0, top);
        fc.pre(levels.length > 0);
        const result = await optimize(target, { method, top });
        expectTop(result, levels);
        expect(result.proven).toBe(true);
        expect(result.warnings.some((text) => /feasible states? of the/.test(text))).toBe(
          levels.length < top,
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('and so is the best of a pairwise model, which reductions shrink first', async () => {
    const property = fc.asyncProperty(fc.nat(), fc.nat(40), async (seed, edges) => {
      const target = glass(seed, 10, edges);
      expectTop(await optimize(target, { method }), levelsOf(target).slice(0, 1));
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

test('the best states are the same where conditioning splits the elimination', async () => {
  const target = glass(1, 18, 200);
  const result = await optimize(target, { method: 'elimination', top: 30, maxMemory: 4 });
  expectTop(result, levelsOf(target).slice(0, 30));
});

test.each([
  ['a glass', sk({ d: 14 })],
  ['a sparse model with fields', glass(3, 14, 24, (random) => random.normal())],
  ['a Potts model', potts({ rows: 2, cols: 4, q: 3, J: 1, h: 0.3 })],
  [
    'a black box',
    {
      dimension: 8,
      logProb: (x) => Math.sin(x.reduce((sum, spin, i) => sum + spin / (i + 2.3), 0)),
    },
  ],
])('annealing lists the best states of %s, and proves nothing', async (_name, target) => {
  const result = await optimize(target, { method: 'annealing', top: 10, seed: 1, timeLimit: 1 });
  expectTop(result, levelsOf(target).slice(0, 10));
  expect(result.proven).toBe(false);
});

test('elimination tells states apart whose log p differ by 1e-21, as in joules', async () => {
  const target = glass(1, 12, 100, (random) => 1e-21 * random.normal());
  expect((await optimize(target, { method: 'elimination' })).logProb).toBe(levelsOf(target)[0]);
});

test('a list too long to hold is refused', async () => {
  await expect(optimize('ising:rows=100,cols=100,J=1', { top: 10_000 })).rejects.toThrow(
    /at most 3355/,
  );
  await expect(optimize('sk:d=5', { top: 0 })).rejects.toThrow(/top/);
});

test.each(Object.keys(penalties))('%s under penalties of 1e6 reaches its optimum', async (name) => {
  const { target, logProb } = penalties[name](1, 1e6);
  expect(await searchFor(target, logProb)).toBe(logProb);
});

test('the search agrees with elimination on a strip whose weights span six powers of ten', async () => {
  const random = Random.fromSeed(1);
  const { offsets, neighbours } = ising({ rows: 10, cols: 40, J: 1 }).pairwise;
  const edges = [...Array(400).keys()].flatMap((site) =>
    [...neighbours.subarray(offsets[site], offsets[site + 1])]
      .filter((other) => other > site)
      .map((other) => [site, other, (random.below(9) - 4.5) * 1000 ** Math.floor(site / 140)]),
  );
  const target = pairwise({ edges });
  const exact = await optimize(target);
  expect(exact.proven).toBe(true);
  expect(await searchFor(target, exact.logProb)).toBe(exact.logProb);
});

test('a forest of any size is solved by reductions', async () => {
  const edges = Array.from({ length: 20_000 }, (_, k) => [k + 1, k >> 1, (k % 7) - 3]);
  const logProb = edges.reduce((sum, [, , weight]) => sum + Math.abs(weight), 0);
  expect(await optimize(pairwise({ edges }), { timeLimit: 5 })).toMatchObject({
    logProb,
    proven: true,
  });
});

test('a component that elimination solves keeps its place beside one that is searched', async () => {
  const [dense, random] = [60, Random.fromSeed(1)];
  const hidden = Array.from({ length: dense + 7 }, () => random.spin());
  const edges = hidden.flatMap((spin, i) =>
    hidden
      .slice(0, i)
      .flatMap((other, j) => (i < dense === j < dense ? [[i, j, spin * other]] : [])),
  );
  const result = await optimize(pairwise({ edges, fields: hidden.map((spin) => spin / 8) }), {
    seed: 1,
  });
  expect(result).toMatchObject({ state: hidden, proven: false });
});

test.each([{}, { chains: 4 }])(
  'progress has the best so far, and a signal keeps it: %o',
  async (own) => {
    const [stop, bests] = [new AbortController(), []];
    function onProgress({ best }) {
      if (best !== undefined && bests.push(best) === 2) stop.abort();
    }
    const result = await optimize(sk({ d: 300 }), {
      ...own,
      seed: 1,
      onProgress,
      signal: stop.signal,
    });
    expect(result.complete).toBe(false);
    expect(bests).toEqual(bests.toSorted((a, b) => a - b));
    expect(result.objective).toBeGreaterThanOrEqual(bests[1]);
  },
);
