// Which kernel suits a target with a gradient but no cheap updates. Each gets the same number of
// evaluations, of log p or of the gradient, and a fifth of them go to warm-up.
import { Registry, stateSpace } from '../../packages/core/dist/index.js';
import { sample } from '../../packages/inference/dist/index.js';
import { targetsPlugin } from '../../packages/targets/dist/index.js';
import {
  blackBox,
  cardinality,
  classifier,
  network,
  regression,
} from '../support/gradient-targets.mjs';

const KERNELS = ['gibbs-sweep', 'gwg', 'dmala', 'dmaps'];
/** Of each chain, after warm-up. */
const EVALUATIONS = 16_000;
const DRAWS = 4000;
/** Fewer effective draws cannot be measured. */
const LEAST_ESS = 30;

const registry = new Registry([targetsPlugin]);
const hidden = (spec) => [`\`${spec}\``, () => blackBox(registry.createTarget(spec))];

const TARGETS = [
  ['network, d = 16', () => network(16, 16)],
  ['network, d = 128', () => network(128, 32)],
  ['network, d = 512', () => network(512, 32)],
  ['regression, d = 40', () => regression(40, 60)],
  ['classifier, d = 100', () => classifier(100, 60)],
  ['3 of 30 items', () => cardinality(30, 3, 3)],
  ['20 of 200 items', () => cardinality(200, 20, 0.1)],
  hidden('sk:d=64,beta=0.8,h=0.2'),
  hidden('ising:rows=20,cols=20,J=0.25'),
  hidden('rbm:visible=100,hidden=25,seed=1'),
  hidden('potts:rows=8,cols=8,q=4,J=0.7'),
  // The exception: two modes, which only DMAPS crosses between.
  [...hidden('mixture:d=12,beta=1.2'), 'dmaps'],
];

async function measure(target, kernel) {
  let evaluations = 0;
  const counted = {
    ...target,
    logProb: (x) => (evaluations++, target.logProb(x)),
    gradient: (x, out) => (evaluations++, target.gradient(x, out)),
  };
  const { entries, dimension, isCategorical } = stateSpace(target);
  const sweep = isCategorical ? entries - dimension : dimension;
  const steps = Math.ceil(EVALUATIONS / (kernel === 'gibbs-sweep' ? sweep : 2));
  const thin = Math.ceil(steps / DRAWS);
  const before = process.cpuUsage();
  const { logProb, magnetization } = await sample(counted, {
    ...{ kernel, seed: 1, thin },
    draws: Math.ceil(steps / thin),
    warmup: Math.ceil(steps / 4),
  });
  const { user, system } = process.cpuUsage(before);
  const ess = Math.min(logProb.essBulk ?? 0, magnetization.essBulk ?? 0);
  const measurable = ess < LEAST_ESS ? 0 : ess;
  return {
    perSecond: (1e6 * measurable) / (user + system),
    perThousand: (1000 * measurable) / evaluations,
  };
}

const figure = (value) => Number(value.toPrecision(2));
const show = ({ perSecond, perThousand }) =>
  perSecond ? `${figure(perSecond)}; ${figure(perThousand)}` : '–';

export default TARGETS.map(([title, prepare, advised], index) => ({
  id: `default-kernel-${index}`,
  title,
  prepare,
  async check(target) {
    const results = {};
    for (const kernel of KERNELS) results[kernel] = await measure(target, kernel);
    const chosen = advised ?? (await sample(target, { seed: 1, draws: 1 })).kernel;
    const best = Math.max(...KERNELS.map((kernel) => results[kernel].perThousand));
    return {
      measured: KERNELS.map((kernel) => `${kernel} ${show(results[kernel])}`).join(', '),
      goal: `${chosen} has a third of the best ESS per evaluation`,
      met: 3 * results[chosen].perThousand >= best,
    };
  },
}));
