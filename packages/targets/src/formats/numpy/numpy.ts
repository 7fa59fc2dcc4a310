import { counted, InputError, type Reading, type ReadOptions } from '@cubewalk/core';
import { inflationLimit } from '../../compression/faults.js';
import { holdsArrays } from '../../compression/unpack.js';
import { isZip, zipMembers } from '../../compression/zip.js';
import { listedGraph } from '../../graphs/edge-list.js';
import { Entries, type Graph, type TermSink } from '../../graphs/graph.js';
import { ADD_PROBLEM, graphReading } from '../../graphs/problems.js';
import { PairwiseBuilder } from '../../pairwise/builder.js';
import { Labels } from '../../reading/labels.js';
import { defineFormat, type OpenFile } from '../../reading/open-file.js';
import { quote } from '../../support/wording.js';
import { energyReading, matrixSummary } from '../energy.js';
import { givenVartype } from '../vartype.js';
import { isNpy, NumpyArray } from './array.js';
import { MACHINE_KEYS, readMachine } from './machine.js';
import { readSparse, type Arrays } from './sparse.js';

const NAMES_SHOWN = 8;

export const npy = defineFormat({
  summary: 'a NumPy array: a square matrix, or rows "u, v, weight"; read like a table',
  binary: true,
  readsGraphs: true,
  detect: ({ bytes }) => isNpy(bytes),
  read(file, options) {
    const array = new NumpyArray('The array', file.bytes, file);
    const [rows, columns] = array.shape;
    const isList = rows !== columns && rows > 0 && (columns === 2 || columns === 3);
    if (array.shape.length === 2 && isList) return readList(array, file, options);
    if (options.problem) return graphReading(denseGraph(array, 'NumPy matrix'), file, options);
    const terms = new PairwiseBuilder();
    addMatrix(array, terms);
    const summary = matrixSummary(rows);
    return energyReading(
      { summary, terms, vartype: givenVartype(options, summary) },
      file,
      options,
    );
  },
});

export const npz = defineFormat({
  summary:
    'NumPy arrays: a SciPy sparse matrix, one dense matrix, or J and h, with --problem; or an RBM',
  binary: true,
  readsGraphs: true,
  detect: ({ bytes }) => isZip(bytes),
  read(file, options) {
    const archive = new Archive(file);
    const machine = readMachine(archive, file, options);
    if (machine) {
      warnOfUnused(archive, file, 'Only the weights and the two biases are read.');
      return machine;
    }
    const graph =
      archive.has('format') && archive.has('shape') ? sparseGraph(archive) : archive.denseGraph();
    const fields = archive.has('h') ? fieldsOf(archive.take('h'), graph.entries.size) : undefined;
    warnOfUnused(archive, file, 'Only one matrix is read, and fields named "h".');
    return graphReading({ ...graph, fields }, file, options);
  },
});

function warnOfUnused(archive: Archive, file: OpenFile, reason: string): void {
  const unused = archive.unused();
  if (unused.length === 0) return;
  const verb = unused.length > 1 ? 'were' : 'was';
  file.warn(`Of its arrays, ${listed(unused)} ${verb} not used. ${reason}`);
}

/** The arrays of an .npz file, and which of them were used. */
class Archive implements Arrays {
  private readonly arrays = new Map<string, NumpyArray>();
  private readonly used = new Set<string>();

  constructor(file: OpenFile) {
    const { bytes } = file;
    const members = isZip(bytes) ? zipMembers(bytes, inflationLimit(bytes.length)) : [];
    if (!holdsArrays(members)) throw new InputError('The file is no zip archive of .npy arrays.');
    for (const member of members) {
      const key = member.name.slice(0, -'.npy'.length);
      if (this.has(key)) throw new InputError(`The archive holds ${quote(key)} twice.`);
      this.arrays.set(key, new NumpyArray(`Array ${quote(key)}`, member.read(), file));
    }
  }

  has(key: string): boolean {
    return this.arrays.has(key);
  }

