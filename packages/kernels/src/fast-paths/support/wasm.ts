// Runs an embedded WebAssembly module on arrays that JavaScript lays out in the module's memory.
import { compileWasm, InputError, wasmMemory } from '@cubewalk/core';

type View =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
  | BigInt64Array;

interface ViewType<V extends View = View> {
  new (buffer: ArrayBuffer, offset: number, length: number): V;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array to copy in, or the type and length of one that starts as zeros. */
type Region = View | readonly [ViewType, number];
type Views<R> = {
  [K in keyof R]: R[K] extends readonly [infer T, number]
    ? T extends { prototype: infer V }
      ? V
      : never
    : R[K];
};

const PAGE = 2 ** 16;
const CACHE_LINE = 64;
/** The build checks that the module's own constants lie below this. */
const FIRST_FREE = 2 ** 16;
/** Addresses must stay positive as 32-bit integers. */
const LARGEST_MEMORY = 2 ** 31 - PAGE;
/** A model may take so much of that, and leaves the rest to the chains. */
export const MODEL_BYTES = 2 ** 30;

/**
 * An instance with a memory of its own. Each of the module's globals that is named like a region
 * gets that region's address, and each that is named like a number gets the number.
 */
export function instantiate<R extends Record<string, Region>>(
  code: string,
  numbers: Record<string, number>,
  regions: R,
): { calls: unknown; views: Views<R> } {
  const sizes = Object.entries(regions).map(([name, region]) => {
    const [Type, length] = shapeOf(region);
    return [name, length * Type.BYTES_PER_ELEMENT] as const;
  });
  const { starts: addresses, size: end } = layOut(Object.fromEntries(sizes), FIRST_FREE);
  if (end > LARGEST_MEMORY) {
    throw new InputError(
      `These chains need ${(end / 2 ** 30).toFixed(1)} GiB in one thread, which can address 2. ` +
        'Run fewer chains, or more threads.',
    );
  }

  const memory = wasmMemory(end) as WebAssembly.Memory;
  const module = compileWasm(code) as WebAssembly.Module;
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (const [name, value] of Object.entries({ ...numbers, ...addresses })) {
    if (exports[name] instanceof WebAssembly.Global) exports[name].value = value;
  }

  const views: Record<string, View> = {};
  for (const [name, region] of Object.entries(regions)) {
    const [Type, length] = shapeOf(region);
    views[name] = new Type(memory.buffer, addresses[name], length);
    if (ArrayBuffer.isView(region)) views[name].set(region as never);
  }
  return { calls: exports, views: views as Views<R> };
}

/** Puts parts with these sizes in bytes one after the other, each on a cache line of its own. */
export function layOut<Name extends string>(
  sizes: Record<Name, number>,
  size = 0,
): { starts: Record<Name, number>; size: number } {
  const starts = { ...sizes };
  for (const name of Object.keys(sizes) as Name[]) {
    starts[name] = size;
    size += alignedSize(sizes[name]);
  }
  return { starts, size };
}

export function alignedSize(bytes: number): number {
  return roundUp(bytes, CACHE_LINE);
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

function shapeOf(region: Region): readonly [ViewType, number] {
  return ArrayBuffer.isView(region) ? [region.constructor as ViewType, region.length] : region;
}
