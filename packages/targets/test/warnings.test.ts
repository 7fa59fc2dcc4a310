import { logProbTable } from '@cubewalk/core';
import { clamp, parseAssignments } from '@cubewalk/targets';
import { describe, expect, test } from 'vitest';
import { npy, zip } from './graph.js';
import { BIF, MAXCUT, SAMPLES } from './samples.js';
import { expectClose, read, refusal } from './support.js';

const SPIN = { vartype: 'spin' };
const GRAPH = { problem: 'maxcut' };
const warningsOf = (content, options = {}) => read(content, options).warnings;
const one = (pattern) => [expect.stringMatching(pattern)];

const COMMENTED = {
  biqmac: { ...SAMPLES.biqmac, options: { format: 'biqmac' }, mark: '#', isEnergy: true },
  qbsolv: { ...SAMPLES.qbsolv, mark: 'c', isEnergy: true },
  coo: { ...SAMPLES.coo, mark: '#', isEnergy: true },
  table: { ...SAMPLES.table, mark: '#', isEnergy: true },
  uai: { ...SAMPLES.uai, mark: '#' },
  dimacs: { ...SAMPLES.dimacs, mark: 'c' },
  maxcut: { text: MAXCUT, mark: '#' },
  bif: { text: BIF, mark: '//' },
  edgelist: { text: 'a b\nb c\n', options: GRAPH, mark: '#' },
  'dimacs-graph': { text: 'p edge 2 1\ne 1 2\n', options: GRAPH, mark: 'c' },
  mtx: {
    text: '%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1\n',
    options: GRAPH,
    mark: '%',
  },
};

describe.each(Object.entries(COMMENTED))('in %s', (_, { text, options, mark, isEnergy }) => {
  const rows = text.split('\n');
  const withComment = (comment, at) =>
    read(rows.toSpliced(at, 0, `${mark} ${comment}`).join('\n'), options);
  const plain = logProbTable(read(text, options).target);

  test('a comment that changes the meaning is honoured or named, wherever it stands', () => {
    for (const at of [1, 2, rows.length - 1]) {
      for (const comment of ['offset : 2.5', 'scale=0.1', 'Constant term: -3', 'sense: maximize']) {
        const { target, warnings } = withComment(comment, at);
        expect(logProbTable(target)).toEqual(plain);
        expect(warnings).toEqual([
          expect.stringContaining(`model, line ${at + 1}: "${comment}" may state`),
        ]);
      }
      const { target, warnings } = withComment('ObjectiveOffset -4', at);
      expectClose(
        logProbTable(target),
        plain.map((value) => value + (isEnergy ? 4 : 0)),
      );
      expect(warnings).toEqual(isEnergy ? [] : one(/an offset/));
    }
  });

  test('other comments pass', () => {
    for (const comment of [
      'a large-scale test, run 3',
      'offset : 0.0',
      'scale : 1.0',
      'weights -1 or 1',
    ])
      expect(withComment(comment, 1).warnings).toEqual([]);
  });
});

test('a comment after data, a title and a JSON key count too', () => {
  expect(warningsOf('a b 1 # scale: 2', SPIN)).toEqual(one(/line 1: .*a scale/));
  expect(warningsOf('offset,3\nu,v,weight\na,b,1', SPIN)).toEqual(one(/line 1: .*an offset/));
  expect(warningsOf(SAMPLES.bqm.text.replace('{', '{"scale": 2,'))).toEqual(one(/"scale"/));
  expect(warningsOf('c p show 1 0\np qubo 0 2 0 1\n0 1 1')).toEqual(one(/a projection/));
  expect(warningsOf('# maximize\na b 1', { ...SPIN, maximize: true })).toEqual([]);
});

test.each([
  '# ObjectiveOffset 9\n# Vars Non-zeros\n2 1\n1 2 -3',
  'c ObjectiveOffset 9\nc Vars Non-zeros\np 2 1\n1 2 -3',
])("Zimpl's QUBO is told by its comment, with no diagonal: %j", (text) => {
  const { target, warnings } = read(text);
  expectClose(logProbTable(target), [-9, -9, -9, -3]);
  expect(warnings).toEqual([]);
});

test.each([
  ['coo', (n) => `a b ${n}`, SPIN],
  ['table', (n) => `a,b,-${n}.0`, SPIN],
  ['maxcut', (n) => `2 1\n1 2 ${n}`],
  ['networkx', (n) => `a b {'weight': ${n}}`, GRAPH],
  ['json', (n) => `{"target": "pairwise", "labels": ["9007199254740995"], "fields": [${n}]}`],
  ['npy', (n) => npy([1, 1], [n], '<i8'), SPIN],
])('a rounded integer is reported in %s', (_, write, options) => {
  expect(warningsOf(write(2n ** 53n + 1n), options)).toEqual(
    one(/exceeds 2⁵³ and was rounded to -?9007199254740992/),
  );
  expect(warningsOf(write(2n ** 53n + 2n), options)).toEqual([]);
});