  take(key: string): NumpyArray {
    const array = this.arrays.get(key);
    if (!array) throw new InputError(`Array "${key}" is missing. ${this.contents()}`);
    this.used.add(key);
    return array;
  }

  unused(): string[] {
    return [...this.arrays.keys()].filter((key) => !this.used.has(key));
  }

  /** Of `J`, or else of the only matrix. */
  denseGraph(): Graph {
    const others = [...this.arrays].filter(([key]) => key !== 'h');
    const withAxes = (count: number): string[] =>
      others.filter(([, { shape }]) => shape.length === count).map(([key]) => key);
    const keys = this.has('J') ? ['J'] : withAxes(2);
    // Two vectors beside a matrix are rather the biases of two layers.
    if (keys.length !== 1 || (keys[0] !== 'J' && withAxes(1).length > 1)) {
      throw new InputError(
        `${this.contents()} Save one square matrix, or the couplings as J and the fields as h. ` +
          `An RBM's weights, visible and hidden biases are named ${MACHINE_KEYS}.`,
      );
    }
    return denseGraph(this.take(keys[0]), `NumPy matrix ${quote(keys[0])}`);
  }

  private contents(): string {
    return `The archive holds ${listed([...this.arrays.keys()])}.`;
  }
}

function listed(keys: readonly string[]): string {
  return (
    keys.slice(0, NAMES_SHOWN).map(quote).join(', ') + (keys.length > NAMES_SHOWN ? ', …' : '')
  );
}

function sparseGraph(arrays: Arrays): Graph {
  const { entries, layout } = readSparse(arrays);
  const summary = `a ${entries.size}×${entries.size} SciPy matrix (${layout})`;
  return { summary, kind: 'matrix', entries };
}

function denseGraph(array: NumpyArray, name: string): Graph {
  const entries = new Entries();
  addMatrix(array, entries);
  return { summary: `a ${entries.size}×${entries.size} ${name}`, kind: 'matrix', entries };
}

function addMatrix(array: NumpyArray, sink: TermSink): void {
  const [size, columns] = array.shape;
  if (array.shape.length !== 2 || columns !== size || size === 0)
    throw array.error(`must be a square matrix, but has the shape ${array.shapeText}`);
  const at = array.reader();
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) sink.addTerm(i, j, at(i * size + j));
}

/** A row, a column or a plain vector, or one number for all. */
function fieldsOf(array: NumpyArray, size: number): Graph['fields'] {
  const isScalar = array.shape.length === 0;
  if (!isScalar && !(array.length === size && array.shape.includes(size))) array.withShape(size);
  const at = array.reader();
  return { name: 'array h', values: new Float64Array(size).map((_, i) => at(isScalar ? 0 : i)) };
}

/** Rows of two vertices and perhaps a weight. */
function readList(array: NumpyArray, file: OpenFile, options: ReadOptions): Reading {
  const [rows, columns] = array.shape;
  const labels = new Labels();
  const [valueAt, vertexAt] = [array.reader(), array.integerReader(0, Number.MAX_SAFE_INTEGER)];
  const fill = <Sink extends TermSink>(sink: Sink): Sink => {
    for (let at = 0; at < array.length; at += columns) {
      const [i, j] = [labels.siteOf(vertexAt(at)), labels.siteOf(vertexAt(at + 1))];
      sink.addTerm(i, j, columns === 3 ? valueAt(at + 2) : 1);
    }
    return sink;
  };
  if (options.problem) {
    const summary = `a NumPy list of ${counted(rows, 'edge')}`;
    return graphReading(
      listedGraph(file, summary, fill(new Entries()), labels.finish()),
      file,
      options,
    );
  }
  if (columns === 2) throw array.error(`has two columns. If its rows are edges, ${ADD_PROBLEM}`);
  const summary = `a NumPy list of ${counted(rows, 'term')}`;
  const [terms, vartype] = [fill(new PairwiseBuilder()), givenVartype(options, summary)];
  return energyReading({ summary, terms, vartype, labels: labels.finish() }, file, options);
}
