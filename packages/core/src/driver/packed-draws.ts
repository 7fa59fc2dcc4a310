// Draws travel and wait at one bit per site: site i is bit i % 8 of byte ⌊i / 8⌋, set for +1.
import type { Spins } from '../contracts/target.js';

export function packedSize(dimension: number): number {
  return Math.ceil(dimension / 8);
}

/** Writes `x` as draw number `draw` of `packed`, which must hold zeros there. */
export function packDraw(x: Spins, packed: Uint8Array, draw: number): void {
  const start = draw * packedSize(x.length);
  for (let i = 0; i < x.length; i++) packed[start + (i >> 3)] |= ((x[i] + 1) >> 1) << (i & 7);
}

export function unpackDraw(packed: Uint8Array, draw: number, out: Spins): Spins {
  const start = draw * packedSize(out.length);
  for (let i = 0; i < out.length; i++) out[i] = 2 * ((packed[start + (i >> 3)] >> (i & 7)) & 1) - 1;
  return out;
}
