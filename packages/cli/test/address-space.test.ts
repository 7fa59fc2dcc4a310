import { analyze, marginals } from '@cubewalk/inference';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BIN, cubewalk } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';

const GIB = 2 ** 20;
const limited = (kibibytes, args, redirect = '') => [
  '-c',
  `ulimit -v ${kibibytes}; exec "$@" ${redirect}`,
  ...['sh', process.execPath, ...args],
];

function run(args, cwd = undefined) {
  const { status, stdout, stderr } = spawnSync('sh', args, { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return { stdout, stderr };
}

/** What a program prints as JSON, which has a package as `cubewalk`. */
function printed(kibibytes, name, expression) {
  const url = new URL(`../../${name}/dist/index.js`, import.meta.url);
  const program = `import * as cubewalk from '${url}'; console.log(JSON.stringify(await ${expression}));`;
  const { stdout, stderr } = run(limited(kibibytes, ['--input-type=module', '-e', program]));
  return { result: JSON.parse(stdout), stderr };
}

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  test.for([
    'sample ising:rows=8,cols=8,J=0.3 --chains 128 --draws 50 --threads 8',
    'analyze sk:d=5 --eta 0.5,1 --threads 8',
  ])('the command says so, and prints what it does without: %s', async (command) => {
    const words = `${command} --seed 1 --json`.split(' ');
    const { stdout, stderr } = run(limited(4_000_000, [BIN, ...words]));
    expect(stderr).toContain('limited to 3.8 GiB (ulimit -v)');
    expect(stdout).toBe((await cubewalk([...words, '--threads', 1])).stdout);
  });

  test('it keeps its open files and its exit status', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'graph'), '2 1\n1 2 1\n');
    const { stdout } = run(limited(4 * GIB, [BIN, 'inspect', '/dev/fd/9'], '9< graph'), cwd);
    expect(stdout).toContain('2 variables');
    expect(spawnSync('sh', limited(4 * GIB, [BIN, 'inspect', 'nothing'])).status).toBe(2);
  });

  test.for([
    ['SIGINT', [130, null]],
    ['SIGTERM', [143, null]],
    ['SIGKILL', [null, 'SIGKILL']],
  ])('%s ends the work', async ([signal, end]) => {
    const cwd = scratchFolder();
    const command = 'sample bits:d=2,beta=0 --thin 1e12 --checkpoint run'.split(' ');
    const child = spawn('sh', limited(4 * GIB, [BIN, ...command]), { cwd });
    onTestFinished(() => void child.kill('SIGKILL'));
    await vi.waitUntil(() => existsSync(join(cwd, 'run')), { timeout: 120_000 });
    child.kill(signal);
    // The pipes close only once no process is left that could write to them.
    expect(await once(child, 'close')).toEqual(end);
  });

  test.for([4, 16, 40])('a call takes the plain path on every thread, at %d GiB', (size) => {
    const sample = (threads) =>
      `cubewalk.sample('sk:d=9', { seed: 1, draws: 50, threads: ${threads}, onNote: console.error })`;
    const { result, stderr } = printed(
      size * GIB,
      'node',
      `[await ${sample(8)}, await ${sample(1)}]`,
    );
    expect(stderr).toContain('but not for WebAssembly');
    expect(result[0].path).toBe('plain');
    expect(result[0]).toEqual(result[1]);
  });

  test('without WebAssembly, exact analysis gives the same bits', async () => {
    // Above 256 states, a product is summed in blocks.
    const options = { kernel: ['gibbs', 'dups', 'dmaps'], score: 'stein', eta: 0.5 };
    const call = `cubewalk.analyze('sk:d=9,h=0.1', ${JSON.stringify(options)})`;
    expect(printed(4 * GIB, 'inference', call).result).toEqual(
      JSON.parse(JSON.stringify(await analyze('sk:d=9,h=0.1', options))),
    );
  });

  test('an elimination is planned for the memory that is left', async () => {
    const [target, options] = ['ising:rows=24,cols=24,J=0.2', { maxMemory: 1e6, timeLimit: 1 }];
    const call = `cubewalk.marginals('${target}', ${JSON.stringify(options)})`;
    const { elimination } = await marginals(target, options);
    expect(elimination).toMatchObject({
      conditioned: 0,
      mebibytes: expect.toSatisfy((n) => n > 2048),
    });
    // It is too slow either way, and here it would have to be split as well.
    expect(printed(2 * GIB, 'node', call).result.elimination.conditioned).toBeGreaterThan(0);
  });

  test('an array that does not fit is an error without a stack', () => {
    const cwd = scratchFolder();
    const model = '{ dimension: 2, logProb: () => new Int8Array(2 ** 31)[0] }';
    writeFileSync(join(cwd, 'large.mjs'), `export default ${model};`);
    const args = limited(2 * GIB, [BIN, 'inspect', 'large.mjs']);
    expect(spawnSync('sh', args, { cwd, encoding: 'utf8' })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/\nerror: Out of memory.*\n$/),
    });
  });
});
