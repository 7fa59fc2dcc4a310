import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { logProbTable, variableNames } from '@cubewalk/core';
import { describe, expect, test } from 'vitest';
import { EDGES, fixture, FOLDER, lines, npy, npz, SPARSE, zip } from './graph.js';
import {
  allStates,
  bitsOf,
  expectClose,
  expectConsistent,
  expectTrueFactors,
  read,
  readAsync,
  refusal,
  trueTable,
} from './support.js';

const ISING = { problem: 'ising', vartype: 'spin' };
const total = (edges, term) => edges.reduce((sum, edge) => sum + term(...edge), 0);

/** Each problem's options, and its log p by the definition. */
const PROBLEMS = [
  [{ problem: 'maxcut' }, (edges, x) => total(edges, (i, j, w) => (x[i] === x[j] ? 0 : w))],
  [ISING, (edges, x) => total(edges, (i, j, w) => w * x[i] * x[j])],
  [
    { problem: 'ising', vartype: 'binary' },
    (edges, x) => total(edges, (i, j, w) => (x[i] > 0 && x[j] > 0 ? w : 0)),
  ],
  [
    { problem: 'independent-set' },
    (edges, x) =>
      edges.some(([i, j]) => x[i] > 0 && x[j] > 0)
        ? -Infinity
        : x.filter((spin) => spin > 0).length,
  ],
];

const BOTH_WAYS = [...EDGES, ...EDGES.map(([i, j, w]) => [j, i, w])];
const fromOne = (i, j, w) => `${i + 1} ${j + 1} ${w}`;
const RUDY = `6 8\n${lines(fromOne)}`;
const dimacsLine = (i, j) => `e ${i + 1} ${j + 1}`;

const WRITTEN = {
  ...Object.fromEntries(
    readdirSync(FOLDER)
      .filter((name) => /^[wu]-/.test(name))
      .map((name) => [name, fixture(name)]),
  ),
  'w-rudy': RUDY,
  'w-rudy, from 0': `6 8\n${lines((...edge) => edge.join(' '))}`,
  'u-rudy': `6 8\n${lines((i, j) => `${i + 1} ${j + 1}`)}`,
  'w-gzip': gzipSync(RUDY),
  'w-zip from a Mac': zip({
    'g/': '',
    'g/graph': RUDY,
    '__MACOSX/g/._graph': '\0',
    'g/.DS_Store': '\0',
  }),
  'w-zip of gzip': zip({ 'graph.gz': gzipSync(RUDY) }),
  'w-gzip of npz': gzipSync(fixture('w-numpy.npz')),
  'u-dimacs': `c a graph\np edge 6 8\n${lines(dimacsLine)}`,
  'u-dimacs, both ways': `p edge 6 16\n${lines(dimacsLine, BOTH_WAYS)}`,
  'u-dimacs, both ways and counted once': `p col 6 8\n${lines(dimacsLine, BOTH_WAYS)}`,
  'w-dimacs': `p edge 6 8\n${lines((...edge) => `e ${fromOne(...edge)}`)}`,
  'w-NumPy 2 in networkx': lines((i, j, w) => `${i} ${j} {'weight': np.float64(${w})}`),
  'w-tuples with no attributes': lines((i, j, w) => `(${i}, 0) (${j}, 0) ${w}`),
  'u-SNAP': `# Nodes: 6 Edges: 8\n# FromNodeId\tToNodeId\n${lines((i, j) => `${i}\t${j}`)}`,
  'w-KONECT': `% sym weighted\n% 8 6 6\n${lines(fromOne)}`,
  'u-a header and spaces': `source target\n${lines((i, j) => `v${i} v${j}`)}`,
  'u-a header in any language': `von;nach\n${lines((i, j) => `${i};${j}`)}`,
  'u-Gephi': `Source,Target,Type\n${lines((i, j) => `${i},${j},Undirected`)}`,
  'u-CSV with no header': lines((i, j) => `v${i},v${j}`),
  'w-CSV with no header': lines((...edge) => edge.join()),
};

