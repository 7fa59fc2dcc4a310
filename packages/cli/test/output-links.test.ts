import { spawnSync } from 'node:child_process';
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, cubewalk, json, refusal } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';

const SAMPLE = 'sample bits:d=3,beta=0 --draws 5 --seed 1';

function folder(links) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'deep/er'), { recursive: true });
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, name));
  return { cwd, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

describe.skipIf(process.platform === 'win32')('--out as a link', () => {
  test.for([
    [{ 'x.csv': 'new' }, 'new'],
    [{ 'x.csv': 'deep/next', 'deep/next': 'er/new' }, 'deep/er/new'],
    [{ 'x.csv': 'short/../new', short: 'deep/er' }, 'deep/new'],
  ])('writes the file, whether or not it is there yet: %j', async ([links, file]) => {
    const { cwd, read } = folder(links);
    for (const draws of [5, 6]) {
      await json(`${SAMPLE} --draws ${draws} --out x.csv`, { cwd });
      expect(read(file).trimEnd().split('\n')).toHaveLength(1 + 4 * draws);
    }
    for (const name of Object.keys(links))
      expect(lstatSync(join(cwd, name)).isSymbolicLink()).toBe(true);
  });

  test.for([
    [{ 'x.csv': 'nowhere/new' }, '', 'no such file or folder'],
    [{ 'x.csv': 'back', back: 'x.csv' }, '', 'a loop'],
    [{ 'x.csv': 'run' }, '--checkpoint run', 'the same file'],
    [{ 'x.csv': 'x.html' }, '--report x.html', 'the same file'],
    [{ run: '/dev/stdout' }, '--checkpoint run', 'could not be read back'],
  ])('is refused before the work: %j %s', async ([links, flags, words]) => {
    const { cwd } = folder(links);
    expect(await refusal(`${SAMPLE} --thin 1e12 --out x.csv ${flags}`, { cwd })).toContain(words);
    expect(readdirSync(cwd).sort()).toEqual(['deep', ...Object.keys(links)].sort());
  });

  test.for([
    ['/dev/stdout', 'run >> log', true],
    ['/dev/stdout', '{ echo earlier; run; } > log', true],
    ['/dev/stdout', 'run | cat >> log', true],
    ['log', 'run >> log', true],
    ['/dev/fd/3', 'run 3>> log', false],
  ])('to %s loses nothing in: %s', async ([target, script, hasSummary]) => {
    const { cwd, read } = folder({ 'x.csv': target });
    const { stdout: summary } = await cubewalk(`${SAMPLE} --out plain.csv`, { cwd });
    writeFileSync(join(cwd, 'log'), 'earlier\n');
    const run = `run() { "$NODE" "$BIN" ${SAMPLE} --out x.csv; }`;
    const env = { ...process.env, NODE: process.execPath, BIN };
    expect(spawnSync('sh', ['-c', `${run}; ${script}`], { cwd, env }).status).toBe(0);
    expect(read('log')).toBe(`earlier\n${read('plain.csv')}${hasSummary ? summary : ''}`);
  });

  test('to a socket gets all of a file that is larger than its buffer', async () => {
    const { cwd, read } = folder({ 'x.csv': '/dev/stdout' });
    const command = 'sample bits:d=200,beta=0 --seed 1 --out';
    const plain = await cubewalk(`${command} plain.csv`, { cwd });
    const { stdout } = await cubewalk(`${command} x.csv`, { cwd });
    expect(stdout === read('plain.csv') + plain.stdout).toBe(true);
  });
});
