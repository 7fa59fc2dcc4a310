// Our side is the wall time of a whole command, with every step recorded as a draw. The baselines
// time their inner loops alone.
import { existsSync } from 'node:fs';
import { neuralEnergy } from '../support/neural-energy.mjs';
import { cubewalk, fromRoot, pythonWith, timed, withoutPython } from '../support/processes.mjs';

const CHAINS = 16;
const ETA = 0.6;
const SEEDS = [1, 2, 3];
const machine = (name) => fromRoot(`../shared/benchmarks/mnist/${name}.npz`);
const withoutMachines = () => !existsSync(machine('rbm-25')) && '../shared/benchmarks is absent';

function sample(target, draws, flags) {
  const run = `--chains ${CHAINS} --draws ${draws} --threads 1 --warmup 0 --seed 1 --json ${flags}`;
  const { seconds, peakBytes } = cubewalk(['sample', target, ...run.split(' ')]);
  return { cost: (1e6 * seconds) / draws / CHAINS, peakBytes };
}

function numpy(script, ...args) {
  const path = fromRoot(`bench/baselines/${script}`);
  const { stdout } = timed(pythonWith('numpy'), [path, ...args.map(String)]);
  return { cost: JSON.parse(stdout).microsecondsPerChainStep };
}

function logZ(id, name, answer, within) {
  return {
    id: `learned-logz-${id}`,
    title: `\`logz ${name}.npz --time-limit 30\`, ${SEEDS.length} seeds`,
    missing: withoutMachines,
    check() {
      const results = SEEDS.map((seed) =>
        JSON.parse(
          cubewalk(['logz', machine(name), '--time-limit', 30, '--seed', seed, '--json']).stdout,
        ),
      );
      const shown = ({ logZ, standardError, warnings }) =>
        `${logZ?.toFixed(3)} ± ${standardError?.toFixed(3)}${warnings.length > 0 ? ' (warned)' : ''}`;
      return {
        measured: results.map(shown).join('; '),
        goal: `within ${within} of ${answer}`,
        met: results.every(({ logZ }) => Math.abs(logZ - answer) <= within),
      };
    },
  };
}

export default [
  {
    id: 'learned-dmala',
    title: `\`dmala\`, a 784-500-500-1 network from ONNX, η = ${ETA}`,
    against: '`mlp_dmala.py`',
    unit: 'µs per step',
    atLeast: 0.8,
    repeats: 3,
    missing: () => withoutPython('numpy'),
    prepare: neuralEnergy,
    ours: ({ network }) => sample(network, 10_000, `--vartype binary --kernel dmala --eta ${ETA}`),
    baseline: ({ weights }) => numpy('mlp_dmala.py', weights, ETA, 2000),
  },
  {
    id: 'learned-block-gibbs',
    title: '`block-gibbs`, the MNIST RBM of 784 × 500',
    against: '`rbm_block_gibbs.py`',
    unit: 'µs per step',
    atLeast: 1,
    repeats: 3,
    missing: () => withoutPython('numpy') || withoutMachines(),
    ours: () => sample(machine('mnistvh_CD25'), 30_000, '--kernel block-gibbs'),
    baseline: () => numpy('rbm_block_gibbs.py', machine('mnistvh_CD25'), 3000),
  },
  logZ('mnist', 'mnistvh_CD25', 451.28, 1),
  logZ('small', 'rbm-25', 156.098376, 0.05),
];
