import { sampleModel } from '@cubewalk/cli';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { need, publicModel, scratchFolder } from '../../../test-support/files.js';

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, read: (name) => readFileSync(join(cwd, name)) };
}

const FIVE_BITS = '# vartype=BINARY\n0 1 -1\n1 2 0.5\n2 3 1\n3 4 -2\n';
const PLUGIN = `export default { name: 'mine',
  targets: { parity: { summary: 'likes an even count', create: ({ d }) => ({ dimension: d, logProb: (x) => x.reduce((a, b) => a * b) }) } },
  kernels: { shake: { summary: 'flips at random', create: () => ({ v: { flipLogits: (x, out) => out.fill(0) } }) } } };`;

test('the JSON has its fixed keys, and a reported seed repeats the run', async () => {
  const first = await json('sample mixture:d=3,beta=0.2');
  const summary = Object.fromEntries(
    ['mean', 'mcse', 'essBulk', 'essTail', 'rhat'].map((key) => [key, expect.any(Number)]),
  );
  expect(first).toMatchObject({
    dimension: 3,
    kernel: 'gibbs-sweep',
    score: null,
    eta: null,
    chains: 4,
    draws: 1000,
    thin: 1,
    complete: true,
    acceptanceRate: null,
    variables: ['0', '1', '2'],
    logProb: summary,
    magnetization: summary,
  });
  expect(await json(`sample mixture:d=3,beta=0.2 --seed ${first.seed}`)).toEqual(first);
});

test('seed 0 is a seed like any other', async () => {
  const [once, twice, other] = await Promise.all(
    [0, 0, 1].map((seed) => cubewalk(`sample bits:d=3,beta=0 --seed ${seed}`)),
  );
  expect(twice.stdout).toBe(once.stdout);
  expect(once.stdout).toContain('seed 0');
  expect(other.stdout.replace('seed 1', 'seed 0')).not.toBe(once.stdout);
});

test.for([
  '--kernel gibbs-sweep --chains 35',
  '--kernel dmaps --chains 5',
  '--kernel dmala --score gibbs --thin 3',
  '--kernel glauber-dynamics --chains 3',
])('one thread and two give the same bytes: %s', async (flags) => {
  const { cwd, read } = folderWith({});
  const [one, two] = await Promise.all(
    [1, 2].map((threads) =>
      json(
        `sample sk:d=30,beta=1,seed=1 ${flags} --seed 7 --threads ${threads} --out ${threads}.npy`,
        { cwd },
      ),
    ),
  );
  expect(two).toEqual(one);
  expect(read('2.npy').equals(read('1.npy'))).toBe(true);
});

test('a plugin is listed, and runs on threads', async () => {
  const options = folderWith({ 'mine.mjs': PLUGIN });
  expect((await json('list --plugin mine.mjs', options)).targets.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['ising', 'parity']),
  );
  const run = (threads) =>
    json(
      `sample parity:d=3 --plugin ./mine.mjs --kernel shake --seed 1 --threads ${threads}`,
      options,
    );
  const threaded = await run(2);
  expect(threaded).toEqual(await run(1));
  expect(threaded.warnings).toEqual([expect.stringContaining('biased')]);
});

test('the library call runs threads, also from a script given to node -e', () => {
  const entry = new URL('../dist/index.js', import.meta.url);
  const script = `import { sampleModel } from '${entry}'; console.log((await sampleModel({ target: 'mixture:d=3,beta=1', threads: 2 })).draws);`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
  });
  expect(stdout.replace(/\D\[\d+m/g, ''), stderr).toBe('1000\n');
});

test('the defaults follow what a target can do', async () => {
  const options = folderWith({
    'plain.mjs': 'export default { dimension: 2, logProb: (x) => x[0] };',
    'smooth.mjs':
      'export default { dimension: 2, logProb: (x) => x[0], gradient: (x, out) => out.set([1, 0]) };',
    'learned.mjs': 'export default { dimension: 2, gradient: (x, out) => out.set([1, 0]) };',
  });
  expect(await json('sample plain.mjs', options)).toMatchObject({ kernel: 'gibbs-sweep' });
  expect(await json('sample smooth.mjs', options)).toMatchObject({
    kernel: 'dmala',
    score: 'stein',
    etaTuned: true,
  });
  expect(await json('sample learned.mjs --kernel dups --eta 1', options)).toMatchObject({
    score: 'stein',
    logProb: { mean: null },
  });
  expect(await refusal('sample learned.mjs --kernel dmaps', options)).toContain(
    'known only by its score',
  );
  expect(await json('sample rbm:visible=4,hidden=2,seed=1 --kernel dmala')).toMatchObject({
    score: 'stein',
  });
  expect(await json('sample bits:d=2,beta=1 --kernel dmala')).toMatchObject({ score: 'glauber' });
});

