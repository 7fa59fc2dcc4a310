// Models on which chains agree and are wrong, and models on which no alarm is due, over many seeds.
import { existsSync } from 'node:fs';
import { marginals, sample } from '../../packages/node/dist/index.js';
import { fromRoot } from '../support/processes.mjs';

const SEEDS = Array.from({ length: Number(process.env.MODE_SEEDS ?? 20) }, (_, k) => k + 1);
const ERRORS = 4.5;
const shared = (path) => fromRoot(`../shared/${path}`);

async function runs(target, options) {
  const results = [];
  for (const seed of SEEDS) results.push(await sample(target, { ...options, seed }));
  return results;
}

function trapCase([path, options = {}, known]) {
  const title = [path.split('/').at(-1), ...Object.keys(options).slice(0, 1)].join(', ');
  return {
    id: `modes-${title.replace(', ', '-')}`,
    title,
    missing: () => !existsSync(shared(path)) && `../shared/${path} is absent`,
    async check() {
      const truth = known ?? (await marginals(shared(path), { method: 'exact' })).marginals;
      const results = await runs(shared(path), options);
      const silent = results.filter(({ warnings }) => warnings.length === 0);
      const checked = results.filter(
        ({ warnings, crossCheck }) => crossCheck && warnings.length > 0,
      );
      const wrong = silent.filter(({ marginals, standardErrors }) =>
        truth.some((p, k) => Math.abs(p - marginals[k]) > ERRORS * standardErrors[k]),
      );
      const byChains = results.length - silent.length - checked.length;
      return {
        measured: `**${wrong.length}** wrong in silence; ${silent.length - wrong.length} right, ${byChains} warned by the chains, ${checked.length} by the cross-check`,
        goal: 'none',
        met: wrong.length === 0,
      };
    },
  };
}

function easyCase(target) {
  return {
    id: `modes-easy-${target.split(':')[0]}`,
    title: target,
    async check() {
      const warned = (await runs(target)).filter(({ warnings }) => warnings.length > 0).length;
      return {
        measured: `**${warned}** of ${SEEDS.length} warned`,
        goal: '≤ 1 in 20',
        met: 20 * warned <= SEEDS.length,
      };
    },
  };
}

// By a sum over the overlap with its pattern.
const PSPIN = [0.01457, 0.98543];

export default [
  ...[
    ['cases/rare-pair.json'],
    ['cases/rare-cause.uai'],
    ['cases/contract.coo'],
    ['cases/contract.coo', { tempering: true }],
    ['cases/pspin.mjs', {}, PSPIN],
    ['cases/pspin.mjs', { tempering: true, draws: 1000, thin: 1 }, PSPIN],
    ['models/uai/Segmentation_11.uai'],
    ['benchmarks/uai/DBN_12.uai'],
  ].map(trapCase),
  ...['sk:d=200,beta=0.4', 'ising:rows=40,cols=40,J=0.2'].map(easyCase),
];
