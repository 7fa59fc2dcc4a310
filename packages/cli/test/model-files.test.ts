import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  analyze,
  check,
  compare,
  inspect,
  logZ,
  marginals,
  optimize,
  sample,
} from '@cubewalk/node';
import { expect, test } from 'vitest';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { publicModel, scratchFolder } from '../../../test-support/files.js';

function written(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const MAXCUT = { problem: 'maxcut' };
const BINARY = { problem: 'ising', vartype: 'binary' };
const near = (value, digits = 5) => expect.closeTo(value, digits);
const startsWith = (value) => expect.toSatisfy((list) => Math.abs(list[0] - value) < 1e-6);

test.for([
  ['cases/literal-weights.cnf', logZ, {}, { logZ: near(-0.08338) }],
  ['cases/projected.cnf', logZ, {}, { logZ: near(Math.log(4)) }],
  ['cases/offset.qs', optimize, {}, { objective: 0 }],
  ['cases/big.wcnf', optimize, {}, {}, /exceeds 2⁵³/],
  ['cases/logs.LG', inspect, {}, { logZ: near(2.546, 4) }],
  ['cases/child-first.uai', inspect, {}, { logZ: near(0.0392, 4) }, /do not sum to 1, but would/],
  ['cases/pandas-default-header.csv', optimize, { vartype: 'spin' }, {}, /may be a header/],
  ['cases/accents.csv', inspect, { vartype: 'spin' }, { dimension: 3 }],
  ['cases/loop.txt', optimize, {}, {}, /line 5/],
  ['cases/loop.txt', optimize, MAXCUT, { objective: 2 }],
  ['cases/xor.cnf', logZ, { method: 'elimination' }, { logZ: near(Math.log(3)) }],
  ['cases/comments.uai', logZ, {}, { logZ: near(0) }],
  ['cases/nx.edgelist', optimize, MAXCUT, { objective: 6 }],
  ['cases/sym.mtx', optimize, MAXCUT, { objective: 7 }],
  ['cases/sparse.npz', optimize, MAXCUT, { objective: 7 }],
  ['cases/matrix.npy', optimize, MAXCUT, { objective: 7 }],
  ['cases/J.npz', logZ, { problem: 'ising', vartype: 'spin' }, { logZ: near(10.008522) }],
  ['cases/r-graph.csv', inspect, BINARY, { marginals: startsWith(0.809253) }],
  ['cases/r-V.csv', inspect, BINARY, { marginals: startsWith(0.809253) }],
  ['benchmarks/cnf/CACHET.cnf', logZ, {}, { logZ: near(Math.log(0.3), 12) }],
  ['benchmarks/cnf/MINIC2D.cnf', logZ, {}, { logZ: near(Math.log(2.2), 12) }],
  ['benchmarks/qoblib/labs004.qs.xz', optimize, {}, { objective: 2 }],
  ['benchmarks/qoblib/farm.gph', optimize, { problem: 'independent-set' }, { objective: 10 }],
])('%s gives its known answer', async ([name, question, options, expected, warning], context) => {
  const [collection, ...rest] = name.split('/');
  const result = await question(publicModel(context, rest.join('/'), collection), options);
  expect(result).toMatchObject({
    ...expected,
    warnings: warning ? [expect.stringMatching(warning)] : [],
  });
});

const DOUBTFUL = '# vartype=SPIN\n# scale: 2\na b 0.1\nb c 0.2\n';
const WARNING = 'line 2: "scale: 2" may state a scale';

test("a reader's warning comes first in the answer to every question", async () => {
  const path = written('doubtful.coo', DOUBTFUL);
  const results = [
    ...[inspect, logZ, marginals, optimize, sample].map(
      (question) => () => question(path, { seed: 1 }),
    ),
    () => analyze(path, { kernel: 'gibbs' }),
    () => compare(path, { kernel: 'gibbs', timeLimit: 0.2 }),
    () => check({ targets: [path], seed: 1 }),
  ];
  for (const result of results) expect((await result()).warnings[0]).toContain(WARNING);
});

test('and reaches the terminal, the JSON and the page', async () => {
  const path = written('doubtful.coo', DOUBTFUL);
  for (const command of ['optimize', 'check'])
    expect((await cubewalk([command, path])).stderr).toContain(`warning: ${path}, ${WARNING}`);
  const { warnings } = await json(['sample', path, '--seed', 1, '--report', `${path}.html`]);
  expect(warnings[0]).toContain(WARNING);
  expect(readFileSync(`${path}.html`, 'utf8')).toContain('may state a scale');
});

const GRAPH = readFileSync(new URL('../../targets/test/files/w-pandas.csv.xz', import.meta.url));

test('threads and checkpoints go by --problem', async () => {
  const path = written('graph.csv.xz', GRAPH);
  const run = (problem, ...flags) => ['sample', path, '--seed', 1, '--problem', problem, ...flags];
  const saving = ['--checkpoint', `${path}.checkpoint`];
  const alone = await json(run('independent-set', '--threads', 1, ...saving));
  const shared = await json(run('independent-set', '--threads', 2));
  expect(shared.marginals).toEqual(alone.marginals);
  expect(await refusal(run('maxcut', ...saving))).toMatch(/model/);
});

test('bad options and JSON without end are refused with status 2', async () => {
  expect(await refusal('inspect bits:d=2,beta=1 --problem maxcut')).toMatch(
    /--problem says how to read/,
  );
  expect(await refusal('inspect - --problem cut', { input: '0 1' })).toMatch(/maxcut/);
  const deep = '['.repeat(200_000) + ']'.repeat(200_000);
  const input = `{"target": "pairwise", "labels": [${deep}]}`;
  expect(await refusal('inspect -', { input })).toMatch(/limit of 100/);
  const init = written('init.json', `{"variables": [${deep}], "state": [1]}`);
  expect(await refusal(['sample', 'bits:d=1,beta=1', '--init', init])).toMatch(/nested no deeper/);
});
