import { gzipSync } from 'node:zlib';
import { stateSpace } from '@cubewalk/core';
import { readEvidence } from '@cubewalk/targets';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixture, npy, npz, SPARSE } from './graph.js';
import { BIF, MAXCUT, SAMPLES } from './samples.js';
import { read, source } from './support.js';

const PIECES = [
  ...'0179-+.e \t\n\r,;"#%chp[]{}:\0\xff',
  ...['NaN', 'inf', '1e308', '1e999', '1e-400', '99999999999', '-1', 'null', '[]', '"x"', '\n0\n'],
];

/** Each edit puts a piece in the place of some bytes, of a word or of a line, or repeats a line. */
const edits = fc.array(
  fc.tuple(
    fc.constantFrom('bytes', 'word', 'line', 'repeat', 'rest'),
    fc.nat(9999),
    fc.constantFrom('', ...PIECES),
  ),
  { minLength: 1, maxLength: 3 },
);

function mutate(text, [kind, where, piece]) {
  const pattern = {
    bytes: /[^]/g,
    word: /[\w.+-]+/g,
    line: /.*\n/g,
    repeat: /.*\n/g,
    rest: /[^]/g,
  }[kind];
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { 0: found, index } = matches[where % matches.length];
  const rest = kind === 'rest' ? '' : text.slice(index + found.length);
  return text.slice(0, index) + (kind === 'repeat' ? found + found : piece) + rest;
}

/** Causes that lie in no one line. JSON is located by its keys. */
const OF_THE_WHOLE =
  /is empty|not text|--vartype|add up to more|no terms|no row with|gzip|two variables|Taken as json|--problem|no edges|neither symmetric|^model: The file is /;

function expectResultOrLocatedError(action, { byLine }) {
  try {
    action();
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    expect(error.message).toMatch(
      byLine && !OF_THE_WHOLE.test(error.message) ? /^model, line \d+: / : /^model[,:] /,
    );
  }
}

function readAndUse(text, options) {
  const { target } = read(Buffer.from(text, 'latin1'), options);
  const space = stateSpace(target);
  for (const state of [0, space.size - 1]) {
    const x = new Int8Array(target.dimension).map((_, i) =>
      space.encode(state && space.cardinality(i) - 1),
    );
    expect(Number.isFinite(target.logProb(x) + (target.objective?.value(x) ?? 0))).toBe(true);
  }
}

const ISING = { problem: 'ising', vartype: 'spin' };
const graph = (name, options = ISING) => ({ text: fixture(name).toString('latin1'), options });

const FILES = {
  ...SAMPLES,
  bif: { text: BIF },
  'uai, categorical': { text: 'MARKOV\n2\n3 2\n2\n1 0\n2 0 1\n3\n1 2 3\n6\n1 0 2 1 3 1\n' },
  maxcut: { text: MAXCUT },
  'dimacs, cnf': { text: 'c three\np cnf 3 2\n1 -2 3 0\n-1\n2 0\n%\n0\n' },
  'uai, with zeros': { text: 'BAYES\n3\n2 2 2\n2\n1 0\n3 0 1 2\n2\n0.5 0.5\n8\n1 0 0 1 0 1 0 1\n' },
  'table, labelled': { text: 'Title\n;p;q\np;1,5;2\nq;"3";4\n', options: { vartype: 'spin' } },
  'biqmac, from Zimpl': { text: '# ObjectiveOffset 9\n# Vars Non-zeros\n2 2\n1 1 -5\n1 2 2\n' },
  'dimacs, for counting': {
    text: 'p cnf 4 2\nc p show 1 2 0\nc p weight 1 1/4 0\nc p weight -1 2 0\nx1 2 3 0\n-3 4 0\nc MUST MULTIPLY BY 2**3\n',
  },
  'dimacs, from Cachet': { text: 'c ind 1 0\np cnf 2 1\nw 1 0.3\nw 2 -1\n1 2 0\n' },
  'dimacs, from miniC2D': { text: 'p cnf 2 1\nc weights 1 2 3 4\n1 2 0\n' },
  'dimacs-graph': {
    text: 'p edge 3 2\nn 1 2\ne 1 2\ne 2 3\n',
    options: { problem: 'independent-set' },
  },
  'maxcut, with no weights': { text: '3 2\n1 2\n2 3\n', options: { problem: 'maxcut' } },
  edgelist: graph('w-networkx-weighted.edgelist'),
  'edgelist, of pairs': graph('u-networkx-no-data.edgelist', { problem: 'maxcut' }),
  'edgelist, with attributes': graph('w-networkx-tuples.csv'),
  mtx: graph('w-r.mtx'),
  'mtx, dense': graph('w-scipy-array.mtx'),
  'table, from R': graph('w-r-thresholds.tsv'),
  'table, of edges from R': graph('w-r-edges.txt'),
  'table, of pairs': graph('u-pandas-edges.csv'),
  npy: graph('w-numpy-half-fortran.npy'),
  'npy, of terms': graph('w-numpy-list.npy', { vartype: 'spin' }),
  'json, rbm': {
    text: '{\n"target": "rbm",\n"weights": [[1, 2], [3, 4]],\n"hiddenBias": [0, 1]\n}',
  },
};
const settings = { seed: 1, numRuns: 400 };

