// A factor graph as the arrays that assembly/layout.ts describes.
import type { FactorGraph, StateSpace } from '@cubewalk/core';
import { alignedSize, MODEL_BYTES } from '../support/wasm.js';
import {
  CELL,
  CLAUSE_SLOT,
  DECIDING_CELL,
  FACTOR,
  FIRST_COUNT,
  GAIN,
  HEADER,
  LANES,
  NEXT,
  SITE,
  SIZE,
  STRIDE,
  TABLE_SLOT,
  TABLES,
  VALUES,
} from './assembly/layout.js';

/** The bytes of a word in each lane. */
const VECTOR = 4 * LANES;
/** Below this, no sum of terms can overflow. */
const STRONGEST_TERM = 1e290;

export type FactorTables = {
  readonly rows: Uint8Array;
  readonly cells: Float64Array;
  readonly firstCells: Int32Array;
};

export function fitsFactorSweep(graph: FactorGraph, space: StateSpace): boolean {
  const { sites, values } = graph;
  const bytes = HEADER * space.dimension + CLAUSE_SLOT * sites.length + CELL * values.length;
  return (
    bytes + groupLayout(graph, space).size <= MODEL_BYTES &&
    values.every((value) => Math.abs(value) < STRONGEST_TERM)
  );
}

export function groupLayout(
  { slotStarts }: FactorGraph,
  space: StateSpace,
): Record<'entries' | 'totals' | 'size', number> {
  const entries = VALUES + VECTOR * space.dimension;
  const totals = entries + VECTOR * (slotStarts.length - 1);
  return { entries, totals, size: alignedSize(totals + VECTOR * space.entries) };
}

export function factorTables(graph: FactorGraph, space: StateSpace): FactorTables {
  const { slotStarts, strides, valueStarts, values, barred } = graph;
  const cells = new Float64Array(2 * values.length);
  for (let k = 0; k < values.length; k++) cells[2 * k] = values[k];
  barred?.forEach((k) => (cells[2 * k + 1] = 1));
  const firstCells = new Int32Array(slotStarts.length - 1).map((_, f) => {
    let entry = valueStarts[f];
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++)
      entry += Math.max(0, -strides[slot]);
    return CELL * entry;
  });
  return { rows: rowsOf(graph, space), cells, firstCells };
}

function rowsOf(graph: FactorGraph, space: StateSpace): Uint8Array {
  const { slotStarts, sites, strides, valueStarts, values } = graph;
  const isClause = new Uint8Array(slotStarts.length - 1).map((_, f) =>
    Number(!space.isCategorical && hasOneTerm(graph, f)),
  );
  // First the bytes of each site's slots, and then where its next one goes.
  const [clauses, tables] = [0, 1].map(() => new Int32Array(space.dimension));
  let size = HEADER * space.dimension;
  isClause.forEach((is, f) => {
    const [ends, bytes] = is ? [clauses, CLAUSE_SLOT] : [tables, TABLE_SLOT];
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++, size += bytes)
      ends[sites[slot]] += bytes;
  });
  const rows = new DataView(new ArrayBuffer(size));
  const put = (at: number, word: number): void => rows.setInt32(at, word, true);

  // Like rows go together, for predictable loops.
  const waves = wavesOf(graph, space.dimension);
  const order = waves
    .map((_, site) => site)
    .sort(
      (a, b) =>
        waves[a] - waves[b] ||
        space.cardinality(a) - space.cardinality(b) ||
        clauses[a] - clauses[b] ||
        tables[a] - tables[b] ||
        a - b,
    );
  let row = 0;
  for (const site of order) {
    const firstTable = HEADER + clauses[site];
    const length = firstTable + tables[site];
    put(row + SITE, VALUES + VECTOR * site);
    put(row + SIZE, space.cardinality(site));
    put(row + FIRST_COUNT, space.offset(site));
    put(row + TABLES, firstTable);
    put(row + NEXT, length);
    [clauses[site], tables[site]] = [row + HEADER, row + firstTable];
    row += length;
  }

  const { entries } = groupLayout(graph, space);
  isClause.forEach((is, f) => {
    const [ends, bytes] = is ? [clauses, CLAUSE_SLOT] : [tables, TABLE_SLOT];
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      const [at, stride] = [(ends[sites[slot]] += bytes) - bytes, strides[slot]];
      put(at + FACTOR, entries + VECTOR * f);
      put(at + STRIDE, CELL * stride);
      if (!is) continue;
      put(at + DECIDING_CELL, CELL * (valueStarts[f] + Math.max(0, -stride)));
      rows.setFloat64(at + GAIN, -Math.sign(stride) * values[valueStarts[f]], true);
    }
  });
  return new Uint8Array(rows.buffer);
}

/** As a clause has: every value but its first is 0, and every site can move it from there. */
function hasOneTerm({ slotStarts, strides, valueStarts, values }: FactorGraph, f: number): boolean {
  for (let k = valueStarts[f] + 1; k < valueStarts[f + 1]; k++) if (values[k] !== 0) return false;
  for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) if (!strides[slot]) return false;
  return true;
}

/**
 * Each site comes a wave after the earlier sites that share a factor with it. So the waves in turn
 * are the same sweep, and the processor can begin one site before it ends the last.
 */
function wavesOf({ slotStarts, sites }: FactorGraph, dimension: number): Int32Array {
  // The slots of each site as a linked list, which ends at −1.
  const heads = new Int32Array(dimension).fill(-1);
  const [links, owners] = [0, 1].map(() => new Int32Array(sites.length));
  for (let f = 0; f + 1 < slotStarts.length; f++) {
    for (let slot = slotStarts[f]; slot < slotStarts[f + 1]; slot++) {
      owners[slot] = f;
      links[slot] = heads[sites[slot]];
      heads[sites[slot]] = slot;
    }
  }
  const latest = new Int32Array(slotStarts.length - 1);
  return heads.map((head) => {
    let wave = 0;
    for (let slot = head; slot >= 0; slot = links[slot])
      wave = Math.max(wave, latest[owners[slot]]);
    for (let slot = head; slot >= 0; slot = links[slot]) latest[owners[slot]] = wave + 1;
    return wave;
  });
}
