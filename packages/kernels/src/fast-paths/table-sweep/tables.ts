// A pairwise categorical model as the arrays that assembly/layout.ts describes.
import type { PairTables, StateSpace } from '@cubewalk/core';
import { MODEL_BYTES } from '../support/wasm.js';
import {
  DEGREE,
  EDGE,
  ENTRY,
  HEADER,
  LANES,
  LOGIT_ERROR,
  NEIGHBOUR,
  PAIRED,
  SHORT_FIELDS,
  SHORT_TABLE,
  SITE,
  SIZE,
  TABLE,
  WEIGHT_ERROR,
} from './assembly/layout.js';
import { ShortTerms, type Placed } from './short-terms.js';

/** Beyond this, a logit times β could leave the range of float32. */
const STRONGEST_TERM = 1e12;
/** The logit of a value that only pads. With any terms added it stays the lowest, and finite. */
const PADDING = -1e37;
/** In log p. Within it, a product of weights stays a normal float32. */
const WIDEST_PRODUCT = 60;

export interface SweepTables {
  readonly rows: Int32Array;
  readonly firstEntries: Int32Array;
  readonly fields: Float64Array;
  readonly shortTerms: Float32Array;
  readonly shortWeights: Float32Array;
}

const known = new WeakMap<PairTables, SweepTables | undefined>();

export function fitsTableSweep({ fields, tables, neighbours }: PairTables): boolean {
  const isModerate = (term: number): boolean => Math.abs(term) < STRONGEST_TERM;
  // Padding at most quadruples a row of float32.
  const bytes = (40 + HEADER) * fields.length + 40 * tables.length + EDGE * neighbours.length;
  return bytes <= MODEL_BYTES && fields.every(isModerate) && tables.every(isModerate);
}

export function largestDegree({ offsets }: PairTables): number {
  return offsets.reduce((most, end, k) => Math.max(most, end - (offsets[k - 1] ?? 0)), 0);
}

export function sweepTables(form: PairTables, space: StateSpace): SweepTables {
  const tables = known.get(form) ?? tabulate(form, space);
  known.set(form, tables);
  return tables;
}

function tabulate(form: PairTables, space: StateSpace): SweepTables {
  const { offsets, neighbours, tableStarts } = form;
  const words = new Int32Array((HEADER * space.dimension + EDGE * neighbours.length) / 4);
  const floats = new Float32Array(words.buffer);
  const short = new ShortTerms();
  const fields = new Float64Array(form.fields.length);
  let own = { terms: form.fields.subarray(0, 0), entry: 0, start: 0, spread: 0 };
  let at = 0;
  for (const site of updateOrder(form)) {
    const [size, header] = [space.cardinality(site), at];
    const terms = form.fields.subarray(space.offset(site), space.offset(site) + size);
    if (size !== own.terms.length || terms.some((term, k) => term !== own.terms[k])) {
      own = {
        terms,
        entry: own.entry + own.terms.length,
        ...short.add(terms, 0, size, 1, PADDING),
      };
      fields.set(terms, own.entry);
    }
    const edges = Array.from(
      { length: offsets[site + 1] - offsets[site] },
      (_, k) => offsets[site] + k,
    );
    let reach = own.spread;
    at += HEADER / 4;
    let previous: Placed | undefined;
    for (const k of edges.sort((a, b) => neighbours[a] - neighbours[b])) {
      const rows = space.cardinality(neighbours[k]);
      const table = short.shared(form.tables, tableStarts[k], size, rows);
      words[at + NEIGHBOUR / 4] = LANES * neighbours[k];
      words[at + SHORT_TABLE / 4] = table.start;
      words[at + TABLE / 4] = 8 * tableStarts[k];
      const followsPairs = 4 * (at - header) === HEADER + words[header + PAIRED / 4] + EDGE;
      const pair = followsPairs && table === previous ? short.paired(table, size, rows) : undefined;
      if (pair !== undefined) {
        words[at + (SHORT_TABLE - EDGE) / 4] = pair;
        words[at + SHORT_TABLE / 4] = rows;
        words[header + PAIRED / 4] += 2 * EDGE;
      }
      previous = table;
      reach += table.spread;
      at += EDGE / 4;
    }
    words[header + SITE / 4] = LANES * site;
    words[header + SIZE / 4] = size;
    words[header + DEGREE / 4] = edges.length;
    words[header + ENTRY / 4] = own.entry;
    words[header + SHORT_FIELDS / 4] = own.start;
    // Each sum rounds by at most 2⁻²⁴ of the reach, as do the terms together and the steps after.
    floats[header + LOGIT_ERROR / 4] = (edges.length + 6) * 2 ** -23 * reach;
    // A weight has its terms' rounding, and that of each factor and product. Then come the sums.
    const roundings = reach + 2 * edges.length + size + 8;
    floats[header + WEIGHT_ERROR / 4] = reach < WIDEST_PRODUCT ? roundings * 2 ** -23 : 0;
  }
  const shortTerms = short.take();
  const firstEntries = new Int32Array(space.dimension).map((_, site) => space.offset(site));
  return {
    rows: words,
    firstEntries,
    fields: fields.slice(0, own.entry + own.terms.length),
    shortTerms,
    shortWeights: shortTerms.map(Math.exp),
  };
}

/**
 * An order that keeps each site after its earlier neighbours, and so is the same sweep. Successive
 * sites are then seldom neighbours, and the processor can begin one before it ends the last.
 */
function updateOrder({ offsets, neighbours }: PairTables): Int32Array {
  const depths = new Int32Array(offsets.length - 1);
  depths.forEach((_, site) => {
    for (let k = offsets[site]; k < offsets[site + 1]; k++)
      if (neighbours[k] < site) depths[site] = Math.max(depths[site], depths[neighbours[k]] + 1);
  });
  return depths.map((_, site) => site).sort((a, b) => depths[a] - depths[b] || a - b);
}