test('G22 takes the fast paths', async (context) => {
  const args = [
    'sample',
    publicModel(context, 'gset/G22.txt'),
    '--chains',
    16,
    '--seed',
    1,
    '--draws',
    100,
  ];
  expect((await json(args)).path).toMatch(/^simd/);
  const dmaps = await json([...args, '--kernel', 'dmaps', '--eta', 0.3]);
  expect(dmaps.path).toMatch(/^incremental/);
  expect(dmaps.warnings.join()).not.toContain('accepted');
});

test('draws are in the values of the model, with fixed variables in place', async () => {
  const { cwd, read } = folderWith({});
  const run = (out) =>
    json(`sample - --clamp 2=1 --seed 1 --chains 3 --draws 50 --out ${out}`, {
      cwd,
      input: FIVE_BITS,
    });
  const [{ marginals, standardErrors }] = [await run('x.npy'), await run('x.csv')];
  const [header, ...rows] = read('x.csv')
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header).toEqual(['chain', 'draw', '0', '1', '2', '3', '4']);
  expect(rows[51].slice(0, 2)).toEqual(['1', '1']);
  expect([...read('x.npy').subarray(128)]).toEqual(rows.flatMap((row) => row.slice(2).map(Number)));
  expect(marginals).toEqual(
    marginals.map((_, i) => rows.reduce((sum, row) => sum + Number(row[2 + i]), 0) / 150),
  );
  expect([marginals[2], standardErrors[2]]).toEqual([1, 0]);
});

test('NumPy loads the .npy', async (context) => {
  const python = ['python3', '/usr/bin/python3'].find(
    (name) => spawnSync(name, ['-c', 'import numpy']).status === 0,
  );
  need(context, python, 'there is no python3 with numpy');
  const { cwd } = folderWith({});
  const { marginals } = await json(
    'sample ising:rows=3,cols=5,J=0.2 --chains 3 --draws 64 --out x.npy',
    { cwd },
  );
  const script =
    'import json, numpy; x = numpy.load("x.npy"); print(json.dumps([str(x.dtype), x.shape, (x == 1).mean((0, 1)).tolist()]))';
  expect(JSON.parse(spawnSync(python, ['-c', script], { cwd }).stdout)).toEqual([
    'int8',
    [3, 64, 15],
    marginals,
  ]);
});

test('infeasible draws are marked in both kinds of file', async () => {
  const { cwd, read } = folderWith({ 'or.cnf': 'p cnf 2 1\n1 2 0\n' });
  const run = (out) =>
    json(`sample or.cnf --penalty 0.5 --seed 1 --draws 100 --out ${out}`, { cwd });
  const [{ feasibleShare, drawsFile }] = [await run('x.npy'), await run('x.csv')];
  const broken = read('x.csv')
    .toString()
    .match(/,0,0,0$/gm).length;
  expect(feasibleShare).toBe((400 - broken) / 400);
  expect(new Int8Array(read('x.npy').subarray(128)).filter((value) => value === -128)).toHaveLength(
    2 * broken,
  );
  expect(drawsFile).toContain('-128');
});

test('a label cannot become a spreadsheet formula', async () => {
  const { cwd, read } = folderWith({
    'm.mjs': `export default { dimension: 2, labels: ['=1+1', 'a,"b"'], logProb: () => 0 };`,
  });
  await json('sample m.mjs --out x.csv', { cwd });
  expect(read('x.csv').toString().split('\n')[0]).toBe(`chain,draw,'=1+1,"a,""b"""`);
});

test('the state 1,1,0,1,1 starts a 0/1 model and is refused for a spin model', async () => {
  const options = folderWith({ 'm.coo': FIVE_BITS, 'start.txt': '1,1,0,1,1\n' });
  const still = '--kernel dula --eta 0.01 --draws 1 --init start.txt';
  expect((await json(`sample m.coo ${still}`, options)).marginals).toEqual([1, 1, 0, 1, 1]);
  expect(await refusal(`sample bits:d=5,beta=0 ${still}`, options)).toMatch(
    /start.txt.*line 1.*variable "2" is 0.*-1 and 1/,
  );
});

