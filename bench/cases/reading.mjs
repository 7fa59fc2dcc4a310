import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { Random, Registry } from '../../packages/core/dist/index.js';
import { readModel, targetsPlugin } from '../../packages/targets/dist/index.js';
import { cubewalk, node } from '../support/processes.mjs';

const GIB = 2 ** 30;

/** For n vertices and m edges: the header, and an edge's line. */
const TEXTS = {
  maxcut: [(n, m) => `${n} ${m}\n`, (i, j, w) => `${i} ${j} ${w}\n`],
  mtx: [
    (n, m) => `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${m}\n`,
    (i, j, w) => `${Math.max(i, j)} ${Math.min(i, j)} ${w}\n`,
  ],
  edgelist: [() => '', (i, j, w) => `${i} ${j} ${w}\n`],
  networkx: [() => '', (i, j, w) => `${i} ${j} {'weight': ${w}}\n`],
};

/** A torus with Gaussian weights. It has two terms a site. */
function writeLattice(folder, rows, cols, form = 'maxcut') {
  const path = join(folder, `lattice-${rows}x${cols}.${form}`);
  if (form === 'npz') return writeSparse(path, rows, cols);
  const [header, line] = TEXTS[form];
  const file = openSync(path, 'w');
  const random = Random.fromSeed(1);
  const vertex = (r, c) => (r % rows) * cols + (c % cols) + 1;
  const edge = (from, to) => line(from, to, random.normal().toFixed(4));
  writeSync(file, header(rows * cols, 2 * rows * cols));
  for (let r = 0; r < rows; r++) {
    let lines = '';
    for (let c = 0; c < cols; c++) {
      lines += edge(vertex(r, c), vertex(r, c + 1)) + edge(vertex(r, c), vertex(r + 1, c));
    }
    writeSync(file, lines);
  }
  closeSync(file);
  return path;
}

/** The same torus, as `scipy.sparse.save_npz` writes it. */
function writeSparse(path, rows, cols) {
  const npy = (type, values, shape = `${values.length},`) => {
    const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }\n`;
    const opening = `\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`;
    return Buffer.concat([Buffer.from(opening, 'latin1'), new Uint8Array(values.buffer)]);
  };
  const [n, random] = [rows * cols, Random.fromSeed(1)];
  const neighbour = (i, isBelow) => (isBelow ? (i + cols) % n : i - (i % cols) + ((i + 1) % cols));
  const arrays = {
    'format.npy': npy('|S3', new TextEncoder().encode('csr'), ''),
    'shape.npy': npy('<i4', Int32Array.of(n, n)),
    'indptr.npy': npy(
      '<i4',
      new Int32Array(n + 1).map((_, i) => 2 * i),
    ),
    'indices.npy': npy(
      '<i4',
      new Int32Array(2 * n).map((_, k) => neighbour(k >> 1, k & 1)),
    ),
    'data.npy': npy(
      '<f8',
      new Float64Array(2 * n).map(() => random.normal()),
    ),
  };
  writeFileSync(path, zipSync(arrays));
  return path;
}

/** Each reading has a process of its own, so that none pays for another's garbage. */
function reading(path) {
  const { stdout, peakBytes } = node([fileURLToPath(import.meta.url), path]);
  return { cost: Number(stdout), peakBytes };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const name = process.argv[2];
  const problem = name.endsWith('.maxcut') ? undefined : 'maxcut';
  const began = performance.now();
  readModel(
    { name, bytes: readFileSync(name) },
    { registry: new Registry([targetsPlugin]), problem },
  );
  console.log((performance.now() - began) / 1000);
}

const SCALING = [
  ['reading-time', 'maxcut', 'reading 2 million terms'],
  ['reading-npz', 'npz', 'reading 2 million entries of a SciPy `.npz`'],
  ['reading-mtx', 'mtx', 'reading 2 million entries of MatrixMarket'],
  ['reading-edges', 'edgelist', 'reading 2 million edges `u v weight`'],
  ['reading-networkx', 'networkx', "reading 2 million edges with networkx's attributes"],
];

const TWO_THREADS = '--chains 32 --threads 2';

const memoryCase = (id, title, flags) => ({
  id,
  title: `\`sample\` on a 1000×1000 lattice from a file, ${title}`,
  prepare: (folder) => writeLattice(folder, 1000, 1000),
  check(path) {
    const { seconds, peakBytes } = cubewalk([
      'sample',
      path,
      ...`${flags} --seed 1 --json`.split(' '),
    ]);
    return {
      measured: `${seconds.toFixed(1)} s`,
      goal: 'within 1 GiB',
      met: peakBytes <= GIB,
      peakBytes,
    };
  },
});

export default [
  ...SCALING.map(([id, form, title]) => ({
    id,
    title,
    prepare: (folder) => ({
      large: writeLattice(folder, 1000, 1000, form),
      small: writeLattice(folder, 100, 1000, form),
    }),
    ours: ({ large }) => reading(large),
    baseline: ({ small }) => reading(small),
    against: 'a tenth of the terms',
    unit: 's',
    atMost: 12,
  })),
  memoryCase('reading-memory', '4 chains of 100 draws', '--draws 100'),
  memoryCase(
    'threads-memory',
    '32 chains of 100 draws on two threads',
    `--draws 100 ${TWO_THREADS}`,
  ),
  memoryCase(
    'threads-memory-long',
    '32 chains of 1000 draws on two threads',
    `--draws 1000 ${TWO_THREADS}`,
  ),
];
