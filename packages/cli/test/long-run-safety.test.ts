import { spawnSync } from 'node:child_process';
import {
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { BIN, cubewalk, json, refusal, start } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';

const ENDLESS =
  'sample mixture:d=10,beta=0.1 --draws 1e7 --thin 1000 --warmup 0 --chains 2 --out x.npy --json';
const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 5 });
const drawsSaved = (path) =>
  existsSync(path) ? Number(/"draws":(\d+),"blockSize"/.exec(readFileSync(path, 'latin1'))[1]) : 0;

function expectValidShortRun(cwd, stdout) {
  const { complete, draws } = JSON.parse(stdout);
  expect(complete).toBe(false);
  expect(draws).toBeGreaterThan(0);
  const file = readFileSync(join(cwd, 'x.npy'));
  expect(file.toString('latin1', 0, 128)).toContain(`(2, ${draws}, 10)`);
  expect(file).toHaveLength(128 + 2 * draws * 10);
}

test.for([1, 2])('Ctrl-C leaves a valid, shorter output, with %d threads', async (threads) => {
  const cwd = scratchFolder();
  const { child, ended } = start(`${ENDLESS} --threads ${threads} --checkpoint run`, { cwd });
  await until(() => drawsSaved(join(cwd, 'run')) > 0);
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  expect(status).toBe(130);
  expectValidShortRun(cwd, stdout);
  expect(drawsSaved(join(cwd, 'run'))).toBe(JSON.parse(stdout).draws);
});

test('so does a time limit', async () => {
  const cwd = scratchFolder();
  const { status, stdout } = await cubewalk(`${ENDLESS} --time-limit 2`, { cwd });
  expect(status).toBe(0);
  expectValidShortRun(cwd, stdout);
  expect(readdirSync(cwd)).toEqual(['x.npy']);
});

test('after kill -9 the same command ends with the bytes of an unbroken run, and finds its own seed', async () => {
  const cwd = scratchFolder();
  // Waits until the first draws are saved and then kills the process, wherever its clock stands.
  writeFileSync(
    join(cwd, 'model.mjs'),
    `import { readFileSync } from 'node:fs';
     const saved = () => /"draws":[1-9]\\d*,"blockSize"/.test(readFileSync('run', 'latin1'));
     let calls = 0;
     export default { dimension: 9, gradient: (x, out) => out.fill(0.1), logProb(x) {
       if (process.env.DIE && ++calls % 100 === 0) {
         Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
         if (saved()) process.kill(process.pid, 'SIGKILL');
       }
       return 0.3 * x[0] * x[1] + 0.2 * x[8];
     } };`,
  );
  writeFileSync(join(cwd, 'run'), '');
  const command = 'sample model.mjs --draws 60000 --chains 3 --json';
  const killed = await cubewalk(`${command} --threads 1 --checkpoint run --out a.npy`, {
    cwd,
    env: { DIE: '1' },
  });
  expect(killed.signal).toBe('SIGKILL');
  expect(drawsSaved(join(cwd, 'run'))).toBeLessThan(60000);
  expect(existsSync(join(cwd, 'a.npy'))).toBe(false);

  const resumed = await cubewalk(`${command} --threads 2 --checkpoint run --out a.npy`, { cwd });
  expect(resumed.stderr).toMatch(/Resuming from "run", at draw [1-9]/);
  const unbroken = await cubewalk(
    `${command} --out b.npy --seed ${JSON.parse(resumed.stdout).seed}`,
    { cwd },
  );
  expect(resumed.stdout).toBe(unbroken.stdout);
  expect(readFileSync(join(cwd, 'a.npy')).equals(readFileSync(join(cwd, 'b.npy')))).toBe(true);
});

test('a checkpoint refuses another run, and is left as it is', async () => {
  const cwd = scratchFolder();
  const path = join(cwd, 'run');
  const command = 'sample bits:d=4,beta=1 --seed 1 --checkpoint run';
  const result = await json(command, { cwd });
  const bytes = readFileSync(path);
  expect(await json(command, { cwd })).toEqual(result);
  for (const [other, message] of [
    [command.replace('beta=1', 'beta=1.0001'), 'another model'],
    [`${command} --seed 2`, 'seed "1", not "2"'],
    [`${command} --thin 2`, 'thin 1, not 2'],
    [`${command} --kernel gibbs`, 'kernel "gibbs-sweep", not "gibbs"'],
    [`${command} --out x.csv`, '--out'],
  ]) {
    expect(await refusal(other, { cwd })).toContain(message);
  }
  expect(readFileSync(path).equals(bytes)).toBe(true);

  for (const [content, message] of [
    [bytes.subarray(0, -100), 'damaged'],
    [Buffer.from(bytes).fill(7, bytes.length - 99, bytes.length - 90), 'damaged'],
    [
      Buffer.from(bytes.toString('latin1').replace('checkpoint 1', 'checkpoint 9'), 'latin1'),
      'format 9',
    ],
    [Buffer.from('my notes'), 'not a cubewalk checkpoint'],
  ]) {
    writeFileSync(path, content);
    expect(await refusal(command, { cwd })).toContain(message);
    expect(readFileSync(path).equals(content)).toBe(true);
  }
});

test('a failed run leaves an existing output as it was', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'x.csv'), 'precious');
  writeFileSync(
    join(cwd, 'late.mjs'),
    'let calls = 0; export default { dimension: 2, logProb: () => (++calls < 15000 ? 0 : NaN) };',
  );
  expect(await refusal('sample late.mjs --threads 1 --out x.csv', { cwd })).toContain('NaN');
  expect(readFileSync(join(cwd, 'x.csv'), 'utf8')).toBe('precious');
  expect(readdirSync(cwd).sort()).toEqual(['late.mjs', 'x.csv']);
});

test.for([
  ['--out nowhere/x.npy', 'no such file or folder'],
  ['--out x.txt', '.npy or .csv'],
  ['--checkpoint nowhere/run', 'no such file or folder'],
  ['--checkpoint .', 'it is a folder'],
  ['--out x.npy --checkpoint ./x.npy', 'the same file'],
])('%s is refused before an endless run starts', async ([flags, message]) => {
  expect(
    await refusal(`sample bits:d=2,beta=0 --thin 1e12 ${flags}`, { cwd: scratchFolder() }),
  ).toContain(message);
});

test.runIf(existsSync('/dev/full'))('a full disk is a clear error', async () => {
  const cwd = scratchFolder();
  symlinkSync('/dev/full', join(cwd, 'x.npy'));
  expect(await cubewalk('sample bits:d=2,beta=0 --out x.npy', { cwd })).toMatchObject({
    status: 1,
    stderr: 'error: Cannot write "x.npy": the disk is full.\n',
  });
  expect(statSync('/dev/full').isCharacterDevice()).toBe(true);
});

test.skipIf(process.platform === 'win32')('a write that fails halfway keeps the old file', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'x.csv'), 'precious');
  const command = [
    'ulimit -f 64; exec "$@"',
    'sh',
    process.execPath,
    BIN,
    'sample',
    'bits:d=40,beta=0',
    '--out',
    'x.csv',
  ];
  const { status, stderr } = spawnSync('sh', ['-c', ...command], { cwd, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: 'error: Cannot write "x.csv": the file would pass the size limit.\n',
  });
  expect(readFileSync(join(cwd, 'x.csv'), 'utf8')).toBe('precious');
  expect(readdirSync(cwd)).toEqual(['x.csv']);
});
