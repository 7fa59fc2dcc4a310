import { roundUp } from '../support/wasm.js';

/** Of all pairs' tables together. */
const PAIRED_TERMS = 2 ** 13;

export interface Placed {
  /** In bytes. */
  readonly start: number;
  /** The widest range of a row. */
  readonly spread: number;
}

/** Gathers rows of terms in float32. A row's largest is taken off, which changes no conditional. */
export class ShortTerms {
  private terms = new Float32Array(1024);
  private length = 0;
  private readonly tables = new Map<number, Placed>();
  private readonly pairs = new Map<Placed, number>();
  private roomForPairs = PAIRED_TERMS;

  /** A table that many edges share is stored once. */
  shared(source: Float64Array, first: number, size: number, rows: number): Placed {
    const key = (first * 128 + size) * 128 + rows;
    const placed = this.tables.get(key) ?? this.add(source, first, size, rows, 0);
    this.tables.set(key, placed);
    return placed;
  }

  /** The sums of each two rows of a table, where a byte can number them and the cache has room. */
  paired(table: Placed, size: number, rows: number): number | undefined {
    const width = roundUp(size, 4);
    const length = rows * rows * width;
    if (this.pairs.has(table) || rows * rows > 256 || length > this.roomForPairs)
      return this.pairs.get(table);
    this.roomForPairs -= length;
    const [first, start] = [table.start / 4, this.extend(length)];
    for (let row = 0; row < rows * rows; row++) {
      const [one, other] = [Math.floor(row / rows), row % rows].map((k) => first + k * width);
      for (let k = 0; k < width; k++)
        this.terms[start + row * width + k] = this.terms[one + k] + this.terms[other + k];
    }
    this.pairs.set(table, 4 * start);
    return 4 * start;
  }

  add(source: Float64Array, first: number, size: number, rows: number, padding: number): Placed {
    const width = roundUp(size, 4);
    const start = this.extend(rows * width);
    let spread = 0;
    for (let row = 0; row < rows; row++) {
      const from = first + row * size;
      let largest = -Infinity;
      for (let k = 0; k < size; k++) largest = Math.max(largest, source[from + k]);
      for (let k = 0; k < width; k++) {
        this.terms[start + row * width + k] = k < size ? source[from + k] - largest : padding;
        if (k < size) spread = Math.max(spread, largest - source[from + k]);
      }
    }
    return { start: 4 * start, spread };
  }

  take(): Float32Array {
    return this.terms.slice(0, this.length);
  }

  /** Gives where the new terms start. */
  private extend(count: number): number {
    this.length += count;
    if (this.length > this.terms.length) {
      const larger = new Float32Array(2 * this.length);
      larger.set(this.terms);
      this.terms = larger;
    }
    return this.length - count;
  }
}
