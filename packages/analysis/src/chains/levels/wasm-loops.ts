// The same loops in WebAssembly. JavaScript would spend longer on compiling them than they take here.
import { compileWasm, wasmMemory } from '@cubewalk/core';
import { SystemError } from '@cubewalk/core/internal';
import { TIE, type Loops } from './loops.js';
import { COEFFICIENTS } from './normal-quantile.js';
import { code } from './wasm.generated.js';

/** The arrays are given by their addresses. */
interface Calls {
  joinRepeats(chain: number, length: number, first: number, size: number): number;
  sortEntries(size: number): void;
  mergeTies(size: number, tie: number): number;
  renumber(first: number, length: number): void;
  rankShares(levels: number, centre: number, below: number, total: number): void;
  normalQuantiles(first: number, end: number): void;
  lookUp(table: number, positions: number, out: number, length: number): number;
  markBelow(end: number, positions: number, out: number, length: number): number;
}

/** The build checks that the module's own constants lie below this. */
const FIRST_FREE = 2 ** 16;
/** Fewer draws are done before the module would be ready. */
const LEAST_DRAWS = 2 ** 14;
/** More would not fit in 2 GiB. */
const MAX_DRAWS = 5e7;
/** Each level of the sort's recursion takes at most 1366 bytes for each bit of the range that it cuts off. */
const BUCKET_BYTES = 2 ** 22;
/** V8 swaps in a function's optimised code only between calls. */
const LEVELS_PER_CALL = 2 ** 14;

/** They last until the next call. Nothing where WebAssembly does not pay or cannot serve. */
export function wasmLoops(chains: readonly Float64Array[]): Loops | undefined {
  const { length } = chains[0];
  const draws = chains.length * length;
  const workspace = draws >= LEAST_DRAWS && draws <= MAX_DRAWS ? workspaceFor(draws) : undefined;
  if (!workspace) return undefined;
  const { calls, buffer, at } = workspace;
  const scratch = new Float64Array(buffer, at.scratch, draws);
  let size = 0;
  chains.forEach((chain, index) => {
    scratch.set(chain);
    size = calls.joinRepeats(at.scratch, length, index * length, size);
  });
  calls.sortEntries(size);
  const levels = calls.mergeTies(size, TIE);
  for (let first = 0; first < draws; first += length) calls.renumber(first, length);

  const table = new Float64Array(buffer, at.table, levels);
  return {
    values: new Float64Array(buffer, at.values, levels),
    atMost: new Int32Array(buffer, at.atMost, levels),
    counts: new Int32Array(buffer, at.counts, levels),
    positions: new Int32Array(buffer, at.positions, draws),
    scratch,
    normalScores(centre, below, total) {
      calls.rankShares(levels, centre, below, total);
      for (let first = 0; first < levels; first += LEVELS_PER_CALL)
        calls.normalQuantiles(first, Math.min(first + LEVELS_PER_CALL, levels));
      return table;
    },
    lookUp: ({ byteOffset }, positions, out) =>
      calls.lookUp(byteOffset, positions.byteOffset, out.byteOffset, out.length),
    markBelow: (end, positions, out) =>
      calls.markBelow(end, positions.byteOffset, out.byteOffset, out.length),
  };
}

interface Workspace {
  readonly draws: number;
  readonly calls: Calls;
  readonly buffer: ArrayBuffer;
  readonly at: Record<string, number>;
}

/** A run's traces are all of one size. */
let latest: WeakRef<Workspace> | undefined;

function workspaceFor(draws: number): Workspace | undefined {
  const kept = latest?.deref();
  if (kept && kept.draws >= draws) return kept;
  const module = compileWasm(code);
  try {
    const workspace = module && createWorkspace(module, draws);
    latest = workspace && new WeakRef(workspace);
    return workspace;
  } catch (error) {
    if (error instanceof SystemError) return undefined;
    throw error;
  }
}

/** With the arrays of assembly/layout.ts. */
function createWorkspace(module: object, draws: number): Workspace {
  const sizes = {
    coefficients: 8 * COEFFICIENTS.length,
    buckets: BUCKET_BYTES,
    ...{ scratch: 8 * draws, values: 8 * draws, table: 8 * draws },
    ...{ positions: 4 * draws, atMost: 4 * draws, counts: 4 * draws },
  };
  const at: Record<string, number> = {};
  let end = FIRST_FREE;
  for (const [name, bytes] of Object.entries(sizes)) [at[name], end] = [end, end + bytes];
  // `rankShares` reads one count beyond the last.
  const memory = wasmMemory(end + 4) as WebAssembly.Memory;
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (const name in at) (exports[name] as WebAssembly.Global).value = at[name];
  new Float64Array(memory.buffer, at.coefficients).set(COEFFICIENTS);
  return { draws, calls: exports as unknown as Calls, buffer: memory.buffer, at };
}
