import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { attempt } from './errors.js';

/** Bytes that may be too many to hold at once. */
export interface RandomAccess {
  readonly size: number;
  /** Gives fewer than `count` only at the end. */
  read(position: number, count: number): Buffer;
}

export function accessBytes(bytes: Uint8Array): RandomAccess {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    size: bytes.length,
    read: (position, count) => buffer.subarray(position, position + count),
  };
}

export function accessFile<T>(path: string, use: (content: RandomAccess) => T): T {
  const file = attempt(`read "${path}"`, () => openSync(path, 'r'));
  try {
    return use({
      size: fstatSync(file).size,
      read(position, count) {
        const buffer = Buffer.alloc(count);
        return buffer.subarray(
          0,
          attempt(`read "${path}"`, () => readSync(file, buffer, 0, count, position)),
        );
      },
    });
  } finally {
    closeSync(file);
  }
}
