import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { inspectModel } from '@cubewalk/cli';
import { expect, test } from 'vitest';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { publicModel, scratchFolder } from '../../../test-support/files.js';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 11));

function saved(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test('one spin with field 1000 has log Z = 1000', async () => {
  expect(await inspectModel({ target: 'bits:d=1,beta=1000' })).toMatchObject({
    logZ: 1000,
    marginals: [1],
  });
});

test('a table from standard input keeps its labels, and a variable with no terms has marginal ½', async () => {
  const input = gzipSync('u;v;weight\nx2;x2;-0,5\nx10;x1;0\n');
  expect(await json('inspect - --vartype binary --temperature 0.5', { input })).toMatchObject({
    format: 'table',
    dimension: 3,
    variables: ['x2', 'x10', 'x1'],
    vartype: 'binary',
    logZ: expect.closeTo(Math.log(4 * (1 + Math.E)), 11),
    marginals: closeTo([Math.E / (1 + Math.E), 0.5, 0.5]),
    mode: { logProb: 1, objective: -0.5 },
  });
});

test('fixed variables stay in the output, and log Z sums over the free ones', async () => {
  const target = saved('f.cnf', 'p cnf 4 2\n1 2 3 0\n-3 4 0');
  const request = { target, evidence: saved('f.evid', '1 1 0'), clamp: [['4', 1]] };
  expect(await inspectModel(request)).toMatchObject({
    dimension: 4,
    fixed: [
      ['1', 0],
      ['4', 1],
    ],
    feasibleStates: 3,
    logZ: expect.closeTo(Math.log(3), 11),
    marginals: closeTo([0, 2 / 3, 2 / 3, 1]),
  });
});

test('it is the free variables that must be few', async () => {
  const target = 'bits:d=21,beta=0';
  expect(await inspectModel({ target })).toMatchObject({ logZ: null, marginals: null });
  expect((await inspectModel({ target, clamp: [['0', 1]] })).logZ).toBeCloseTo(20 * Math.LN2, 11);
});

test('a formula with no solution gets a warning and no figures', async () => {
  const { stdout, stderr, status } = await cubewalk('inspect - --json', {
    input: 'p cnf 1 2\n1 0\n-1 0',
  });
  expect([status, stderr]).toEqual([0, expect.stringContaining('No state is feasible')]);
  expect(JSON.parse(stdout)).toMatchObject({ logZ: null, marginals: null, feasibleStates: 0 });
});

test('a model known only by its score is described, and not enumerated', async () => {
  const target = saved(
    'score.mjs',
    'export default { dimension: 2, gradient: (x, out) => out.fill(1) };',
  );
  expect(await json(['inspect', target])).toMatchObject({ capabilities: ['gradient'], logZ: null });
});

test('the summary says how the file was read, with which sign, and what is exact', async () => {
  const { stdout } = await cubewalk('inspect -', { input: '2 1\n1 2 3' });
  expect(stdout).toMatch(/maxcut: .*log p = \+cut/);
  expect(stdout).toMatch(/log Z +3\.741734532\n.*cut 3\n/);
});

test('a broken file is refused with its line', async () => {
  expect(await refusal('inspect -', { input: '2 1\n1 2 NaN' })).toMatch(/standard input, line 2/);
});

test('ChestClinic has Z = 1, and its prior for a root variable', async (context) => {
  const { logZ, marginals } = await inspectModel({
    target: publicModel(context, 'uai/ChestClinic.uai'),
  });
  expect([logZ, marginals[3]]).toEqual(closeTo([0, 0.99]));
});