test.each(Object.entries(WRITTEN))(
  'one graph gives the same log p, as %s',
  async (name, content) => {
    const edges = name[0] === 'w' ? EDGES : EDGES.map(([i, j]) => [i, j, 1]);
    for (const [options, logProb] of PROBLEMS) {
      const { target, warnings } = await readAsync(content, options);
      // A label holds its vertex's number, from 0 or from 1.
      const numbers = variableNames(target).map((label) => Number(/\d/.exec(label)[0]));
      const inOrder = (x) => numbers.toSorted().map((number) => x[numbers.indexOf(number)]);
      expectClose(
        trueTable(target),
        allStates(6).map((x) => logProb(edges, inOrder(x))),
      );
      expect(warnings).toEqual([]);
    }
  },
);

test.each(PROBLEMS)('the model for %o has true factors and capabilities', (options) => {
  const { target } = read(RUDY, options);
  expectConsistent(target);
  expectTrueFactors(target);
  expect(target.pairwise).toBeDefined();
});

test('the objectives are the cut and the size, and a cut may be on 0/1', () => {
  const values = (options) => allStates(6).map(read(RUDY, options).target.objective.value);
  expectClose(values({ problem: 'maxcut', vartype: 'binary' }), logProbTable(read(RUDY).target));
  expect(values({ problem: 'independent-set' })).toEqual(
    allStates(6).map((x) => bitsOf(x).reduce((a, b) => a + b)),
  );
});

test('numbered vertices are in the order of their numbers, and gaps are stated', () => {
  const { target, description } = read('10 2 1\n2 7 5', ISING);
  expect(target.labels).toEqual(['2', '7', '10']);
  expect(description).toContain('skips 6 vertices');
  expect(read('b a\na c', ISING).target.labels).toEqual(['b', 'a', 'c']);
});

describe('an Ising model has its fields', () => {
  const J = npy([2, 2], [0, 3, 3, 0]);
  test.each([
    ['on the diagonal', npy([2, 2], [0.5, 3, 3, -2])],
    ['as loops', 'a b 3\na a 0.5\nb b -2'],
    ['in h', npz({ J, h: npy([2], [0.5, -2]) })],
    ['in a column h', npz({ h: npy([2, 1], [0.5, -2]), couplings: J })],
    ['as thresholds', '"","a","b","thresholds"\n"a",0,3,0.5\n"b",3,0,-2'],
    ['as thresholds, with the rows in another order', ',Threshold,a,b\nb,-2,3,0\na,0.5,0,3'],
    ['as thresholds, with no row names', 'a,b,thresholds\n0,3,0.5\n3,0,-2'],
  ])('%s', (_, content) => {
    for (const vartype of ['spin', 'binary']) {
      const { target, warnings } = read(content, { problem: 'ising', vartype });
      const states = allStates(2).map(vartype === 'spin' ? (x) => [...x] : bitsOf);
      expectClose(
        logProbTable(target),
        states.map(([a, b]) => 3 * a * b + 0.5 * a - 2 * b),
      );
      expect(warnings).toEqual([]);
    }
  });
});

/** The weight of each pair that has one, as `{ 'a b': weight }`. */
function couplings(target) {
  const { offsets, neighbours, couplings: weights } = target.pairwise;
  const names = variableNames(target);
  const row = (name, i) =>
    [...neighbours.subarray(offsets[i], offsets[i + 1])]
      .map((j, k) => j > i && [`${name} ${names[j]}`, weights[offsets[i] + k]])
      .filter(Boolean);
  return Object.fromEntries(names.flatMap(row));
}