test.for([
  ['sample isng:rows=2', 'Did you mean "ising"'],
  ['sampel bits', 'Did you mean sample'],
  ['sample bits:d=2,beta=1 --kernal dups', 'Did you mean --kernel'],
  ['sample bits:d=2,beta=1 --kernel dmap', 'Did you mean "dmaps"'],
  ['sample bits:d=2,beta=1 --kernel dups --eta 0', 'above 0'],
  ['sample bits:d=2,beta=1 --kernel dups --eta NaN', 'above 0'],
  ['sample bits:d=2,beta=1 --kernel dups', 'Give eta'],
  ['sample bits:d=2,beta=1 --kernel dmaps --warmup 3', 'Tuning needs a warm-up'],
  ['sample bits:d=0,beta=1', 'at least 1'],
  ['sample bits:d=2,beta=1 --init sprad', 'Did you mean "spread"'],
  ['sample bits:d=2,beta=1 --maximize', 'how to read a model file'],
  ['sample bits:d=2,beta=1 --plugin no-such-plugin', 'Cannot find plugin'],
  ['sample bits:d=2,beta=1 --plugin broken.mjs', 'line 2: Error: oops'],
  ['sample garbled.mjs', 'line 3: SyntaxError'],
  ['sample missing.txt', 'Cannot read "missing.txt": there is no such file'],
  ['sample .', 'it is a folder'],
  ['sample nan.mjs', 'returned NaN at state'],
  ['sample nan.mjs --threads 2', 'returned NaN at state'],
])('%s is refused', async ([args, message]) => {
  const options = folderWith({
    'nan.mjs': 'export default { dimension: 2, logProb: () => NaN };',
    'garbled.mjs': 'export default {\n  dimension: 2,\n  logProb: () => +* 2,\n};',
    'broken.mjs': '\nthrow new Error("oops");',
  });
  expect(await refusal(args, options)).toContain(message);
});

test("a library call refuses a misspelt option, and another command's", async () => {
  const target = 'bits:d=2,beta=1';
  await expect(sampleModel({ target, chain: 2 })).rejects.toThrow('Did you mean "chains"');
  await expect(sampleModel({ target, runs: 2 })).rejects.toThrow('"runs"');
});

test('help shows examples', async () => {
  for (const args of ['--help', 'sample --help', 'list --help']) {
    expect(await cubewalk(args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:\n  cubewalk'),
    });
  }
});

test('a module that logs and leaves a timer running spoils neither the JSON nor the exit', async () => {
  const options = folderWith({
    'noisy.mjs':
      'console.log("hi"); setInterval(() => {}, 1000); export default { dimension: 2, logProb: () => 0 };',
  });
  expect(await json('sample noisy.mjs --threads 2', options)).toMatchObject({ dimension: 2 });
});

test('no output replaces the model', async () => {
  const { cwd, read } = folderWith({ 'm.csv': 'u,v,weight\na,b,1\n' });
  for (const command of ['sample', 'optimize', 'analyze']) {
    expect(await refusal(`${command} m.csv --vartype spin --out ./m.csv`, { cwd })).toContain(
      'would write over',
    );
  }
  expect(String(read('m.csv'))).toBe('u,v,weight\na,b,1\n');
});

test('weights that swallow the small terms bring a warning', async () => {
  const input = '# vartype=SPIN\n0 0 -1e18\n0 1 0.5\n1 2 0.4\n';
  for (const command of ['sample', 'inspect', 'logz']) {
    expect((await json(`${command} -`, { input })).warnings.join()).toContain('rounded in steps');
  }
});

test('a checkpoint notices an edit that changes next to no state', async () => {
  const clauses = '1 1 2 3 4 5 6 7 8 9 10 11 12 0\n';
  const { cwd } = folderWith({ 'm.wcnf': clauses });
  await json('sample m.wcnf --draws 20 --checkpoint run', { cwd });
  writeFileSync(join(cwd, 'm.wcnf'), clauses.replace('1', '9'));
  expect(await refusal('sample m.wcnf --draws 20 --checkpoint run', { cwd })).toContain(
    'another model',
  );
});

test('the help loads none of the other packages', async () => {
  const { stderr } = await cubewalk('--help', { env: { NODE_DEBUG: 'esm' } });
  expect(stderr).toMatch(/commander/);
  expect(stderr).not.toMatch(/(core|targets|kernels|analysis|inference|node|report|paper)\/dist/);
});
