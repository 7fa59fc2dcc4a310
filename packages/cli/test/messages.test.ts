import { InputError } from '@cubewalk/core';
import * as inference from '@cubewalk/inference';
import * as node from '@cubewalk/node';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cubewalk, refusal } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';

const MODEL = 'bits:d=2,beta=0';
// With what cuts a list, a spec and a word in two. No command here gets as far as connecting.
const REDIS = 'REDISS://me:sesame,sesame=sesame sesame/@sesame@127.0.0.1:1';

test.for([
  ['sample', REDIS],
  ['sample', 'redis://127.0.0.1:1?password=sesame'],
  ['check', REDIS],
  [REDIS],
  ['sample', MODEL, `--reddis=${REDIS}`],
  ['marginals', MODEL, `--redis=${REDIS}`],
  ['sample', MODEL, `-r${REDIS}`],
  ['sample', '--seed', '--redis', REDIS],
  ['sample', MODEL, '--draws', REDIS],
  ['sample', MODEL, '--clamp', REDIS],
  ['sample', MODEL, '--out', REDIS],
  ['compare', MODEL, '--kernel', REDIS],
  ['worker', '--plugin', REDIS],
  ['worker', `--redis=${REDIS}`],
])('no password is shown for %j', async (args) => {
  const message = await refusal(args);
  expect(message).toMatch(/^error: /);
  expect(message).not.toContain('sesame');
});

test('nor by a call', async () => {
  const url = 'redis://:sesame,sesame@127.0.0.1:1';
  for (const [call, words] of [
    [() => node.sample(REDIS), 'A Redis URL goes after --redis'],
    [() => inference.sample(REDIS), 'A Redis URL goes after --redis'],
    [() => node.sample(MODEL, { redis: [url] }), 'redis://***@127.0.0.1:1'],
    [() => node.sample(MODEL, { evidence: url }), 'redis://***@127.0.0.1:1'],
  ]) {
    const error = await call().catch((thrown) => thrown);
    expect(error.message).toContain(words);
    expect(error.stack).not.toContain('sesame');
  }
});

test('an @ that is no part of a login stays', () => {
  const text = 'See file:///x/node_modules/@cubewalk/core, https://example.org/@a and redis@7.';
  expect(new InputError(text).message).toBe(text);
});

const NAME = 'a\x1b[2J\x9b1m\r\x07\u202eb';
const UNPRINTABLE = /[^\P{Cc}\n]|\u202e/u;

test('no message or result carries a control character to the terminal', async () => {
  const cwd = scratchFolder();
  const name = JSON.stringify(NAME);
  const modules = {
    'named.mjs': `{ dimension: 2, labels: [${name}, 'c'], logProb: () => 0 }`,
    'faulty.mjs': `{ dimension: 2, logProb() { throw new Error(${name}); } }`,
  };
  for (const [file, text] of Object.entries(modules))
    writeFileSync(join(cwd, file), `export default ${text};`);
  for (const [args, status] of [
    [['inspect', 'named.mjs', '--clamp', 'z=1'], 2],
    [['inspect', `./${NAME}`], 2],
    [['inspect', MODEL, `--${NAME}`], 2],
    [['inspect', 'faulty.mjs'], 1],
    [['inspect', 'named.mjs'], 0],
    [['check', 'named.mjs', '--seed', NAME], 0],
  ]) {
    const { stdout, stderr, ...end } = await cubewalk(args, { cwd });
    expect(end.status, stderr).toBe(status);
    expect(stdout + stderr).toContain('a\uFFFD[2J\uFFFD1m');
    expect(stdout + stderr).not.toMatch(UNPRINTABLE);
  }
  const { stdout } = await cubewalk('inspect named.mjs --json', { cwd });
  expect(stdout).not.toMatch(UNPRINTABLE);
  expect(JSON.parse(stdout).variables[0]).toBe(NAME);
});

test('a name cannot pass for a message of its own', async () => {
  expect(await refusal(['inspect', './a\nwarning: b'])).toContain('"./a\n  warning: b"');
});
