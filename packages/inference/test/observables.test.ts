import { summarize } from '@cubewalk/analysis/chains';
import { sample, scan } from '@cubewalk/inference';
import { expect, test } from 'vitest';

const MODEL = 'ising:rows=3,cols=3,J=0.3';

test.each([{}, { tempering: true, thin: 2, warmup: 300 }])(
  'an observable has the summary of its values at the draws',
  async (options) => {
    const traces = [[], [], [], []];
    const { observables } = await sample(MODEL, {
      ...{ ...options, draws: 200, seed: 1, clamp: { 4: -1 } },
      observe: { spoiler: (x) => x.fill(0)[0], triple: (x) => x[0] * x[4] * x[8] },
      onDraw: (x, chain) => traces[chain].push(x[0] * x[4] * x[8]),
    });
    expect(observables.triple).toEqual(summarize(traces));
    expect(observables.spoiler).toMatchObject({ mean: 0, mcse: null });
  },
);

test("it sees the model's own values, and feasible states alone", async () => {
  const isFeasible = (x) => x[0] < 0 || x[1] < 0;
  const logProb = (x) => (isFeasible(x) ? 0 : -1);
  const { observables, marginals, feasibleShare } = await sample(
    { dimension: 2, vartype: 'binary', logProb, isFeasible },
    {
      seed: 1,
      observe: { first: (x) => (x[0] + x[1] === 2 ? NaN : x[0]), isOn: (x) => x[0] === 1 },
    },
  );
  expect(feasibleShare).toBeLessThan(1);
  expect(observables.first.mean).toBeCloseTo(marginals[0], 12);
  expect(observables.isOn).toEqual(observables.first);
});

test('one on which the chains disagree is named in the warning', async () => {
  // Two modes that neither log p nor the magnetisation tells apart.
  const target = { dimension: 4, logProb: (x) => -20 * x[0] * x[1] };
  const init = [1, -1].map((spin) => [spin, -spin, 1, 1]);
  const { warnings } = await sample(target, { chains: 2, init, observe: { side: (x) => x[0] } });
  expect(warnings[0]).toMatch(/"side" is frozen at different values/);
});

test.each([
  [() => NaN, /Observable "bad" returned NaN at state [+-]{9}\./],
  [() => undefined, /Observable "bad" returned undefined/],
  [async () => 1, /Observable "bad" returned \[object Promise\]/],
  [(x) => x.nothing(), /Observable "bad" threw at state [+-]{9}: TypeError/],
  [3, /Observable "bad" must be a function/],
])('a faulty one is an error that names it', async (bad, message) => {
  const observe = { good: (x) => x[0], bad };
  await expect(sample(MODEL, { observe })).rejects.toThrow(message);
  for (const method of ['exact', 'clusters'])
    await expect(scan(MODEL, { temperature: 1, method, observe })).rejects.toThrow(message);
});
