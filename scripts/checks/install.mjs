// Installs the project as its users do, into empty folders outside the checkout, and uses it there.
// The install by git URL takes the last commit, not the working tree.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFolders, root, run, tool } from '../setup.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'cubewalk-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// What `npm run` sets would point the installs back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_local_prefix|package|lifecycle)|INIT_CWD|NODE_PATH)/.test(name),
  ),
);

function pack(folder) {
  const destination = join(scratch, 'tarballs', basename(folder));
  run(tool('pnpm'), ['pack', '--pack-destination', destination], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 2],
  });
  return join(destination, readdirSync(destination)[0]);
}

function project(name, packages) {
  const cwd = join(scratch, name);
  const bin = join(cwd, 'node_modules/.bin/cubewalk');
  const exec = (command, args) =>
    execFileSync(command, args, {
      cwd,
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    });
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(
    join(cwd, 'model.ts'),
    'export default { dimension: 3, logProb: (x: Int8Array) => 0.5 * (x[0] + x[1] + x[2]) };',
  );
  const install = (...specs) => {
    // Only a git URL needs a script, to build. onnxruntime-node's must not run, even by mistake.
    const scripts = specs[0].startsWith('git+') ? [] : ['--ignore-scripts'];
    exec('npm', ['install', '--no-audit', '--no-fund', ...scripts, ...specs]);
  };
  install(...packages);
  return {
    install,
    has: (dependency) => existsSync(join(cwd, 'node_modules', dependency)),
    cubewalk: (args) => JSON.parse(exec(bin, [...args.split(' '), '--json'])),
    failure: (args) =>
      spawnSync(bin, args.split(' '), {
        cwd,
        env,
        encoding: 'utf8',
      }).stderr,
    /** Compiles the script against the installed types, and runs it. */
    typescript(source) {
      writeFileSync(join(cwd, 'main.ts'), source);
      run(tool('tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts'], {
        cwd,
      });
      return JSON.parse(exec(process.execPath, ['main.js']));
    },
  };
}

// Sweeps of independent spins give independent draws: 4000 of them, with a known mean.
const BITS = 'bits:d=3,beta=0.5';
const UP = 1 / (1 + Math.exp(-1));
function assertMarginals(
  marginals,
  errors = marginals.map(() => Math.sqrt((UP * (1 - UP)) / 4000)),
) {
  assert.equal(marginals.length, 3);
  marginals.forEach((marginal, i) =>
    assert.ok(Math.abs(marginal - UP) < 5 * errors[i], `${marginal}`),
  );
}

const firstSample = (from) => `
  import { sample } from '${from('core')}';
  import { gibbsSweep } from '${from('kernels')}';
  import { glauberScore } from '${from('scores')}';
  import { bits } from '${from('targets')}';
  const target = bits({ d: 3, beta: 0.5 });
  glauberScore(target);
  const run = await sample(target, gibbsSweep({ target }), { seed: 1 });
  console.log(JSON.stringify([...run.marginals]));`;

/** A public file, which lies beside the checkout. CI always has it. */
function assertSamplesG22({ cubewalk }) {
  const file = join(root, '../shared/models/gset/G22.txt');
  if (!existsSync(file) && !process.env.CI)
    return console.log('install: G22 is absent, and skipped');
  const { path, marginals } = cubewalk(
    `sample ${file} --seed 1 --chains 32 --draws 50 --threads 2`,
  );
  assert.deepEqual([path, marginals.length], ['simd', 2000]);
}

const tarballs = Object.fromEntries(
  packageFolders().map((folder) => [basename(folder), pack(folder)]),
);

const all = project('all', [...Object.values(tarballs), pack(join(root, 'examples/dlmc-plugin'))]);
assertMarginals(all.cubewalk(`sample ${BITS} --seed 1`).marginals);
const dlmc = `${BITS} --plugin cubewalk-plugin-dlmc --kernel dlmc --eta 1`;
assert.ok(all.cubewalk(`analyze ${dlmc}`).results[0].totalVariation < 1e-12);
const threaded = all.cubewalk(`sample ${dlmc} --seed 1 --threads 2`);
assert.deepEqual(threaded, all.cubewalk(`sample ${dlmc} --seed 1 --threads 1`));
assertMarginals(threaded.marginals, threaded.standardErrors);
assertSamplesG22(all);
console.log('install: the tarballs work, with a kernel plugin by its package name');

assert.ok(!all.has('onnxruntime-node'), 'a plain install would run the script of onnxruntime-node');
const network = `sample ${join(root, 'packages/onnx/test/networks/mlp.onnx')} --vartype binary --seed 1`;
const [, runtime] = all.failure(network).match(/npm install --ignore-scripts (\S+)/);
all.install(runtime);
assert.ok(all.cubewalk(`${network} --threads 2`).marginals.every((p) => p > 0 && p < 1));
console.log('install: a network runs, once the runtime that the error names is there');

const { core, targets, scores, kernels } = tarballs;
const lean = project('lean', [core, targets, scores, kernels]);
assertMarginals(lean.typescript(firstSample((name) => `@cubewalk/${name}`)));
assert.deepEqual(['commander', 'piscina', 'ml-matrix', 'vega', 'bullmq'].filter(lean.has), []);
console.log('install: core, targets, scores and kernels work alone');

const { analysis, inference, node } = tarballs;
const library = project('library', [core, targets, scores, kernels, analysis, inference, node]);
const onThreads = (from) => `
  import { sample } from '${from}';
  const { marginals } = await sample('./model.ts', { seed: 1, threads: 2 });
  console.log(JSON.stringify(marginals));`;
assertMarginals(library.typescript(onThreads('@cubewalk/node')));
assert.deepEqual(
  ['commander', 'vega', 'vega-lite', 'bullmq', 'onnxruntime-node'].filter(library.has),
  [],
);
console.log('install: node works without commander or Vega');

const git = project('git', [`git+${pathToFileURL(root).href.replace(/\/$/, '')}`]);
assertMarginals(
  git.cubewalk(`sample ${BITS} --seed 1 --chains 32 --draws 125 --threads 2`).marginals,
);
assertMarginals(
  git.typescript(firstSample((name) => (name === 'core' ? 'cubewalk/core' : 'cubewalk'))),
);
assertMarginals(git.typescript(onThreads('cubewalk/node')));
assertSamplesG22(git);
assert.ok(!git.has('onnxruntime-node'));
console.log('install: the git URL works');
