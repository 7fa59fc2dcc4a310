import { InputError, LIMITS } from '@cubewalk/core';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { attempt } from './errors.js';

const FIRST_GUESS = 2 ** 16;

/** A file's bytes, or those of standard input for `-`, in memory that threads can share. */
export async function readInput(path: string): Promise<Uint8Array> {
  if (path === '-') return readStandardInput();
  return attempt(`read "${path}"`, () => {
    const file = openSync(path, 'r');
    try {
      // One byte more than the size shows the end. A pipe has no size, and the room grows.
      let bytes = sharedBytes(path, fstatSync(file).size + 1);
      for (let size = 0; ;) {
        const count = readSync(file, bytes, size, Math.min(bytes.length - size, 2 ** 30), null);
        if (count === 0) return bytes.subarray(0, size);
        size += count;
        if (size === bytes.length) bytes = grown(path, bytes);
      }
    } finally {
      closeSync(file);
    }
  });
}

async function readStandardInput(): Promise<Uint8Array> {
  const name = 'standard input';
  let bytes = sharedBytes(name, FIRST_GUESS);
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    while (size + chunk.length > bytes.length) bytes = grown(name, bytes);
    bytes.set(chunk, size);
    size += chunk.length;
  }
  return bytes.subarray(0, size);
}

export function inSharedMemory<A extends Uint8Array | Int32Array | Float64Array>(array: A): A {
  // A Buffer's own constructor is deprecated.
  const Type = array instanceof Uint8Array ? Uint8Array : array.constructor;
  const shared = Reflect.construct(Type, [new SharedArrayBuffer(array.byteLength)]) as A;
  shared.set(array);
  return shared;
}

function grown(name: string, bytes: Uint8Array): Uint8Array {
  const larger = sharedBytes(name, Math.max(FIRST_GUESS, 2 * bytes.length));
  larger.set(bytes);
  return larger;
}

function sharedBytes(name: string, size: number): Uint8Array {
  if (size > LIMITS.fileBytes + 1) {
    throw new InputError(`Cannot read "${name}": it is larger than the limit of 2 GiB.`);
  }
  return new Uint8Array(new SharedArrayBuffer(size));
}
