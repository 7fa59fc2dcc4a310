// Our side is the wall time of a whole `cubewalk sample`: start-up, reading the model, every step
// recorded as a draw, and the statistics. The baselines time their inner loops alone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  cubewalk,
  fromRoot,
  publicModel,
  pythonWith,
  timed,
  withoutCompiler,
  withoutPublicModels,
  withoutPython,
} from '../support/processes.mjs';
import { denseGlass, spinGlass } from '../support/sampling-models.mjs';

const CHAINS = 16;
const RUN = `--chains ${CHAINS} --threads 1 --warmup 0 --seed 1 --json`.split(' ');

/** The cost is in microseconds per step of one chain. */
function sample(target, draws, flags) {
  const { seconds, peakBytes } = cubewalk(['sample', target, '--draws', draws, ...flags, ...RUN]);
  return { cost: (1e6 * seconds) / draws / CHAINS, peakBytes };
}

function compiled(folder, name) {
  const program = join(folder, name);
  timed('cc', ['-O3', fromRoot(`bench/baselines/${name}.c`), '-lm', '-o', program]);
  return program;
}

function sweepCase(id, title, atLeast, { file, draws, sweeps, isPublic = false }) {
  return {
    id: `sweep-${id}`,
    title: `\`gibbs-sweep\`, ${title}`,
    against: '`heat_bath.c`',
    unit: 'ns per site update',
    atLeast,
    missing: () => withoutCompiler() || (isPublic && withoutPublicModels()),
    prepare(folder) {
      const [model, program] = [file(folder), compiled(folder, 'heat_bath')];
      return { model, program, sites: parseInt(readFileSync(model, 'utf8')) };
    },
    ours({ model, sites }) {
      const run = sample(model, draws, ['--kernel', 'gibbs-sweep']);
      return { ...run, cost: (1000 * run.cost) / sites };
    },
    baseline: ({ model, program }) => ({
      cost: JSON.parse(timed(program, [model, '1', String(sweeps)]).stdout).nsPerSiteUpdate,
    }),
  };
}

/** At the critical coupling, log(1 + √q). */
function pottsCase(q, { draws, sweeps }) {
  const [side, J] = [64, Number(Math.log(1 + Math.sqrt(q)).toFixed(3))];
  const target = `potts:rows=${side},cols=${side},q=${q},J=${J},periodic=true`;
  return {
    id: `sweep-potts-${q}`,
    title: `\`gibbs-sweep\`, 64×64 Potts torus, q = ${q}, J = ${J}`,
    against: '`potts_heat_bath.c`',
    unit: 'ns per site update',
    atLeast: 1.5,
    missing: withoutCompiler,
    prepare: (folder) => compiled(folder, 'potts_heat_bath'),
    ours() {
      const run = sample(target, draws, ['--kernel', 'gibbs-sweep']);
      return { ...run, cost: (1000 * run.cost) / side ** 2 };
    },
    baseline: (program) => ({
      cost: JSON.parse(timed(program, [side, q, J, sweeps].map(String)).stdout).nsPerSiteUpdate,
    }),
  };
}

function langevinCase(id, title, atLeast, { target, flags, draws, script, args }) {
  return {
    id,
    title,
    against: `\`${script}\``,
    unit: 'µs per step',
    atLeast,
    missing: () => withoutPython('numpy'),
    ours: () => sample(target, draws, flags.split(' ')),
    baseline() {
      const { stdout } = timed(pythonWith('numpy'), [
        fromRoot(`bench/baselines/${script}`),
        ...args.map(String),
      ]);
      return { cost: JSON.parse(stdout).microsecondsPerChainStep };
    },
  };
}

const torus = (side) => `ising:rows=${side},cols=${side},J=0.4,periodic=true`;

const onTorus = (kernel, eta) =>
  langevinCase(`${kernel}-torus`, `\`${kernel}\`, 64×64 torus, J = 0.4, η = ${eta}`, 10, {
    target: torus(64),
    flags: `--kernel ${kernel} --eta ${eta}`,
    draws: 30_000,
    script: 'dmala.py',
    args: [64, 0.4, 0.6, 500],
  });

/** The baseline's cost does not depend on η. Ours is taken where about half the moves are accepted. */
const onMachine = (kernel, eta) =>
  langevinCase(`${kernel}-rbm`, `\`${kernel}\`, Stein score, RBM of 784 × 500, η = ${eta}`, 1, {
    target: 'rbm:visible=784,hidden=500',
    flags: `--kernel ${kernel} --score stein --eta ${eta}`,
    draws: 12_000,
    script: 'rbm_dmala.py',
    args: [784, 500, 0.9, 3000],
  });

/** What more steps cost. The rest of a run must grow with d, since its output does. */
function dmapsStep(side) {
  // This η keeps d · σ(−2/η), the flips of the first stage, what it is on 64×64 at η = 0.4.
  const eta = 2 / Math.log((side / 64) ** 2 * (1 + Math.exp(2 / 0.4)) - 1);
  const [few, many] = [2000, 32_000];
  const [short, long] = [few, many].map((draws) =>
    sample(torus(side), draws, ['--kernel', 'dmaps', '--eta', eta]),
  );
  return { ...long, cost: (long.cost * many - short.cost * few) / (many - few) };
}

export default [
  sweepCase('glass', '64×64 Gaussian spin glass', 12, {
    file: (folder) => spinGlass(folder, 64),
    draws: 40_000,
    sweeps: 15_000,
  }),
  sweepCase('g67', 'G67', 10, {
    file: () => publicModel('gset/G67.txt'),
    isPublic: true,
    draws: 50_000,
    sweeps: 6000,
  }),
  sweepCase('g22', 'G22', 7, {
    file: () => publicModel('gset/G22.txt'),
    isPublic: true,
    draws: 100_000,
    sweeps: 50_000,
  }),
  sweepCase('dense', 'dense Gaussian model, d = 512', 6, {
    file: (folder) => denseGlass(folder, 512),
    draws: 20_000,
    sweeps: 15_000,
  }),
  pottsCase(3, { draws: 12_000, sweeps: 15_000 }),
  pottsCase(10, { draws: 8000, sweeps: 8000 }),
  onTorus('dmala', 0.6),
  onTorus('dmaps', 0.4),
  onMachine('dmala', 0.9),
  onMachine('dmaps', 0.42),
  {
    id: 'dmaps-scaling',
    title: 'a `dmaps` step on 512×512, with as many flips proposed as on 64×64',
    against: '64×64',
    unit: 'µs per step',
    atMost: 3,
    repeats: 3,
    ours: () => dmapsStep(512),
    baseline: () => dmapsStep(64),
  },
];
