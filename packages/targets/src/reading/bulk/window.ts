// Long loops over a file's bytes run in WebAssembly, on one window of them at a time. JavaScript would
// spend longer on compiling such a loop than it takes there.
import { compileWasm, wasmMemory } from '@cubewalk/core';
import { code } from './wasm.generated.js';

export const WINDOW_BYTES = 2 ** 15;
/** Of one run. */
export const MAX_TERMS = WINDOW_BYTES / 8;
/** Where the window lies. The build checks that the module's own constants lie below it. */
export const BYTES = 2 ** 16;
/** After the window and its padding. */
export const TERMS = BYTES + WINDOW_BYTES + 64;

interface Calls {
  readonly done: { readonly value: number };
  findByte(from: number, end: number, low: number, high: number): number;
  readTerms(from: number, most: number, first: number, last: number, out: number): number;
}

export class Window {
  readonly calls: Calls;
  /** Three numbers for each. */
  readonly terms: Float64Array;
  /** How often it was loaded, by which a user can tell that it still holds its bytes. */
  loads = 0;
  private readonly bytes: Uint8Array;

  constructor(module: object, memory: WebAssembly.Memory) {
    this.calls = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Calls;
    this.bytes = new Uint8Array(memory.buffer, BYTES);
    this.terms = new Float64Array(memory.buffer, TERMS, 3 * MAX_TERMS);
  }

  /** Gives how many bytes it took. */
  load(bytes: Uint8Array, start: number): number {
    const part = bytes.subarray(start, start + WINDOW_BYTES);
    this.bytes.set(part);
    this.bytes[part.length] = 0;
    this.loads++;
    return part.length;
  }
}

/** Held weakly, since its memory takes up addresses that a sampler may need. */
let shared: WeakRef<Window> | undefined;

/** Nothing for a short file, or where WebAssembly cannot serve. */
export function windowFor(bytes: Uint8Array): Window | undefined {
  const module = bytes.length > WINDOW_BYTES && compileWasm(code);
  if (!module) return undefined;
  const window = shared?.deref() ?? newWindow(module);
  shared = window && new WeakRef(window);
  return window;
}

function newWindow(module: object): Window | undefined {
  let memory: WebAssembly.Memory;
  try {
    memory = wasmMemory(TERMS + 24 * MAX_TERMS) as WebAssembly.Memory;
  } catch {
    return undefined;
  }
  return new Window(module, memory);
}
