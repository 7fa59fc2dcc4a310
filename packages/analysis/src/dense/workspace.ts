import { compileWasm, wasmMemory } from '@cubewalk/core';
import { plainRoutines, type Routines } from './routines.js';
import { code } from './wasm.generated.js';

/** The routines pack their operands below this address. */
const FIRST_CELL = 2 ** 20;

export function roundUpToFour(count: number): number {
  return (count + 3) & ~3;
}

/** A table of doubles, zero at first, on which the SIMD routines work. They take cell indices. */
export class Workspace {
  readonly cells: Float64Array;
  readonly stride: number;
  private readonly routines: Routines;

  constructor(rows: number, cols: number) {
    // Rows that lie a power of two apart would evict each other from the cache.
    this.stride = roundUpToFour(cols) + 8;
    const length = roundUpToFour(rows) * this.stride;
    const compiled = compileWasm(code);
    const memory = compiled && (wasmMemory(address(length)) as WebAssembly.Memory);
    const buffer = memory?.buffer ?? new ArrayBuffer(address(length));
    this.routines = memory
      ? (new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Routines)
      : plainRoutines(buffer);
    this.cells = new Float64Array(buffer, FIRST_CELL, length);
  }

  /** Copies `count` rows of `cols` entries from `source`, starting at its row `from`, to row `to`. */
  setRows(to: number, source: Float64Array, cols: number, from: number, count: number): void {
    for (let i = 0; i < count; i++) {
      const start = (from + i) * cols;
      this.cells.set(source.subarray(start, start + cols), (to + i) * this.stride);
    }
  }

  /** C += A B, for blocks given by their first cells. `rows` and `cols` are rounded up to 4. */
  multiplyAdd(c: number, a: number, b: number, rows: number, inner: number, cols: number): void {
    const sizes = [roundUpToFour(rows), inner, roundUpToFour(cols)];
    this.routines.multiplyAdd(address(c), address(a), address(b), ...sizes, this.stride * 8);
  }

  /** Runs a routine on the triangles in the first `size` rows, a row of pivots, and a row x. */
  withFactors(
    routine: 'applyFactors' | 'solveFactors',
    size: number,
    pivots: number,
    x: number,
  ): void {
    const { stride } = this;
    this.routines[routine](
      address(0),
      address(pivots * stride),
      address(x * stride),
      size,
      stride * 8,
    );
  }

  /** Σ min(aᵢbᵢ, ratio · cᵢdᵢ), for four rows given by their numbers. */
  sumOfMinima(a: number, b: number, c: number, d: number, ratio: number): number {
    const { stride } = this;
    return this.routines.sumOfMinima(
      address(a * stride),
      address(b * stride),
      address(c * stride),
      address(d * stride),
      ratio,
      stride - 8,
    );
  }
}

function address(cell: number): number {
  return FIRST_CELL + 8 * cell;
}
