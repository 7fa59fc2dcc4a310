// Cluster moves at the critical point, and the scan of docs/temperature-scans.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from '../../packages/inference/dist/index.js';
import { cubewalk, fromRoot, timed, withoutCompiler } from '../support/processes.mjs';

const CRITICAL_COUPLING = Math.log(1 + Math.SQRT2) / 2;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Both sides count the processor's time, and leave out their warm-up and their diagnostics. */
function critical({ side, draws, seconds }) {
  const target = `ising:rows=${side},cols=${side},J=${CRITICAL_COUPLING},periodic=true`;
  let seed = 0;
  return {
    id: `wolff-${side}`,
    title: `wolff on a critical ${side}×${side} torus, one thread`,
    against: "Wolff's algorithm in C",
    unit: 'µs per effective draw of the energy',
    atLeast: 0.8,
    repeats: 3,
    missing: withoutCompiler,
    prepare(folder) {
      const program = join(folder, 'wolff');
      timed('cc', ['-O3', fromRoot('bench/baselines/wolff.c'), '-lm', '-o', program]);
      return program;
    },
    async ours() {
      const ended = {};
      const { logProb } = await sample(target, {
        ...{ kernel: 'wolff', chains: 2, draws, warmup: 300, seed: ++seed },
        onProgress: ({ stage }) => (ended[stage] = cpuSeconds()),
      });
      return { cost: (1e6 * (ended.sampling - ended['warm-up'])) / logProb.essBulk };
    },
    baseline(program) {
      const { essPerSecond } = JSON.parse(timed(program, [side, seconds].map(String)).stdout);
      return { cost: 1e6 / essPerSecond };
    },
  };
}

const TORUS = 'ising:rows=32,cols=32,J=1,periodic=true';

const torusScan = {
  id: 'scan-torus',
  title: 'scan of a 32×32 torus at 13 temperatures, in 30 s',
  check() {
    const flags = ['--temperature', '1.8:3:13', '--time-limit', 30, '--seed', 1, '--json'];
    const { stdout, peakBytes } = cubewalk(['scan', TORUS, ...flags]);
    const { results, warnings } = JSON.parse(stdout);
    const heats = new Map(
      results.map((point) => [point.temperature, point.observables.specificHeat]),
    );
    const error = Math.max(...[...heats.values()].map((heat) => heat.standardError / heat.mean));
    const gaps = JSON.parse(readFileSync(fromRoot('reference/thermodynamics.json'), 'utf8'))
      .filter(({ target, temperature }) => target === TORUS && heats.has(temperature))
      .map(({ temperature, specificHeat }) =>
        Math.abs(heats.get(temperature).mean / specificHeat - 1),
      );
    const percent = (share) => `${(100 * share).toFixed(2)}%`;
    return {
      measured:
        `standard errors of the specific heat up to ${percent(error)}; at most ` +
        `${percent(Math.max(...gaps))} off the ${gaps.length} exact values; ${warnings.length} warnings`,
      goal: 'each within 2%, with no warning',
      met: 2 * error <= 0.02 && Math.max(...gaps) <= 0.02 && warnings.length === 0,
      peakBytes,
    };
  },
};

export default [
  critical({ side: 64, draws: 40_000, seconds: 2 }),
  critical({ side: 256, draws: 8000, seconds: 6 }),
  torusScan,
];
