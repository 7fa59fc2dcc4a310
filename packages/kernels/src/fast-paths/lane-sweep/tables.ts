// A pairwise model as the arrays that assembly/layout.ts describes.
import type { Pairwise } from '@cubewalk/core';
import {
  ERROR,
  FIELD,
  HEADER,
  LANES,
  LOGIT_ERROR,
  NEGATIVES,
  ROW_SIZE,
  SCALE,
  SIGN_HEADER,
} from './assembly/layout.js';

/** The loops take four neighbours at a time. */
const ROW_STEP = 4;
/** Keeps a scale within float32, whatever β multiplies it. */
export const SMALLEST_STEP = 1e-15;
/** A neighbour with a weight costs so many times one that is only counted. */
const WEIGHTED_COST = 1.5;
const HEADER_WORDS = HEADER / 4;

export type Rows = {
  rowEnds: Int32Array;
  neighbours: Int32Array;
  couplings: Float64Array;
  fields: Float64Array;
};

const padded = (entries: number): number => ROW_STEP * Math.ceil(entries / ROW_STEP);
const rowLength = (offsets: Int32Array, site: number): number =>
  Math.max(ROW_STEP, padded(offsets[site + 1] - offsets[site]));

/** Of all rows together. */
export function entryCount({ offsets }: Pairwise): number {
  let entries = 0;
  for (let site = 0; site + 1 < offsets.length; site++) entries += rowLength(offsets, site);
  return entries;
}

/** The rows in the order of the visits, padded with couplings of 0. Weights are in `unit`s, if given. */
export function fillRows(
  { rowEnds, neighbours, couplings, fields }: Rows,
  model: Pairwise,
  { order, places }: Record<'order' | 'places', Int32Array>,
  unit?: number,
): void {
  const { offsets } = model;
  const stored = (weight: number): number => (unit ? Math.round(weight / unit) : weight);
  neighbours.fill(order.length * LANES);
  for (let place = 0, start = 0; place < order.length; start = rowEnds[place++]) {
    const site = order[place];
    fields[place] = stored(model.fields[site]);
    rowEnds[place] = start + rowLength(offsets, site);
    for (let k = offsets[site], entry = start; k < offsets[site + 1]; k++, entry++) {
      neighbours[entry] = places[model.neighbours[k]] * LANES;
      couplings[entry] = stored(model.couplings[k]);
    }
  }
}

export function packedWords(sites: number, entries: number): number {
  return HEADER_WORDS * sites + 2 * entries;
}

/**
 * Packs the rows in 16 or 8 bits, each rounded on a scale of its own. Integer weights, which come with
 * their `unit`, stay integers. A sum may wrap around on its way, since its end fits.
 */
export function packRows(words: Int32Array, rows: Rows, bits: 8 | 16, unit?: number): void {
  const { rowEnds, neighbours, couplings, fields } = rows;
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const [mask, copies] = bits === 8 ? [0xff, 0x01010101] : [0xffff, 0x00010001];
  const fill = (value: number): number => Math.imul(value & mask, copies);
  for (let site = 0, start = 0; site < fields.length; start = rowEnds[site++]) {
    const end = rowEnds[site];
    const header = HEADER_WORDS * site + 2 * start;
    let reach = Math.abs(fields[site]);
    for (let k = start; k < end; k++) reach += Math.abs(couplings[k]);
    // Rounding adds at most ½ to a weight, and at most doubles it.
    const room = Math.max(32766 - (end - start) / 2, 16383);
    const step = unit ? 1 : Math.max(reach / room, SMALLEST_STEP);
    let field = Math.round(fields[site] / step);
    let error = Math.abs(fields[site] / step - field);
    for (let k = start; k < end; k++) {
      const coupling = Math.round(couplings[k] / step);
      const word = HEADER_WORDS * (site + 1) + 2 * k - (k % ROW_STEP);
      words[word] = neighbours[k];
      words[word + ROW_STEP] = fill(-2 * coupling);
      field += coupling;
      error += Math.abs(couplings[k] / step - coupling);
    }
    words[header + ROW_SIZE / 4] = 4 * (HEADER_WORDS + 2 * (end - start));
    words[header + FIELD / 4] = fill(field);
    words[header + ERROR / 4] = fill(Math.ceil(error));
    floats[header + SCALE / 4] = 2 * (unit ?? step);
    floats[header + LOGIT_ERROR / 4] = Math.ceil(error) * floats[header + SCALE / 4];
  }
}

/** The words of `signRows`, where every coupling is ±1 unit and those rows are quicker to sum. */
export function signWords({ offsets, couplings }: Pairwise, unit: number): number | undefined {
  let [listed, weighted] = [0, 0];
  for (let site = 0; site + 1 < offsets.length; site++) {
    let positive = 0;
    for (let k = offsets[site]; k < offsets[site + 1]; k++) {
      if (Math.abs(Math.round(couplings[k] / unit)) !== 1) return undefined;
      positive += Number(couplings[k] > 0);
    }
    listed += padded(positive) + padded(offsets[site + 1] - offsets[site] - positive);
    weighted += rowLength(offsets, site);
  }
  const words = (SIGN_HEADER / 4) * (offsets.length - 1) + listed;
  return listed < WEIGHTED_COST * weighted ? words : undefined;
}

/** `spins` is the address of the first group's. */
export function packSigns(words: Int32Array, starts: Int32Array, rows: Rows, spins: number): void {
  const { rowEnds, neighbours, couplings, fields } = rows;
  for (let site = 0, start = 0, at = 0; site < fields.length; start = rowEnds[site++]) {
    const header = at;
    let field = fields[site];
    at += SIGN_HEADER / 4;
    for (const sign of [1, -1]) {
      const first = at;
      for (let k = start; k < rowEnds[site]; k++)
        if (couplings[k] === sign) words[at++] = spins + neighbours[k];
      field += sign * (at - first);
      while ((at - first) % ROW_STEP !== 0) words[at++] = spins + fields.length * LANES;
      words[header + (sign > 0 ? NEGATIVES : ROW_SIZE) / 4] = 4 * (at - header);
    }
    words[header + FIELD / 4] = Math.imul(field & 0xff, 0x01010101);
    starts[site] = 4 * header;
  }
}
