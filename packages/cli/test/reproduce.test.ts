import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { reproducePaper } from '@cubewalk/cli';
import { openBrowser, openPage } from '../../../test-support/browser.ts';
import { refusal, start } from '../../../test-support/cli.ts';
import { reference, scratchFolder } from '../../../test-support/files.ts';
import { etaRanges } from '../../paper/dist/claims/claim.js';
import { judgeClaims } from '../../paper/dist/claims/judge.js';
import { show } from '../dist/summaries/reproduce.js';
import { expectSoundPage, plotsOf, scratchFile } from './report/support.ts';

const byId = (list) => Object.fromEntries(list.map((item) => [item.id, item]));

// Two step sizes keep this short. The factors do not depend on the grid.
describe('a run', () => {
  const out = mkdtempSync(join(tmpdir(), 'cubewalk-'));
  const read = (name) => readFileSync(join(out, name), 'utf8');
  const fractions = [];
  let result;
  beforeAll(async () => {
    const onProgress = ({ fraction }) => fractions.push(fraction);
    result = await reproducePaper({ out, eta: [0.9, 0.2], threads: 1 }, { onProgress });
  });
  afterAll(() => rmSync(out, { recursive: true }));

  /** The rows of results.csv, as `analyze` would give them. */
  function findings() {
    const [header, ...lines] = read('results.csv').trimEnd().split('\n');
    const keys = header.split(',').slice(1);
    const value = (text) => (text === '' ? null : Number.isNaN(Number(text)) ? text : Number(text));
    const byTarget = new Map();
    for (const line of lines) {
      const [, target, rest] = line.split('"');
      const cell = Object.fromEntries(
        rest
          .split(',')
          .slice(1)
          .map((text, i) => [keys[i], value(text)]),
      );
      cell.exact = !['dula', 'dups'].includes(cell.kernel);
      byTarget.set(target, [...(byTarget.get(target) ?? []), cell]);
    }
    return byTarget;
  }

  test('gives the two factors of the reference', () => {
    const claims = byId(result.claims);
    for (const [id, target, eta, factor] of [
      ['mixture-factor', 'mixture:d=8,beta=2', 0.5, 100],
      ['ising-factor', 'ising:rows=3,cols=3,J=2,h=0', 0.4, 960],
    ]) {
      const time = (kernel, score) =>
        reference('exact').find(
          (row) =>
            row.target === target &&
            row.kernel === kernel &&
            row.score === score &&
            row.eta === eta,
        ).relaxationTime;
      expect(claims[id].measured / (time('gibbs', null) / time('dups', 'stein'))).toBeCloseTo(1, 6);
      expect(claims[id].measured).toBeCloseTo(factor, 0);
      expect(claims[id].exceptions[0]).toMatch(/plain Gibbs: (15|58) times/);
    }
  });

  test('says which claims and theorems fail, and where', () => {
    const failed = (list) => list.filter(({ holds }) => holds === false);
    const [accurate, fastest, ...others] = failed(result.claims);
    expect(others).toEqual([]);
    expect(accurate.exceptions).toEqual([
      expect.stringMatching(/^Mixture: DUPS, Glauber.*η = 0.2,/),
    ]);
    expect(fastest.exceptions).toContainEqual(
      expect.stringMatching(/β = −0.2.*Stein.*DMALA.*η = 0.9/),
    );
    expect(failed(result.theorems).map(({ id }) => id)).toEqual(['theorem-6']);
    expect(result.theorems.filter(({ cases }) => cases === 0)).toEqual([]);
    expect(show(result).join('\n')).toMatch(/HOLDS IN PART[^]*Theorem 6 +fails in/);
  });

  test('takes every verdict from the numbers that it writes', () => {
    expect(judgeClaims(findings())).toEqual(result.claims);
    const spoiled = findings();
    for (const cell of [...spoiled.values()].flat()) {
      if (cell.kernel === 'dups' || cell.kernel === 'dmaps') cell.relaxationTime = 1e40;
      if (!cell.exact) cell.totalVariation = cell.score === 'gibbs' ? 0.5 : 0.005;
    }
    expect(judgeClaims(spoiled).map(({ verdict }) => verdict)).toEqual(Array(7).fill('fails'));
  });

  test('writes the files that it names, and reports its progress', () => {
    expect(
      readdirSync(out)
        .map((name) => join(out, name))
        .sort(),
    ).toEqual(result.files.toSorted());
    expect(plotsOf(read('index.html'))).toHaveLength(7 * 4);
    expect(read('index.html')).toContain('cubewalk reproduce --eta 0.9,0.2 --out paper');
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeCloseTo(1, 9);
  });

  test('has a page that opens with the claims, and figures that stand alone', async (context) => {
    const browser = await openBrowser(context);
    const index = await expectSoundPage(browser, join(out, 'index.html'), 28);
    expect(await index.locator('table').first().locator('tbody tr').count()).toBe(7);
    const { page, errors } = await openPage(browser, pathToFileURL(join(out, 'mixture.svg')));
    const count = (selector) => page.evaluate((s) => document.querySelectorAll(s).length, selector);
    expect([await count('svg.plot'), await count('parsererror'), errors]).toEqual([4, 0, []]);
  });
});

test('Ctrl-C leaves an earlier output as it was', async () => {
  const out = scratchFolder();
  writeFileSync(join(out, 'index.html'), 'earlier');
  // Each thread of the pool loads the plugin when it takes its first job.
  const plugin = scratchFile(
    'plugin.mjs',
    `import { isMainThread } from 'node:worker_threads';
    if (!isMainThread) console.error('working');
    export default { name: 'signal' };`,
  );
  const { child, ended } = start(['reproduce', '--out', out, '--threads', 2, '--plugin', plugin]);
  child.stderr.once('data', () => child.kill('SIGINT'));
  expect(await ended).toMatchObject({ status: 130, stdout: '' });
  expect(readdirSync(out)).toEqual(['index.html']);
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toBe('earlier');
});

test('bad input is refused before the work', async () => {
  expect(await refusal(['reproduce', '--out', scratchFile('taken', '')])).toMatch(/it is a file/);
  const out = scratchFolder();
  mkdirSync(join(out, 'results.csv'));
  await expect(reproducePaper({ out })).rejects.toThrow(/results.csv": it is a folder/);
  await expect(reproducePaper({ eta: [null] })).rejects.toThrow(/needs a step size/);
  await expect(reproducePaper({ eta: [-1] })).rejects.toThrow(/"eta" must be .* above 0/);
});

test('step sizes that are neighbours in the grid are told as a range', () => {
  expect(etaRanges([1, 2, 3, 5, 7, 8], [1, 2, 3, 4, 5, 6, 7, 8])).toBe('1 to 3, 5, 7 to 8');
});
