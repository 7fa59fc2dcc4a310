// `gibbs-sweep` on factor graphs, by its fast path and by the plain path, which any other target takes.
// Both sides count the processor time of a library call with four chains, every step a draw.
import { existsSync, readFileSync } from 'node:fs';
import { Random, Registry, sample } from '../../packages/core/dist/index.js';
import { gibbsSweep } from '../../packages/kernels/dist/index.js';
import { readModelAsync, targetsPlugin } from '../../packages/targets/dist/index.js';
import { fromRoot } from '../support/processes.mjs';

const CHAINS = 4;
/** Site updates of a run. The fast path gets more, so that both take long enough to time. */
const UPDATES = { fast: 4e7, plain: 4e6 };

/** Random clauses of three, three for each variable. */
function formula(variables) {
  const random = Random.fromSeed(1, 'formula');
  const literal = () => random.spin() * (1 + random.below(variables));
  const clauses = Array.from(
    { length: 3 * variables },
    () => `${literal()} ${literal()} ${literal()} 0\n`,
  );
  return new TextEncoder().encode(`p cnf ${variables} ${clauses.length}\n${clauses.join('')}`);
}

async function timeOf(target, kernel, updates, path) {
  const draws = Math.ceil(updates / CHAINS / target.dimension);
  const before = process.cpuUsage();
  const run = await sample(target, kernel, { chains: CHAINS, draws, warmup: 0, seed: 1 });
  const { user, system } = process.cpuUsage(before);
  if (run.path !== path) throw new Error(`The path was ${run.path}, not ${path}.`);
  return { cost: (1000 * (user + system)) / (CHAINS * draws * target.dimension) };
}

function factorCase(id, title, name, generate) {
  const path = fromRoot(`../shared/benchmarks/${name}`);
  return {
    id: `factors-${id}`,
    title: `\`gibbs-sweep\`, ${title}`,
    against: 'the plain path',
    unit: 'ns per site update',
    atLeast: 3,
    missing: () => !generate && !existsSync(path) && '../shared/benchmarks is absent',
    async prepare() {
      const file = { name, bytes: generate?.() ?? readFileSync(path) };
      const { target } = await readModelAsync(file, { registry: new Registry([targetsPlugin]) });
      return { target, kernel: gibbsSweep({ target }) };
    },
    ours: ({ target, kernel }) => timeOf(target, kernel, UPDATES.fast, 'simd (factors)'),
    baseline: ({ target, kernel }) =>
      timeOf(target, { ...kernel, tuned: undefined }, UPDATES.plain, 'plain'),
  };
}

export default [
  factorCase('sat', 'random 3-SAT of 1000 variables', 'random.cnf', () => formula(1000)),
  factorCase('promedus', 'Promedus_14, two-valued with zeros', 'uai/Promedus_14.uai'),
  factorCase('alchemy', 'Alchemy_11, two-valued', 'uai/Alchemy_11.uai'),
  factorCase('linkage', 'linkage_14, categorical with zeros', 'uai/linkage_14.uai'),
  factorCase('munin', 'munin1, up to 21 values, with zeros', 'bif/munin1.bif.gz'),
];
