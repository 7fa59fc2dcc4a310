// `cubewalk compare` on the kinds of model that docs/choosing-a-kernel.md speaks of.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { neuralEnergy } from '../support/neural-energy.mjs';
import { cubewalk, fromRoot } from '../support/processes.mjs';

const SECONDS_EACH = 6;
const KERNELS = ['gibbs-sweep', 'gwg', 'dmala', 'dmaps'];

/** A small network as log p. It offers a gradient, and nothing about its structure. */
const BLACK_BOX = `
const [d, units] = [128, 32];
let seed = 1;
const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
const W = Float64Array.from({ length: units * d }, () => (4 * uniform()) / Math.sqrt(d));
const v = Float64Array.from({ length: units }, () => 8 * uniform());
function unit(x, j) {
  let sum = 0;
  for (let i = 0; i < d; i++) sum += W[j * d + i] * x[i];
  return Math.tanh(sum);
}
export default {
  dimension: d,
  logProb: (x) => v.reduce((sum, weight, j) => sum + weight * unit(x, j), 0),
  gradient(x, out) {
    out.fill(0);
    for (let j = 0; j < units; j++) {
      const slope = v[j] * (1 - unit(x, j) ** 2);
      for (let i = 0; i < d; i++) out[i] += slope * W[j * d + i];
    }
  },
};`;

const figure = (value) => (value === null ? '–' : String(Number(value.toPrecision(2))));

function entry({ kernel, exact, converged, essPerSecond, essPerEvaluation }) {
  if (!converged) return `${kernel} not converged`;
  return `${kernel}${exact ? '' : ' (biased)'} ${figure(essPerSecond)}/s, ${figure(essPerEvaluation)}/evaluation`;
}

const roughEntry = ({ kernel, essPerSecond, rhat }) =>
  `${kernel} (${figure(essPerSecond)}/s, R-hat ${rhat?.toFixed(2) ?? '–'})`;

/** For a model on which no kernel converges in the time, so that a race has no winner. */
function byRoughSpeed(results, leader) {
  const speedOf = ({ essPerSecond }) => essPerSecond ?? 0;
  const own = speedOf(results.find(({ kernel }) => kernel === leader));
  return {
    measured: results.map((one) => (one.converged ? entry(one) : roughEntry(one))).join('; '),
    goal: `${leader} has twice the ESS per second of any other`,
    met: results.every((one) => one.kernel === leader || own > 2 * speedOf(one)),
  };
}

function race({
  id,
  title,
  target,
  file,
  source,
  write,
  score,
  flags = [],
  kernels = KERNELS,
  winners,
  leader,
}) {
  return {
    id: `race-${id}`,
    title: title ?? target,
    missing: () => file && !existsSync(fromRoot(file)) && `${file} is absent`,
    prepare(folder) {
      if (file) return fromRoot(file);
      if (write) return write(folder);
      if (!source) return target;
      writeFileSync(join(folder, 'target.mjs'), source);
      return join(folder, 'target.mjs');
    },
    check(model) {
      const { stdout, peakBytes } = cubewalk([
        ...['compare', model, '--kernel', kernels, ...(score ? ['--score', score] : [])],
        ...['--time-limit', SECONDS_EACH * kernels.length, '--seed', 1, '--json', ...flags],
      ]);
      const { results, winner } = JSON.parse(stdout);
      if (leader) return { ...byRoughSpeed(results, leader), peakBytes };
      return {
        measured: results.map(entry).join('; '),
        goal: `${winners?.join(' or ') ?? 'none'} wins`,
        met: winners ? winners.includes(winner?.kernel) : winner === null,
        peakBytes,
      };
    },
  };
}

export default [
  { id: 'lattice', target: 'ising:rows=16,cols=16,J=0.3', winners: ['gibbs-sweep'] },
  { id: 'glass', target: 'sk:d=128,beta=0.7', winners: ['gibbs-sweep'] },
  {
    id: 'protein',
    title: 'hiv-p7',
    file: '../shared/benchmarks/potts/hiv-p7.uai.gz',
    winners: ['gibbs-sweep'],
  },
  { id: 'barrier-mixture', target: 'mixture:d=8,beta=2', score: 'stein', winners: ['dmaps'] },
  { id: 'barrier-lattice', target: 'ising:rows=3,cols=3,J=2', kernels: [...KERNELS, 'dups'] },
  {
    id: 'black-box',
    title: 'a network of 128 inputs',
    source: BLACK_BOX,
    winners: ['dmala', 'dmaps'],
  },
  {
    id: 'rbm',
    target: 'rbm:visible=196,hidden=64',
    kernels: [...KERNELS, 'block-gibbs'],
    winners: ['block-gibbs', 'dmala'],
  },
  {
    id: 'learned-rbm',
    title: 'the MNIST RBM',
    file: '../shared/benchmarks/mnist/mnistvh_CD25.npz',
    kernels: [...KERNELS, 'block-gibbs'],
    leader: 'block-gibbs',
  },
  {
    id: 'learned-energy',
    title: 'a 784-500-500-1 network',
    write: (folder) => neuralEnergy(folder).network,
    flags: ['--vartype', 'binary'],
    winners: ['dmala', 'dmaps'],
  },
].map(race);
