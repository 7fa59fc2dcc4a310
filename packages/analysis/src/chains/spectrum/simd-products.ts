// Lagged products in WebAssembly, of four chains at a time: one by one, or by a Fourier transform.
import { compileWasm, wasmMemory } from '@cubewalk/core';
import { SystemError } from '@cubewalk/core/internal';
import { code } from './wasm.generated.js';

interface Calls {
  tabulateTurns(turns: number, size: number): void;
  interleave(points: number, size: number, from: number, length: number, centres: number): void;
  addFourLags(points: number, length: number, lag: number, sums: number): void;
  transform(points: number, size: number, turns: number): void;
  addPower(points: number, size: number, power: number): void;
  invertPower(points: number, size: number, turns: number, power: number): void;
}

/** Up to this lag, they cost less one by one. */
export const MAX_LAG = 64;
const CHAINS = 4;
/** Fewer draws are done before the module would be ready. */
const LEAST_DRAWS = 2 ** 15;
/** Longer chains would need over 200 MiB. */
const MAX_LENGTH = 2 ** 20;
/** The build checks that the module's own constants lie below this. */
const CENTRES = 2 ** 16;

export function fitsSimd(chains: readonly Float64Array[]): boolean {
  const { length } = chains[0];
  return chains.length * length >= LEAST_DRAWS && length <= MAX_LENGTH && !!compileWasm(code);
}

/** Those of all `size` lags, with the chains padded to that. Nothing where memory is short. */
export function simdProducts(
  chains: readonly Float64Array[],
  centres: readonly number[],
  size: number,
): Float64Array | undefined {
  return transformOf(size)?.products(chains, centres);
}

/** Fills `out`, by fours, with those from lag `first` on, of at most `MAX_LAG`. False where memory is short. */
export function simdLags(
  chains: readonly Float64Array[],
  centres: readonly number[],
  out: Float64Array,
  first: number,
): boolean {
  const transform = transformOf(2 ** Math.ceil(Math.log2(chains[0].length + MAX_LAG)));
  if (transform) out.set(transform.lags(chains, centres, first, out.length));
  return transform !== undefined;
}

class Transform {
  private readonly calls: Calls;
  private readonly cells: Float64Array;
  private readonly at: Record<'points' | 'turns' | 'power' | 'draws', number>;
  private hasTurns = false;

  constructor(private readonly size: number) {
    const points = CENTRES + 64;
    const [turns, power, draws, end] = [32, 48, 56, 88].map((bytes) => points + bytes * size);
    const memory = wasmMemory(end) as WebAssembly.Memory;
    const module = compileWasm(code) as WebAssembly.Module;
    this.calls = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Calls;
    this.cells = new Float64Array(memory.buffer);
    this.at = { points, turns, power, draws };
  }

  products(chains: readonly Float64Array[], centres: readonly number[]): Float64Array {
    const { calls, cells, size } = this;
    const { points, turns, power } = this.at;
    if (!this.hasTurns) calls.tabulateTurns(turns, size);
    this.hasTurns = true;
    const sums = cells.subarray(power / 8, power / 8 + size).fill(0);
    this.byFours(chains, centres, size, () => {
      calls.transform(points, size, turns);
      calls.addPower(points, size, power);
    });
    calls.invertPower(points, size, turns, power);
    return sums;
  }

  lags(
    chains: readonly Float64Array[],
    centres: readonly number[],
    first: number,
    count: number,
  ): Float64Array {
    const { points, power } = this.at;
    const { length } = chains[0];
    const sums = this.cells.subarray(power / 8, power / 8 + count).fill(0);
    this.byFours(chains, centres, length + MAX_LAG, () => {
      for (let k = 0; k < count; k += 4)
        this.calls.addFourLags(points, length, first + k, power + 8 * k);
    });
    return sums;
  }

  /** Makes each four chains the points, padded with zeros to `size`. */
  private byFours(
    chains: readonly Float64Array[],
    centres: readonly number[],
    size: number,
    use: () => void,
  ): void {
    const { calls, cells } = this;
    const { points, draws } = this.at;
    const { length } = chains[0];
    for (let first = 0; first < chains.length; first += CHAINS) {
      for (let k = 0; k < CHAINS; k++) {
        const start = draws / 8 + k * length;
        if (first + k < chains.length) cells.set(chains[first + k], start);
        else cells.fill(0, start, start + length);
        cells[CENTRES / 8 + k] = centres[first + k] ?? 0;
      }
      calls.interleave(points, size, draws, length, CENTRES);
      use();
    }
  }
}

/** A summary asks for the same one or two sizes many times. */
const transforms = new Map<number, WeakRef<Transform>>();

function transformOf(size: number): Transform | undefined {
  try {
    const transform = transforms.get(size)?.deref() ?? new Transform(size);
    transforms.set(size, new WeakRef(transform));
    return transform;
  } catch (error) {
    if (error instanceof SystemError) return undefined;
    throw error;
  }
}
