// What fits under a limit on the address space, which batch systems set with `ulimit -v`. V8 reserves
// far more addresses than it uses, and a thread that cannot get its own ends the whole process.
import { forgoWasm } from '@cubewalk/core/internal';
import { readFileSync } from 'node:fs';

const GIB = 2 ** 30;
/** Its code range and allocator take 0.6 GiB, and the rest is for its model and chains. */
const THREAD_BYTES = GIB;
/** Kept for the calling thread to grow into. */
const SPARE_BYTES = GIB / 2;
/** The guard pages around each WebAssembly memory. Node's own loader takes one in every thread. */
const GUARD_BYTES = 10 * GIB;
const MEMORIES_PER_THREAD = 4;
const UNGUARDED = '--disable-wasm-trap-handler';

export interface AddressSpace {
  /** The worker threads that fit, which may be none. */
  readonly workers: number;
  readonly hasWasm: boolean;
  /** What is left for tables. */
  readonly mebibytes: number;
  /** Only under a limit. */
  readonly note?: string;
}

const UNLIMITED: AddressSpace = { workers: Infinity, hasWasm: true, mebibytes: Infinity };

let known: AddressSpace | undefined;

/** As it was when first asked for, so that all threads of all runs take the same path. */
export function addressSpace(): AddressSpace {
  return (known ??= measure());
}

/** Call it before a kernel is built. */
export function fitAddressSpace(onNote?: (note: string) => void): void {
  const { hasWasm, note } = addressSpace();
  if (!hasWasm) forgoWasm();
  if (note) onNote?.(note);
}

function measure(): AddressSpace {
  const limit = ownFigure('limits', /^Max address space\s+(\d+)/m);
  if (limit === undefined) return UNLIMITED;
  const used = 1024 * (ownFigure('status', /^VmSize:\s+(\d+) kB/m) ?? 0);
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`;
  return shareOut(limit, used, !flags.includes(UNGUARDED));
}

export function shareOut(limit: number, used: number, isGuarded: boolean): AddressSpace {
  const room = Math.max(0, limit - used);
  const hasWasm = !isGuarded || room >= 2 * MEMORIES_PER_THREAD * GUARD_BYTES;
  const guards = !isGuarded || room < GUARD_BYTES ? 0 : hasWasm ? MEMORIES_PER_THREAD : 1;
  const own = SPARE_BYTES + (hasWasm ? guards * GUARD_BYTES : 0);
  const workers = Math.max(0, Math.floor((room - own) / (THREAD_BYTES + guards * GUARD_BYTES)));
  const threads = workers > 1 ? `${workers} threads` : 'one thread';
  const note =
    `The address space is limited to ${(limit / GIB).toFixed(1)} GiB (ulimit -v), ` +
    `which leaves room for ${threads}` +
    (hasWasm
      ? '.'
      : ', but not for WebAssembly. Slower paths run in its place, and draw other chains from a ' +
        `seed. To keep the fast ones, start Node with ${UNGUARDED}.`);
  return { workers, hasWasm, mebibytes: Math.max(1, Math.floor(room / 2 ** 20)), note };
}

/** Only Linux both enforces the limit and shows it here. */
function ownFigure(file: string, pattern: RegExp): number | undefined {
  try {
    const [, digits] = pattern.exec(readFileSync(`/proc/self/${file}`, 'latin1')) ?? [];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}
