// A pairwise model as the arrays that assembly/layout.ts describes.
import type { Pairwise } from '@cubewalk/core';
import { ERROR, FIELD, HEADER, LANES, LOGIT_ERROR, ROW_SIZE, SCALE } from './assembly/layout.js';

/** The loops take four neighbours at a time. */
const ROW_STEP = 4;
/** Keeps a scale within float32, whatever β multiplies it. */
export const SMALLEST_STEP = 1e-15;
const HEADER_WORDS = HEADER / 4;

export type Rows = {
  rowEnds: Int32Array;
  neighbours: Int32Array;
  couplings: Float64Array;
  fields: Float64Array;
};

/** The rows in the order of the visits, padded with couplings of 0. */
export function rowsOf(model: Pairwise, order: Int32Array, places: Int32Array): Rows {
  const { offsets } = model;
  let entries = 0;
  const rowEnds = order.map(
    (site) =>
      (entries +=
        ROW_STEP * Math.max(1, Math.ceil((offsets[site + 1] - offsets[site]) / ROW_STEP))),
  );
  const neighbours = new Int32Array(entries).fill(order.length * LANES);
  const couplings = new Float64Array(entries);
  const fields = new Float64Array(order.length);
  order.forEach((site, place) => {
    fields[place] = model.fields[site];
    let entry = place === 0 ? 0 : rowEnds[place - 1];
    for (let k = offsets[site]; k < offsets[site + 1]; k++, entry++) {
      neighbours[entry] = places[model.neighbours[k]] * LANES;
      couplings[entry] = model.couplings[k];
    }
  });
  return { rowEnds, neighbours, couplings, fields };
}

/**
 * Packs the rows in 16 or 8 bits, each rounded on a scale of its own. Integer weights, which come with
 * their `unit`, stay integers. A sum may wrap around on its way, since its end fits.
 */
export function packRows(rows: Rows, bits: 8 | 16, unit?: number): Int32Array {
  const { rowEnds, neighbours, couplings, fields } = rows;
  const words = new Int32Array(HEADER_WORDS * fields.length + 2 * couplings.length);
  const floats = new Float32Array(words.buffer);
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
  return words;
}
