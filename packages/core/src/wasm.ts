import { SystemError } from './errors.js';

const PAGE = 2 ** 16;

const compiled = new Map<string, WebAssembly.Module | undefined>();
let isUsable: boolean | undefined;

/**
 * A WebAssembly module that is embedded as base64, compiled once. Nothing where WebAssembly, or a
 * feature that the module needs, is missing or forbidden, or where it could get no memory.
 */
export function compileWasm(base64: string): object | undefined {
  if (!(isUsable ??= canReserveMemory())) return undefined;
  if (!compiled.has(base64)) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    try {
      compiled.set(base64, new WebAssembly.Module(bytes));
    } catch {
      compiled.set(base64, undefined);
    }
  }
  return compiled.get(base64);
}

/** A `WebAssembly.Memory` of at least so many bytes, which cannot grow. */
export function wasmMemory(bytes: number): { readonly buffer: ArrayBuffer } {
  const pages = Math.ceil(bytes / PAGE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new SystemError(
      `WebAssembly cannot get ${Math.ceil(bytes / 2 ** 20)} MiB of memory. Under ulimit -v, ` +
        'raise the limit, or start Node with --disable-wasm-trap-handler.',
      { cause },
    );
  }
}

/** From now on this thread takes the paths that need no WebAssembly. */
export function forgoWasm(): void {
  isUsable = false;
}

/** V8 reserves some 10 GiB of addresses for even the smallest memory, which a limit can forbid. */
function canReserveMemory(): boolean {
  try {
    wasmMemory(PAGE);
    return true;
  } catch {
    return false;
  }
}