describe('labels', () => {
  const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];

  test.each([
    [`${decomposed},b,1\n${composed},b,1`, SPIN],
    [`${composed} b 1\n${decomposed} b 1`, SPIN],
    [`${composed} b {}\nb ${decomposed} {}`, GRAPH],
    [`,${composed},b\n${decomposed},0,1\nb,1,0`, SPIN],
  ])('compare in NFC: %j', (text, options) => {
    const { target } = read(text, options);
    expect(target.dimension).toBe(2);
    for (const name of [composed, decomposed])
      expect(clamp(target, parseAssignments(`${name}=1`, target)).labels).toEqual(['b']);
  });

  test('that differ only in letter case get a warning', () => {
    expect(warningsOf('Rain,b,1\nrain,b,1', SPIN)).toEqual(
      one(/"Rain" and "rain" differ only in letter case/),
    );
    expect(warningsOf(BIF.replaceAll('hose', 'SKY'))).toEqual(one(/"sky" and "SKY"/));
  });
});

describe('a guess is stated, until the user settles it', () => {
  test.each([
    [
      '3 3\n1 2 1\n\n2 2 1\n1 3 1',
      {},
      /line 4: .*Biq Mac QUBO.*--problem maxcut/,
      { format: 'biqmac' },
    ],
    ['2 1\n2 2 1', {}, /line 2: .*Biq Mac QUBO/, { name: 'q.sparse.xz' }],
    ['0 1 1\n1 0 1\n1 1 0', SPIN, /could be a matrix/, { format: 'coo' }],
    ['0 1 2\n1 2 0.5', SPIN, /header of pandas/, { format: 'coo' }],
  ])('%j', (text, options, warning, settled) => {
    expect(warningsOf(text, options)).toEqual(one(warning));
    expect(warningsOf(text, { ...options, ...settled })).toEqual([]);
  });

  test('both directions in a max-cut file', () => {
    expect(warningsOf('2 2\n1 2 1\n2 1 1')).toEqual(one(/two lines for each pair/));
  });

  test("pandas's numbers above terms may be a header, and above a matrix are one", () => {
    expect(warningsOf('0,1,2\n1,2,0.5', SPIN)).toEqual(one(/line 1: "0,1,2" .*may be a header/));
    expect(warningsOf('u,v,weight\n0,1,2\n1,2,0.5', SPIN)).toEqual([]);
    const matrix = '0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0';
    const [bare, headed] = [matrix, `0,1,2,3\n${matrix}`].map((text) => read(text, SPIN).target);
    expect(logProbTable(headed)).toEqual(logProbTable(bare));
  });

  test('a Bayesian table with its child slowest', () => {
    const network = (scope, table) => `BAYES 2 2 3 2\n1 0\n2 ${scope}\n2 .7 .3\n6 ${table}`;
    expect(warningsOf(network('0 1', '.5 .1 .3 .1 .2 .8'))).toEqual(
      one(/line 5: .*table 1 .*slowest/),
    );
    expect(warningsOf(network('0 1', '.5 .3 .2 .1 .1 .8'))).toEqual([]);
    expect(warningsOf(network('1 0', '.5 .1 .3 .1 .2 .8'))).toEqual([]);
  });
});

test.each([
  [
    '\\ A model\nMinimize\n obj: x + 2 y + [ 2 x * y ] / 2\nSubject To\n c1: x + y >= 1\nBinaries\n x y\nEnd',
    /\(LP\)/,
  ],
  ['/* lp_solve */\nmax: 3x + 2y;\nc1: x + y <= 4;', /\(LP\)/],
  ['NAME  demo\nROWS\n N  cost\nCOLUMNS\n    x  cost  1\nRHS\nENDATA', /MPS/],
  ['* #variable= 2 #constraint= 1\n+1 x1 +2 x2 >= 1;', /OPB/],
  ['min: 1 x1 -2 x2 ;\n1 x1 1 x2 >= 1 ;', /OPB/],
  ['<?xml version="1.0"?>\n<BIF VERSION="0.3">\n<TABLE>0.5 0.5 </TABLE>', /XMLBIF/],
  ['graph [\n  node [\n    id 0\n  ]\n]', /GML/],
  ['{"nodes": [{"id": 0}], "links": []}', /node-link/],
  [' 2\n 3 1\n 1 2 -3\n 2 1\n 1 1 4\n', /OR-Library file of several instances.*--format biqmac/],
  [
    zip({ '[Content_Types].xml': '', 'xl/workbook.xml': '' }),
    /Excel workbook. Save the sheet as CSV/,
  ],
  [zip({ mimetype: '', 'META-INF/manifest.xml': '' }), /spreadsheet. Save the sheet as CSV/],
  [Buffer.from('\xd0\xcf\x11\xe0\0\0', 'latin1'), /Excel workbook/],
  [Buffer.from('\x80\x04\x95\0\0', 'latin1'), /pickle, which is never run/],
])('a format that is not read is named: %#', (content, message) => {
  for (const options of [{}, SPIN, GRAPH])
    expect(refusal(() => read(content, options))).toMatch(message);
});

test('JSON has a limit on its depth, which brackets in a text do not count towards', () => {
  const model = (label) => `{"target": "pairwise", "fields": [1],\n"labels": [${label}]}`;
  const nested = (depth) => model('['.repeat(depth) + ']'.repeat(depth));
  expect(refusal(() => read(nested(200_000)))).toMatch(/line 2: .*limit of 100/);
  expect(read(nested(98)).target.dimension).toBe(1);
  expect(read(model(`"\\"${'['.repeat(200)}"`)).target.dimension).toBe(1);
});
