import { expect, test } from 'vitest';
import { diagnoseRun } from '../dist/questions/sample/diagnose-run.js';

test('a tempered run warns of a variable that mixes far more slowly than the replicas travel', () => {
  const model = { dimension: 1, logProb: () => 0 };
  const chain = () => ({
    ...{ logProb: null, magnetization: new Float64Array(4000), lastState: Int8Array.of(1) },
    feasible: new Uint8Array(4000).fill(1),
  });
  const warningsAt = (swing) => {
    const blocks = [1, -1, -1, 1].map((sign) => ({ draws: 1000, ups: [500 + sign * swing] }));
    const run = {
      ...{ setting: { ladder: { betas: [0, 1] } }, counters: { 'round trips': 9000 } },
      ...{ draws: 4000, marginals: Float64Array.of(0.5), acceptanceRate: null },
      chains: [0, 1, 2, 3].map(() => ({ ...chain(), blocks })),
    };
    return diagnoseRun(model, run as never, { exact: true, eta: null }).warnings;
  };
  expect(warningsAt(16)).toEqual([]);
  expect(warningsAt(60)).toEqual([expect.stringMatching(/mix slowly.*error of 0.015/)]);
});