test.each([
  ['0 1', { '0 1': 1 }],
  ['0 1\n1 0', { '0 1': 1 }],
  ['0 1 1\n1 0 1\n1 1 0', { '0 1': 1, '0 2': 1, '1 2': 1 }],
  ['0 1 4\n1 2 5\n0 2 6', { '0 1': 4, '0 2': 6, '1 2': 5 }],
  ['0,1,4\n1,2,5\n0,2,6', { '0 1': 4, '0 2': 6, '1 2': 5 }],
  ['a,b,c\n0,2,0\n2,0,3\n0,3,0', { 'a b': 2, 'b c': 3 }],
  ['0,1,2\n0,2,0\n2,0,3\n0,3,0', { '0 1': 2, '1 2': 3 }],
  ['u v\nv w', { 'u v': 1, 'v w': 1 }],
  ['0,0.5\n0.5000000001,0', { '0 1': 0.50000000005 }],
  ['0 1 2\n1 2 3\n2 3 4', { '0 1': 2, '1 2': 3, '2 3': 4 }, /could be a matrix/],
  ['a b 2\nb a 2\nb c 3\nc b 3', { 'a b': 2, 'b c': 3 }, /both directions.*counts once/],
  ['a b 2\nb a 2\nb c 3', { 'a b': 4, 'b c': 3 }, /\("a", "b"\) is listed more than once/],
  ['a b 2\nb a 5', { 'a b': 7 }, /weights add up/],
  ['a b\nb c\na b', { 'a b': 2, 'b c': 1 }, /weights add up/],
  ['0 2 0\n2 0 3\n0 0 0', { '0 1': 2, '1 2': 3 }, /symmetric only in part.*\("1", "2"\)/],
  ['3 2\n1 2\n1 3', { '1 2': 1, '1 3': 1 }, /line 1: "3 2" was taken as the numbers/],
  ['3 9\n1 2\n1 3', { '1 2': 1, '1 3': 1, '3 9': 1 }, /line 1: .*may count the vertices/],
  ['3 3 2\n1 2 5\n1 3 6\n', { '1 2': 5, '1 3': 6 }, /line 1: .*may count the vertices/],
  ['von nach\na b\nb c', { 'von nach': 1, 'a b': 1, 'b c': 1 }, /line 1: .*may be a header/],
  ['u,v\n1,2\n3,4\nNA,4', { '1 2': 1, '3 4': 1, '4 NA': 1 }, /"NA" was taken as a vertex/],
  ['Couplings\n\na\tb\tc\na\t0\t2\t0\nb\t2\t0\t3\nc\t0\t3\t0', { 'a b': 2, 'b c': 3 }],
  ['0,1\na,b\nb,c', { '0 1': 1, 'a b': 1, 'b c': 1 }, /line 1: .*may be a header/],
  ['0\t1\t2\n1\t2\t0.5', { '0 1': 2, '1 2': 0.5 }, /header of pandas/],
  ["a b {'J': 2}", { 'a b': 1 }, /line 1: .*"J" was not used/],
  ["a b {}\nb c {'weight': 2}", { 'a b': 1, 'b c': 2 }, /line 1: .*though others do/],
  ['from,to,year\na,b,1999', { 'a b': 1999 }, /"year" was taken as the weights/],
  ['from,to,year,strength\na,b,,2', { 'a b': 1 }, /"strength" was not used/],
  ['p edge 2 1\nn 1 7\ne 1 2', { '1 2': 1 }, /line 2: The weights of vertices/],
  ['p edge 2 2\ne 1 2', { '1 2': 1 }, /line 1: .*count both directions/],
  [npz({ J: npy([2, 2], [0, 1, 1, 0]), beta: npy([], [2]) }), { '0 1': 1 }, /"beta" was not used/],
  [npz({ J: npy([2, 2], [1, 1, 1, 0]), h: npy([], [2]) }), { '0 1': 1 }, /Both the diagonal/],
  ...Object.values(SPARSE).map((arrays) => [npz(arrays), { '0 1': 2, '1 2': 3 }]),
])('a reading that may surprise is stated, and no other: %#', (content, expected, warning) => {
  const { target, warnings } = read(content, ISING);
  expect(couplings(target)).toEqual(expected);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('a loop never counts in a cut, and bars its vertex from an independent set', () => {
  const text = '2 2\n1 2 1\n2 2 7';
  expectClose(trueTable(read(text, { problem: 'maxcut' }).target), [0, 1, 1, 0]);
  const { target, warnings } = read(text, { problem: 'independent-set' });
  expectClose(trueTable(target), [0, 1, -Infinity, -Infinity]);
  expect(warnings).toEqual([expect.stringMatching(/Vertex "2" has a loop/)]);
});

test('fields and zero weights that a problem leaves aside are named', () => {
  const warningsOf = (text, problem) => read(text, { problem }).warnings.join();
  expect(warningsOf(',a,b,thresholds\na,0,1,2\nb,1,0,2', 'maxcut')).toMatch(
    /thresholds was not used/,
  );
  expect(warningsOf('a b 1\nb c 0', 'independent-set')).toMatch(/weight 0 is taken as no edge/);
});

test('without a problem, an array is read like a table', () => {
  for (const [shape, values, text] of [
    [[2, 2], [1, 2, 3, 4], '1,2\n3,4'],
    [[2, 3], [7, 5, 1.5, 5, 5, 2], '7,5,1.5\n5,5,2'],
  ]) {
    const [array, table] = [npy(shape, values), text].map(
      (it) => read(it, { vartype: 'binary' }).target,
    );
    expect([array.labels, logProbTable(array)]).toEqual([table.labels, logProbTable(table)]);
  }
});

test.each([
  ...[
    'w-networkx.edgelist',
    'u-networkx-no-data.edgelist',
    'w-scipy-csr.npz',
    'w-numpy.npz',
    'w-r.mtx',
  ],
  ...[
    'u-dimacs',
    'u-rudy',
    'u-SNAP',
    'u-CSV with no header',
    'u-numpy-pairs.npy',
    'w-r-thresholds.tsv',
  ],
])('without a problem, %s asks for one', (name) => {
  expect(refusal(() => read(WRITTEN[name], { vartype: 'spin' }))).toContain('--problem');
});

const BANNER = '%%MatrixMarket matrix coordinate real general\n';

test.each([
  [
    '0,1.5\n2,0',
    /neither symmetric nor triangular: entry \("0", "1"\) is 1.5 and \("1", "0"\) is 2/,
  ],
  [',source\n0,5\n1,6\n2,7', /line \d: /],
  ['a b 1\nb c', /line 2: The weight is missing/],
  ['a b\nb c 1', /line 2: "1" is too much/],
  ["a b {'weight': nan}", /line 1: The weight must be a finite number/],
  ["a b {}\nb c {'weight': 1", /line 2: /],
  ['New York Boston {}', /line 1: .*tab as its delimiter/],
  ['p edge 3 5\ne 1 2', /line 1: .*promises 5 edges, but the file has 1/],
  ['p edge 3 1\ne 1 4', /line 2: .*from 1 to 3/],
  [`${BANNER}2 3 0`, /line 2: .*square, but is 2×3/],
  [`${BANNER}2 2 2\n1 2 1`, /line 2: .*promises 2 entries, but the file has 1/],
  [`${BANNER}2 2 1\n0 1 1`, /line 3: The row .*from 1 to 2/],
  [BANNER.replace('real', 'complex'), /line 1: .*complex/],
  [BANNER.replace('general', 'skew-symmetric'), /line 1: .*skew/],
  [`${BANNER.replace('coordinate', 'array')}99999 99999`, /line 2: .*limit/],
  [npy([2, 2], [0, NaN, 0, 0]), /finite numbers, but has NaN at \[0, 1\]/],
  [npy([2, 2], [0, 1, 1]), /cut off/],
  [npy([2, 5], new Array(10).fill(0)), /square matrix, but has the shape \(2, 5\)/],
  [npy([99999, 99999], []), /limit/],
  [npy([2, 2], [], '<c16'), /type "<c16"/],
  [npy([], Buffer.from('cos\nsystem\n'), '|O'), /pickle, which is never run/],
  [npz({ J: npy([1, 1], [0]), notes: npy([], [], '|O') }), /"notes" .*pickle, which is never run/],
  [npz({ J: npy([1, 1], [0]), h: npy([2], [1, 2]) }), /"h" must have the shape \(1\)/],
  [npz({ W: npy([1, 1], [0]), a: npy([1], [1]), b: npy([1], [1]) }), /this is an RBM/],
  [
    npz({ ...SPARSE.csr, indices: npy([2], [1, 3], '<i4') }),
    /"indices" .*0 to 2, but has 3 at \[1\]/,
  ],
  [npz({ ...SPARSE.csr, indptr: npy([4], [0, 2, 1, 2], '<i4') }), /"indptr" must rise/],
  [npz({ ...SPARSE.coo, shape: npy([2], [2e9, 2e9], '<i4') }), /from 1 to 16777216/],
  ['p cnf 1 1\n1 0', /a dimacs file states its own model/],
  ['p qubo 0 2 0 1\n0 1 1', /a qbsolv file states its own model/],
])('a graph is refused with its place and cause: %#', (content, message) => {
  expect(refusal(() => read(content, ISING))).toMatch(message);
});

test('options that cannot hold are refused', () => {
  expect(refusal(() => read(RUDY, { problem: 'ising' }))).toMatch(/Add --vartype/);
  expect(refusal(() => read(RUDY, { problem: 'max-cut' }))).toMatch(/Did you mean "maxcut"/);
  expect(refusal(() => read(RUDY, { problem: 'independent-set', vartype: 'spin' }))).toMatch(
    /are binary/,
  );
});
