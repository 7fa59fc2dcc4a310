// Lays a graph out as assembly/layout.ts describes, in the form that sweeps faster.
import { roundUp } from '../../fast-paths/support/wasm.js';
import { LANES } from '../graphs/population.js';
import { accumulate, type SpinGraph } from '../graphs/spin-graph.js';
import type { Landscape } from './landscape.js';
import { rounded, roundingOf, type Rounding } from './rounding.js';

export interface Table extends Rounding {
  readonly form: 'Sparse' | 'Dense';
  /** In bytes, of the whole table or of a dense row. */
  readonly length: number;
  /** Roughly the nanoseconds of a sweep. */
  readonly cost: number;
}

export const ROW_ALIGNMENT = 64;
/** A dense visit flips about one replica in ten. */
const NANOSECONDS = { edge: 0.5, edgeByte: 0.35, visit: 25, rowByte: 0.05 };
/** Sites are sorted within runs of so many, whose states stay in the cache. */
const RUN = 4096;
const MAX_SORTED_DEGREE = 63;
const COLOURS = 4;

export function tableOf(landscape: Landscape, memory: Int32Array): Table {
  const { size, neighbours } = landscape.graph;
  const { bytes, scale } = roundingOf(landscape);
  const sparse =
    (neighbours.length + 1.5 * size) * (NANOSECONDS.edge + NANOSECONDS.edgeByte * bytes);
  const wide: Rounding = { bytes: bytes === 4 ? 4 : 2, scale };
  const length = roundUp(size * wide.bytes, ROW_ALIGNMENT);
  const dense = size * (NANOSECONDS.visit + NANOSECONDS.rowByte * length);
  if (dense < sparse && (size + 1) * length <= memory.byteLength) {
    writeRows(landscape, wide, length / wide.bytes, memory);
    return { ...wide, form: 'Dense', length, cost: dense };
  }
  return {
    bytes,
    scale,
    form: 'Sparse',
    length: writeLists(landscape, { bytes, scale }, memory),
    cost: sparse,
  };
}

function writeRows(
  { graph, anchor }: Landscape,
  { bytes, scale }: Rounding,
  width: number,
  memory: Int32Array,
): void {
  const { size, offsets, neighbours, couplings } = graph;
  const rows = new (bytes === 2 ? Int16Array : Int32Array)(
    memory.buffer as ArrayBuffer,
    memory.byteOffset,
    (size + 1) * width,
  );
  // No threshold is above this field, so the anchor and the padding never flip.
  rows.fill(0).fill(2 ** (8 * bytes - 1) - 1, size * width);
  for (let site = 0; site < size; site++) {
    if (site === anchor) continue;
    let total = 0;
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      const coupling = rounded(scale * couplings[k]);
      total += coupling;
      if (neighbours[k] !== anchor) rows[site * width + neighbours[k]] = 2 * coupling;
    }
    rows[size * width + site] = total;
  }
}

/** It gives the bytes written. */
function writeLists(
  { graph, anchor }: Landscape,
  { bytes, scale }: Rounding,
  visits: Int32Array,
): number {
  const { size, offsets, neighbours, couplings } = graph;
  const mask = -1 >>> (32 - 8 * bytes);
  const copies = bytes === 1 ? 0x01010101 : bytes === 2 ? 0x00010001 : 1;
  const order = visitOrder(graph);
  let at = 0;
  for (let place = 0; place < size; place++) {
    const site = order[place];
    if (site === anchor) continue;
    const head = at;
    let total = 0;
    at += 3;
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      const coupling = rounded(scale * couplings[k]);
      if (coupling === 0) continue;
      total += coupling;
      visits[at++] = LANES * bytes * neighbours[k];
      visits[at++] = Math.imul(coupling & mask, copies);
    }
    visits[head] = LANES * bytes * site;
    visits[head + 1] = 4 * (at - head - 3);
    visits[head + 2] = Math.imul(total & mask, copies);
  }
  return 4 * at;
}

/** By colour, so that a visit need not wait for the last, and by degree, so that its loop's end is foreseen. */
function visitOrder({ size, offsets, neighbours }: SpinGraph): Int32Array {
  const keysPerRun = COLOURS * (MAX_SORTED_DEGREE + 1);
  const [colours, keys] = [new Uint8Array(size), new Int32Array(size)];
  const starts = new Int32Array(Math.ceil(size / RUN) * keysPerRun + 1);
  for (let site = 0; site < size; site++) {
    let taken = 0;
    for (let k = offsets[site]; k < offsets[site + 1]; k++) taken |= colours[neighbours[k]];
    const colour = Math.min(COLOURS - 1, 31 - Math.clz32(~taken & (taken + 1)));
    colours[site] = 1 << colour;
    const degree = Math.min(offsets[site + 1] - offsets[site], MAX_SORTED_DEGREE);
    keys[site] = Math.floor(site / RUN) * keysPerRun + degree * COLOURS + colour;
    starts[keys[site] + 1]++;
  }
  accumulate(starts);
  const order = new Int32Array(size);
  for (let site = 0; site < size; site++) order[starts[keys[site]]++] = site;
  return order;
}
