// The inner loops of elimination, each over one block of a step's result. They repeat a few lines,
// since a shared callback would not be inlined.
import type { Potential } from './potential.js';

/** Entry k of the block reads this input at start + offsets[k] + stride · the site's value. */
export interface Reader {
  readonly values: Float64Array;
  readonly offsets: Int32Array;
  readonly stride: number;
  start: number;
}

export interface Block {
  readonly a: Reader;
  readonly b: Reader;
  /** The values of the step's site, and 1 where it has none. */
  readonly size: number;
  /** Where in the result it starts. */
  at: number;
}

/** Each is laid out like its table. An input that leads to no site needs none. */
export interface Laws {
  readonly result: Float64Array;
  readonly site: Float64Array;
  readonly a?: Float64Array;
  readonly b?: Float64Array;
}

export function multiply({ a, b, at }: Block, result: Potential): void {
  const { values: x, offsets: xs, start: x0 } = a;
  const { values: y, offsets: ys, start: y0 } = b;
  const out = result.values;
  let { least, most } = result;
  for (let k = 0; k < xs.length; k++) {
    const value = x[x0 + xs[k]] * y[y0 + ys[k]];
    out[at + k] = value;
    if (value > most) most = value;
    if (value < least && value > 0) least = value;
  }
  result.least = least;
  result.most = most;
}

export function sumOfTwo({ a, b, at }: Block, result: Potential): void {
  const { values: x, offsets: xs, start: x0, stride: dx } = a;
  const { values: y, offsets: ys, start: y0, stride: dy } = b;
  const out = result.values;
  let { least, most } = result;
  for (let k = 0; k < xs.length; k++) {
    const p = x0 + xs[k];
    const q = y0 + ys[k];
    const value = x[p] * y[q] + x[p + dx] * y[q + dy];
    out[at + k] = value;
    if (value > most) most = value;
    if (value < least && value > 0) least = value;
  }
  result.least = least;
  result.most = most;
}

export function sum({ a, b, size, at }: Block, result: Potential): void {
  const { values: x, offsets: xs, start: x0, stride: dx } = a;
  const { values: y, offsets: ys, start: y0, stride: dy } = b;
  const out = result.values;
  let { least, most } = result;
  for (let k = 0; k < xs.length; k++) {
    let value = 0;
    for (let v = 0, p = x0 + xs[k], q = y0 + ys[k]; v < size; v++, p += dx, q += dy)
      value += x[p] * y[q];
    out[at + k] = value;
    if (value > most) most = value;
    if (value < least && value > 0) least = value;
  }
  result.least = least;
  result.most = most;
}

/** In logs. */
export function max({ a, b, size, at }: Block, result: Potential): void {
  const { values: x, offsets: xs, start: x0, stride: dx } = a;
  const { values: y, offsets: ys, start: y0, stride: dy } = b;
  const out = result.values;
  let { least, most } = result;
  for (let k = 0; k < xs.length; k++) {
    let value = -Infinity;
    for (let v = 0, p = x0 + xs[k], q = y0 + ys[k]; v < size; v++, p += dx, q += dy)
      value = Math.max(value, x[p] + y[q]);
    out[at + k] = value;
    if (value > most) most = value;
    if (value < least && value > -Infinity) least = value;
  }
  result.least = least;
  result.most = most;
}

/** A term this far below the largest, in logs, adds less than a rounding error to their sum. */
const NEGLIGIBLE = -42;

export function logSum(block: Block, result: Potential): void {
  const terms = new Float64Array(block.size);
  for (let k = 0; k < block.a.offsets.length; k++) {
    let value = shifted(block, k, terms);
    let total = 0;
    for (let v = 0; v < terms.length; v++)
      if (terms[v] > NEGLIGIBLE) total += terms[v] === 0 ? 1 : Math.exp(terms[v]);
    if (total > 1) value += Math.log(total);
    result.values[block.at + k] = value;
    if (value > result.most) result.most = value;
    if (value < result.least && value > -Infinity) result.least = value;
  }
}

/** Gives the largest term of entry k, in logs, and writes how far below it each lies. */
function shifted({ a, b }: Block, k: number, terms: Float64Array): number {
  let [p, q, most] = [a.start + a.offsets[k], b.start + b.offsets[k], -Infinity];
  for (let v = 0; v < terms.length; v++, p += a.stride, q += b.stride)
    most = Math.max(most, (terms[v] = a.values[p] + b.values[q]));
  for (let v = 0; v < terms.length; v++) terms[v] -= most;
  return most;
}

/** For a step without a site, whose inputs' laws are marginals of its own. */
export function project({ a, b, at }: Block, { result, a: ofA, b: ofB }: Laws): void {
  if (ofA) addTo(ofA, a, result, at);
  if (ofB) addTo(ofB, b, result, at);
}

function addTo(out: Float64Array, { offsets, start }: Reader, law: Float64Array, at: number): void {
  for (let k = 0; k < offsets.length; k++) out[start + offsets[k]] += law[at + k];
}

/** These three share each entry's probability among the site's values, by their conditional. */
export function shareTwo({ a, b, at }: Block, { result, site, a: ofA, b: ofB }: Laws): void {
  const { values: x, offsets: xs, start: x0, stride: dx } = a;
  const { values: y, offsets: ys, start: y0, stride: dy } = b;
  let firsts = 0;
  let seconds = 0;
  for (let k = 0; k < xs.length; k++) {
    const chance = result[at + k];
    if (chance === 0) continue;
    const p = x0 + xs[k];
    const q = y0 + ys[k];
    let first = x[p] * y[q];
    let second = x[p + dx] * y[q + dy];
    const factor = chance / (first + second);
    firsts += first *= factor;
    seconds += second *= factor;
    if (ofA !== undefined) {
      ofA[p] += first;
      ofA[p + dx] += second;
    }
    if (ofB !== undefined) {
      ofB[q] += first;
      ofB[q + dy] += second;
    }
  }
  site[0] += firsts;
  site[1] += seconds;
}

export function share({ a, b, size, at }: Block, { result, site, a: ofA, b: ofB }: Laws): void {
  const { values: x, offsets: xs, start: x0, stride: dx } = a;
  const { values: y, offsets: ys, start: y0, stride: dy } = b;
  for (let k = 0; k < xs.length; k++) {
    const chance = result[at + k];
    if (chance === 0) continue;
    let total = 0;
    for (let v = 0, p = x0 + xs[k], q = y0 + ys[k]; v < size; v++, p += dx, q += dy)
      total += x[p] * y[q];
    const factor = chance / total;
    for (let v = 0, p = x0 + xs[k], q = y0 + ys[k]; v < size; v++, p += dx, q += dy) {
      const part = x[p] * y[q] * factor;
      site[v] += part;
      if (ofA !== undefined) ofA[p] += part;
      if (ofB !== undefined) ofB[q] += part;
    }
  }
}

export function shareLogs(block: Block, { result, site, a: ofA, b: ofB }: Laws): void {
  const { a, b, size, at } = block;
  const terms = new Float64Array(size);
  for (let k = 0; k < a.offsets.length; k++) {
    if (result[at + k] === 0) continue;
    shifted(block, k, terms);
    let total = 0;
    for (let v = 0; v < size; v++) total += terms[v] = terms[v] === 0 ? 1 : Math.exp(terms[v]);
    for (let v = 0; v < size; v++) {
      const part = (terms[v] / total) * result[at + k];
      site[v] += part;
      if (ofA) ofA[a.start + a.offsets[k] + v * a.stride] += part;
      if (ofB) ofB[b.start + b.offsets[k] + v * b.stride] += part;
    }
  }
}