test.each(Object.entries(FILES))(
  'a mutated file gives a result or a located error: %s',
  (title, { text, options }) => {
    const [own] = title.split(',');
    const property = fc.property(edits, fc.constantFrom(undefined, own), (changes, format) => {
      const action = () => readAndUse(changes.reduce(mutate, text), { ...options, format });
      expectResultOrLocatedError(action, { byLine: !['json', 'bqm', 'npy'].includes(own) });
    });
    fc.assert(property, settings);
  },
);

test.each(
  Object.entries({ ...SPARSE, dense: { J: npy([2, 2], [0, 1, 1, 0]), h: npy([2], [1, 2]) } }),
)('so does an .npz with a mutated array and a true checksum: %s', (_, arrays) => {
  const property = fc.property(edits, fc.constantFrom(...Object.keys(arrays)), (changes, key) => {
    const mutated = Buffer.from(changes.reduce(mutate, arrays[key].toString('latin1')), 'latin1');
    const text = npz({ ...arrays, [key]: mutated }).toString('latin1');
    expectResultOrLocatedError(() => readAndUse(text, ISING), { byLine: false });
  });
  fc.assert(property, settings);
});

test('so do a few rows of the cells that decide between layouts', () => {
  const cell = fc.constantFrom(
    ...[
      '0',
      '1',
      '2',
      '3',
      '0.5',
      '',
      'a',
      '"a"',
      'u',
      'v',
      'V1',
      'V2',
      'weight',
      'thresholds',
      '{}',
    ],
  );
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), {
    minLength: 1,
    maxLength: 5,
  });
  const options = fc.constantFrom(ISING, { vartype: 'spin' });
  const property = fc.property(rows, fc.constantFrom(...' ,\t'), options, (cells, gap, chosen) => {
    const text = cells.map((row) => row.join(gap)).join('\n');
    expectResultOrLocatedError(() => readAndUse(text, chosen), { byLine: false });
  });
  fc.assert(property, { ...settings, numRuns: 5000 });
});

test('so do mutated gzip and evidence', () => {
  const { target } = read(SAMPLES.uai.text);
  const property = fc.property(edits, (changes) => {
    const packed = changes.reduce(mutate, gzipSync(MAXCUT).toString('latin1'));
    const evidence = source(changes.reduce(mutate, '1\n2\n0 1\n3 0\n'));
    expectResultOrLocatedError(() => readAndUse(packed), { byLine: false });
    expectResultOrLocatedError(() => readEvidence(evidence, target), { byLine: true });
  });
  fc.assert(property, settings);
});
